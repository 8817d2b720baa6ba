package org.stiefel.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.matrix.Matrix;

/** Plain HDF5, as variables.py has h5py write it. */
class Hdf5Test extends FileFixture {
  private static final Matrix M = Matrix.ofRowMajor(2, 4, 1, 0, 2, 0, 0, 3, 0, 100);

  @ParameterizedTest
  @ValueSource(strings = {"train/dense:0", "/train/dense:0", "train.dense:0", "link", "checked"})
  void aDatasetHasTheShapeThatH5pyShows(String name) throws IOException {
    assertThat(matrix(sample("plain.h5") + ":" + name)).isEqualTo(M);
  }

  @Test
  void truthCompressionAndUnwrittenChunks() throws IOException {
    String file = sample("plain.h5");
    assertThat(matrix(file + ":truth")).isEqualTo(M.map(Math::signum));
    assertThat(matrix(file + ":lzf")).isEqualTo(Matrix.of(100, 4, (i, j) -> M.get(i % 2, j)));
    assertThat(matrix(file + ":partial")).isEqualTo(Matrix.ofRowMajor(2, 2, 7, 7, 1, 2));
  }

  @Test
  void stringsOfBothKindsAreLabels() throws IOException {
    String file = sample("plain.h5");
    for (String names : List.of(":names", ":codes")) {
      assertThat(labels(FORMATS.readTable(file + ":link", file + names, PLAIN)))
          .containsExactly("rosé", "red");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"rows", "growing", "columns"})
  void chunksAreStreamedAcrossBatches(String name) throws IOException {
    String source = sample("tall.h5") + ":" + name;
    Matrix expected = Matrix.of(9000, 3, (i, j) -> i % 7 + 10 * j);
    assertThat(matrix(source)).isEqualTo(expected);
    assertThat(FORMATS.readTable(source, PLAIN).toMatrix()).isEqualTo(expected);
  }

  @Test
  void contiguousDataIsStreamedInEitherOrder() {
    Matrix expected = Matrix.of(9000, 3, (i, j) -> 3 * i + j);
    Path file = folder.resolve("no extension");
    try (WritableHdfFile out = HdfFile.write(file)) {
      double[][] rows = new double[9000][3];
      double[][] columns = new double[3][9000];
      for (int e = 0; e < 27000; e++) {
        rows[e / 3][e % 3] = e;
        columns[e % 3][e / 3] = e;
      }
      out.putDataset("rows", rows);
      out.putDataset("columns", columns).putAttribute("MATLAB_class", "double");
    }
    assertThat(FORMATS.readTable(file + ":rows", PLAIN).toMatrix()).isEqualTo(expected);
    assertThat(FORMATS.readTable(file + ":columns", PLAIN).toMatrix()).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "records,pandas.DataFrame",
    "scaled,['/scaled']",
    "frame,read_hdf",
    "outside,out of the file",
    "vast,limit",
    "train,train.dense:0"
  })
  void refusalsNameTheCause(String name, String mention) throws IOException {
    String source = sample("plain.h5") + ":" + name;
    assertRefused(() -> FORMATS.read(source), source + ": ", mention);
  }

  @Test
  void aChangedByteFailsTheChecksum() throws IOException {
    byte[] bytes = Files.readAllBytes(Path.of(sample("plain.h5")));
    // The highest bytes of M's singles, which shuffling has put side by side.
    bytes[new String(bytes, ISO_8859_1).indexOf("?\0@\0\0@\0B")] ^= 1;
    String file = file("changed.h5", bytes);
    assertRefused(() -> FORMATS.read(file + ":checked"), "checksum");
  }
}
