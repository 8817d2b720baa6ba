package org.stiefel.formats;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.data.Table;
import org.stiefel.matrix.Matrix;

/** Octave's text, as samples.m saved it and as its definition has it. */
class OctaveTest extends FileFixture {
  private static final String SPARSE =
      "# name: S\n# type: sparse matrix\n# nnz: 2\n# rows: 2\n# columns: 2\n2 1 5\n1 2 -1.25\n";

  @ParameterizedTest
  @CsvSource({
    "shared,2,1 0 2 0 0 3 0 100", "singles,2,1 0 2 0 0 3 0 100", "sparseTruth,2,1 0 1 0 0 1 0 1",
    "yes,1,1", "third,1,0.3333333432674408", "count,1,-7",
    "diagonal,2,2 0 0 0 2 0", "shuffled,3,0 0 1 1 0 0 0 1 0", "found,1,2 3",
    "tenths,1,0 0.1 0.2 0.3", "falling,1,5 3 1"
  })
  void everyRealType(String name, int rows, String entries) throws IOException {
    double[] expected = Arrays.stream(entries.split(" ")).mapToDouble(Double::valueOf).toArray();
    assertThat(matrix(sample("octave.txt") + ":" + name))
        .isEqualTo(Matrix.ofRowMajor(rows, expected.length / rows, expected));
  }

  @Test
  void aSparseLogicalMatrixInItsMatFiles() throws IOException {
    assertThat(matrix(sample("octave.mat")))
        .isEqualTo(Matrix.ofRowMajor(2, 4, 1, 0, 1, 0, 0, 1, 0, 1));
  }

  @Test
  void missingAndInfiniteNumbersAreGaps() throws IOException {
    Table table = FORMATS.readTable(sample("octave.txt") + ":gaps", PLAIN.withDropMissing(true));
    assertThat(table.toMatrix()).isEqualTo(Matrix.ofRowMajor(1, 2, 2, 3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"s", "s.mat", "s.csv", "s.npy", "s.h5", "s.parquet", "s.octave"})
  void theExtensionAndTheEncodingDoNotMatter(String name) throws IOException {
    Matrix expected = Matrix.ofRowMajor(2, 2, 0, -1.25, 5, 0);
    assertThat(matrix(file(name, SPARSE))).isEqualTo(expected);
    assertThat(matrix(file(name, SPARSE.replace("\n", "\r\n").getBytes(UTF_16))))
        .isEqualTo(expected);
    Path packed = folder.resolve(name + ".gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      Files.copy(folder.resolve(name), out);
    }
    assertThat(matrix(packed + ":S")).isEqualTo(expected);
  }

  @Test
  void theOnlyMatrixNeedsNoNameEvenInAStruct() throws IOException {
    String struct = "# name: p\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 1\n";
    assertThat(matrix(file("p.txt", struct + SPARSE)).get(1, 0)).isEqualTo(5);
  }

  @Test
  void textMayComeBeforeTheFirstVariable() throws IOException {
    assertThat(matrix(file("s.txt", "Results of Monday\n" + SPARSE)).get(1, 0)).isEqualTo(5);
  }

  @Test
  void aTableWithSimilarCommentsIsStillATable() throws IOException {
    String table = file("t.csv", "# name: iris\n# type: measurements\n1,2\n3,4\n");
    assertThat(matrix(table)).isEqualTo(Matrix.ofRowMajor(2, 2, 1, 2, 3, 4));
  }

  @Test
  void everyTruncationIsRefused() throws IOException {
    for (int length = 1; length < SPARSE.length(); length++) {
      String cut = file("cut.mat", SPARSE.substring(0, length));
      assertRefused(() -> FORMATS.read(cut), length > SPARSE.indexOf("# nnz") ? "truncated" : cut);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "matrix/# rows: 1/# columns: 2/1 2 3 ~ line 5: a variable has more numbers",
        "matrix/# rows: 2/# columns: 1/1/# name: y/# type: scalar/2 ~ fewer numbers",
        "matrix/# rows: 1/# columns: 1/1,5 ~ '1,5' is not a number",
        "matrix/# rows: -1/# columns: 1 ~ not a size",
        "matrix/# rows: 100000/# columns: 100000/1 ~ limit",
        "int8 matrix/# ndims: 3/ 1 999999999 999999999/1 ~ limit",
        "sparse matrix/# nnz: 99999999999/# rows: 1/# columns: 1 ~ limit",
        "sparse matrix/# nnz: 1/# rows: 1/# columns: 1/2 1 5 ~ line 6: 2.0 is out of place",
        "range/# base, limit, increment/0 Inf 1 ~ limit",
        "cell/# rows: 999999999/# columns: 1 ~ truncated"
      })
  void faultsAreNamed(String text, String mention) throws IOException {
    String file = file("x.txt", "# name: x\n# type: " + text.replace('/', '\n') + "\n");
    assertRefused(() -> FORMATS.read(file + ":x"), mention);
  }

  @Test
  void endlessNestingIsRefused() throws IOException {
    String file = file("x.txt", "# name: x\n# type: cell\n# rows: 1\n# columns: 1\n".repeat(5000));
    assertRefused(() -> FORMATS.read(file), "nested");
  }

  @ParameterizedTest
  @ValueSource(strings = {"octave.bin", "octave.h5"})
  void itsBinaryFormatsAreRefusedWithAConversion(String name) throws IOException {
    String file = sample(name);
    assertRefused(() -> FORMATS.read(file), "load('" + file + "'); save('-v7'");
  }
}
