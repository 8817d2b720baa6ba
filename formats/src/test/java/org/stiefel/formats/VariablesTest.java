package org.stiefel.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.data.Table;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SparseMatrix;

/** The same variables as SciPy, hdf5storage and Octave save them: variables.py and samples.m. */
class VariablesTest extends FileFixture {
  private static final Matrix M = Matrix.ofRowMajor(2, 4, 1, 0, 2, 0, 0, 3, 0, 100);

  @ParameterizedTest
  @ValueSource(strings = {"nested.mat", "v73.mat", "octave.txt"})
  void namesReachIntoStructsAndCells(String name) throws IOException {
    String file = sample(name) + ":";
    for (String path :
        List.of("dense", "bytes", "Problem.A", "Problem.aux.B", "views{2}", "runs(2).X")) {
      assertThat(matrix(file + path)).as(path).isEqualTo(M);
      assertThat(FORMATS.readTable(file + path, PLAIN).toMatrix()).as(path).isEqualTo(M);
    }
    assertThat(FORMATS.read(file + "Problem.A")).isInstanceOf(SparseMatrix.class);
    assertThat(matrix(file + "truth")).isEqualTo(M.map(Math::signum));
  }

  @ParameterizedTest
  @ValueSource(strings = {"nested.mat", "v73.mat", "octave.txt"})
  void samplesAreFlattenedAndStringsAreLabels(String name) throws IOException {
    String file = sample(name);
    Table table = FORMATS.readTable(file + ":images", file + ":names", PLAIN);
    assertThat(table.toMatrix()).isEqualTo(Matrix.of(2, 4, (i, j) -> 1 + i + 2 * j));
    assertThat(table.notices()).singleElement().asString().contains("flattened");
    assertThat(labels(table)).containsExactly("rosé", "dry  red");
  }

  @ParameterizedTest
  @ValueSource(strings = {"nested.mat", "v73.mat", "octave.txt"})
  void refusalsSayWhatToPick(String name) throws IOException {
    String file = sample(name);
    assertRefused(() -> FORMATS.read(file), "several variables", "dense");
    assertRefused(() -> FORMATS.read(file + ":Problem"), "struct", "Problem.A", "Problem.aux.B");
    assertRefused(() -> FORMATS.read(file + ":Problem.a"), "did you mean 'Problem.A'");
    assertRefused(() -> FORMATS.read(file + ":Problem.title"), "text");
    assertRefused(() -> FORMATS.read(file + ":dense.x"), "no fields");
    assertRefused(() -> FORMATS.read(file + ":views"), "{1}");
    assertRefused(() -> FORMATS.read(file + ":views{3}"), "2 elements");
    assertRefused(() -> FORMATS.read(file + ":runs.X"), "(1).FIELD");
    assertRefused(() -> FORMATS.read(file + ":images"), "reshape");
    assertRefused(() -> FORMATS.readTable(file + ":dense", file + ":views", PLAIN), "views{2}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"v4.mat", "octave.txt"})
  void theRowsOfAMatrixOfCharactersAreLabels(String name) throws IOException {
    String file = sample(name);
    assertThat(labels(FORMATS.readTable(file + ":sparse", file + ":padded", PLAIN)))
        .containsExactly("rosé", "red");
  }

  @Test
  void anObjectIsNotTakenForTheNumbersThatEncodeIt() throws IOException {
    String file = sample("v73.mat");
    assertRefused(() -> FORMATS.read(file + ":table"), "an object");
  }

  @ParameterizedTest
  @CsvSource({"v4.mat,sparse", "nested.mat,Problem.A", "v73.mat,Problem.A", "tall.h5,rows"})
  void aTruncatedFileIsRefused(String name, String variable) throws IOException {
    byte[] whole = Files.readAllBytes(Path.of(sample(name)));
    String last = file("last-" + name, Arrays.copyOf(whole, whole.length - 1));
    assertRefused(() -> FORMATS.read(last + ":" + variable), "truncated");
    for (int length = 1; length < whole.length / 2; length += 1 + length / 4) {
      String cut = file("cut-" + name, Arrays.copyOf(whole, length));
      assertRefused(() -> FORMATS.read(cut + ":" + variable), cut);
    }
  }
}
