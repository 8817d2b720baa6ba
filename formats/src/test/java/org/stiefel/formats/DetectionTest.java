package org.stiefel.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.spi.FileFormat;

/** Which reader gets a file, and what is said of one that none can read. */
class DetectionTest extends FileFixture {
  private static final Matrix ONE = Matrix.ofRowMajor(1, 1, 1);

  private record Plugin(String name, String description, List<String> extensions)
      implements FileFormat {
    @Override
    public Operand read(Path file) {
      return ONE;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "a.parquet,read_parquet", "a.ARFF.gz,read.arff", "a.libsvm,load_svmlight_file",
    "a.rsa,readHB", "a.h5ad,read_h5ad", "a.rds,readRDS"
  })
  void anExtensionGetsItsConversion(String name, String function) throws IOException {
    String file = file(name, "?");
    assertRefused(() -> FORMATS.read(file), function + "('" + file + "')");
  }

  @Test
  void contentGetsItsConversion() {
    assertConverted("PAR1\025\4", "read_parquet");
    assertConverted("X\n\0\0\0\3\0\4", "readRDS");
    assertConverted("% Iris\n\n@RELATION iris\n@ATTRIBUTE a NUMERIC\n@DATA\n1\n", "read.arff");
    assertConverted("+1 1:0.5 3:-2e3 # one\n-1\n-1 2:1\n", "load_svmlight_file");
    assertConverted("Title\n 3 1 1 1\nRSA   2   2   2   0\n(3I4) (2I4) (2E20.12)\n", "readHB");
  }

  private void assertConverted(String content, String function) {
    assertRefused(() -> FORMATS.read(file("a.txt", content.getBytes(ISO_8859_1))), function);
  }

  @ParameterizedTest
  @ValueSource(strings = {"PAR1,x\n5,1\n", "X\n1\n", "t x\n12:30 1\n"})
  void aTableThatResemblesThemIsRead(String text) throws IOException {
    String last = text.startsWith("X") ? "X" : "x";
    assertThat(FORMATS.readTable(file("a.txt", text), PLAIN).select(List.of(last)).toMatrix())
        .isEqualTo(ONE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"npy", "mat", "mtx"})
  void aSignatureOutweighsTheExtension(String extension) throws IOException {
    Path written = folder.resolve("a." + extension);
    FORMATS.write(ONE, written);
    assertThat(FORMATS.read(Files.move(written, folder.resolve("a.dat"))).toDense()).isEqualTo(ONE);
  }

  @ParameterizedTest
  @CsvSource({"parquet,plain.h5", "h5,plain.h5", "arff,octave.txt", "rds,v4.mat"})
  void aPluginKeepsItsExtension(String extension, String content) throws IOException {
    List<FileFormat> all = new ArrayList<>();
    ServiceLoader.load(FileFormat.class).forEach(all::add);
    all.add(new Plugin("hdf5", "a plugin", List.of(extension)));
    Path file = Files.move(Path.of(sample(content)), folder.resolve("a." + extension));
    assertThat(Formats.of(all).read(file)).isSameAs(ONE);
  }
}
