package org.stiefel.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stiefel.Inputs;
import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.SparseMatrix;

/** Arrays of any rank, in the files that arrays.py writes. */
class ArraysTest extends FileFixture {
  private static NdArray digits(int a, int b, int c, int d) {
    return NdArray.ofRowMajor(
        new int[] {a, b, c, d},
        IntStream.range(0, 10_000)
            .filter(e -> e / 1000 < a && e / 100 % 10 < b && e / 10 % 10 < c && e % 10 < d)
            .asDoubleStream()
            .toArray());
  }

  @ParameterizedTest
  @CsvSource({
    "arrays.npy,''",
    "arrays.npz,:C",
    "arrays.npz,:F",
    "arrays.mat,''",
    "arrays.txt,:T",
    "arrays.h5,:plain",
    "arrays.h5,:plainChunks",
    "arrays.h5,:matlab",
    "arrays.h5,:matlabChunks"
  })
  void indicesAreThoseOfTheWriter(String file, String name) throws IOException {
    String source = sample(file) + name;
    NdArray array = FORMATS.readArray(source);
    assertThat(array.get(1, 2, 0, 3)).isEqualTo(1203);
    assertThat(array).isEqualTo(digits(2, 3, 4, 5));
    assertRefused(() -> FORMATS.read(source), file, "two dimensions");
  }

  @ParameterizedTest
  @CsvSource({"nested.mat", "v73.mat", "octave.txt"})
  void matlabCountsDownTheFirstAxis(String file) throws IOException {
    assertThat(FORMATS.readArray(sample(file) + ":images"))
        .isEqualTo(NdArray.ofRowMajor(new int[] {2, 2, 2}, 1, 5, 3, 7, 2, 6, 4, 8));
  }

  @Test
  void everyShapeIsKept() throws IOException {
    String file = sample("arrays.npz");
    NdArray seven = NdArray.ofRowMajor(new int[0], 7);
    assertThat(FORMATS.readArray(file + ":thin")).isEqualTo(digits(1, 3, 1, 5));
    assertThat(FORMATS.readArray(file + ":empty").shape()).containsExactly(2, 0, 3);
    assertThat(FORMATS.readArray(file + ":vector").shape()).containsExactly(5);
    assertThat(FORMATS.readArray(file + ":number")).isEqualTo(seven);
    assertThat(FORMATS.readArray(sample("arrays.h5") + ":number")).isEqualTo(seven);
    assertThat(FORMATS.readArray(file("row.csv", "1,2,3\n")).shape()).containsExactly(1, 3);
  }

  @Test
  void aSparseMatrixIsNotExpandedByReading() throws IOException {
    String header = "%%MatrixMarket matrix coordinate real general\n";
    NdArray vast = FORMATS.readArray(file("vast.mtx", header + "100000 100000 1\n1 1 2\n"));
    assertThat(Inputs.none().with("A", vast).matrix("A")).isInstanceOf(SparseMatrix.class);
    assertThat(FORMATS.readArray(sample("csr.npz")).get(1, 3)).isEqualTo(100);
  }

  @Test
  void declaredSizesAreCheckedFirst() throws IOException {
    String plain = sample("plain.h5");
    assertRefused(() -> FORMATS.readArray(plain + ":vast"), "plain.h5", "limit");
    String npy = Files.readString(Path.of(sample("arrays.npy")), ISO_8859_1);
    String longer = file("a.npy", npy.replace("4, 5)", "4, 6)").getBytes(ISO_8859_1));
    assertRefused(() -> FORMATS.readArray(longer), "truncated");
    String vast =
        file("b.npy", npy.replace("4, 5), }        ", "99999, 99999), }").getBytes(ISO_8859_1));
    assertRefused(() -> FORMATS.readArray(vast), "limit");
  }
}
