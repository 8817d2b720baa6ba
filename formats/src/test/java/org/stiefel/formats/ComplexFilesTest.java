package org.stiefel.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.ComplexSparseMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SparseMatrix;

class ComplexFilesTest extends FileFixture {
  private static final Matrix M = Matrix.of(new double[][] {{1, 0, 2, 0}, {0, 3, 0, 100}});

  private static ComplexMatrix complex(String source) {
    Operand read = FORMATS.read(source);
    assertThat(read.isComplex()).isTrue();
    return read.toComplex();
  }

  @ParameterizedTest
  @ValueSource(strings = {"odd.npz", "v7.mat", "nested.mat", "v73.mat", "octave.txt", "plain.h5"})
  void theFilesOfOtherProgramsKeepBothParts(String name) throws IOException {
    ComplexMatrix read = complex(sample(name) + ":complex");
    assertThat(read.imaginary()).isEqualTo(M);
    assertThat(read.real().norm()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"npy", "npz", "mat", "mtx", "csv", "tsv", "txt"})
  void whatIsWrittenReadsBackBitForBit(String extension) {
    ComplexMatrix dense =
        ComplexMatrix.of(
            Matrix.of(5, 3, (i, j) -> Math.sin(i + 7.0 * j) * Math.pow(1e40, j - 1)),
            Matrix.of(5, 3, (i, j) -> Math.cos(3.0 * i + j) * Math.pow(1e-9, i - 2)));
    Path file = folder.resolve("dense." + extension);
    FORMATS.write(dense, file);
    assertThat(complex(file.toString())).isEqualTo(dense);
  }

  @ParameterizedTest
  @ValueSource(strings = {"npz", "mat", "mtx"})
  void aSparseMatrixStaysSparseWhereItsPartsHaveOtherPatterns(String extension) {
    ComplexSparseMatrix sparse =
        ComplexSparseMatrix.of(
            SparseMatrix.builder(3, 4).add(0, 0, 1).add(2, 1, -2).build(),
            SparseMatrix.builder(3, 4).add(2, 1, 5).add(1, 3, 0.25).build());
    Path file = folder.resolve("sparse." + extension);
    FORMATS.write(sparse, file);
    assertThat(FORMATS.read(file)).isInstanceOf(ComplexSparseMatrix.class);
    assertThat(complex(file.toString())).isEqualTo(sparse.toComplex());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "coordinate complex hermitian/2 2 2/1 1 4 0/2 1 1 2 ~ 4 ~ 1 ~ -2",
        "coordinate complex hermitian/2 2 3/1 1 4 0/2 1 1 2/1 2 1 -2 ~ 4 ~ 1 ~ -2",
        "array complex hermitian/2 2/4 0/1 2/0 0 ~ 4 ~ 1 ~ -2",
        "coordinate complex symmetric/2 2 2/1 1 4 0/2 1 1 2 ~ 4 ~ 1 ~ 2",
        "coordinate complex skew-symmetric/2 2 1/2 1 1 2 ~ 0 ~ -1 ~ -2"
      })
  void matrixMarketMirrorsByItsSymmetry(String text, double corner, double real, double imaginary)
      throws IOException {
    String source = file("a.mtx", "%%MatrixMarket matrix " + text.replace('/', '\n') + "\n");
    ComplexMatrix expected = ComplexMatrix.ofRowMajor(2, 2, corner, 0, real, imaginary, 1, 2, 0, 0);
    assertThat(complex(source).minus(expected).norm()).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        " (1.0e+00+2.0e+00j)  (3.0e+00+0.0e+00j)/ (0.0e+00-5.0e-01j)  (-1.0e+01-4.0e+00j)",
        "1+2i,3/-0.5i,-10-4i",
        "   1.0000 + 2.0000i   3.0000 + 0.0000i/   0.0000 - 0.5000i  -10.0000 - 4.0000i",
        "1.0 + 2.0im\t3.0 + 0.0im/0.0 - 0.5im\t-10.0 - 4.0im",
        "(1,2) (3,0)/(0,-0.5) (-10,-4)",
        ",0,1/0,(1+2j),(3+0j)/1,-0.5j,(-10-4j)"
      })
  void textIsReadAsEachProgramWritesIt(String text) throws IOException {
    ComplexMatrix expected = ComplexMatrix.ofRowMajor(2, 2, 1, 2, 3, 0, 0, -0.5, -10, -4);
    String source = file("a.txt", text.replace('/', '\n') + "\n");
    assertThat(complex(source).minus(expected).norm()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"odd.npz", "v7.mat", "v73.mat", "octave.txt", "plain.h5"})
  void aTableOfSamplesIsReal(String name) throws IOException {
    String source = sample(name) + ":complex";
    assertRefused(() -> FORMATS.readTable(source, PLAIN).toMatrix(), "complex");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "x,y/1+1i,2/3-1i,4 ~ 1 1 2 0 3 -1 4 0",
        "1+1i,2+1i/3,4 ~ 1 1 2 1 3 0 4 0",
        "2,1+i/1-i,3 ~ 2 0 1 1 1 -1 3 0",
        "\"V1\" \"V2\"/\"1\" 1+1i 2+0i/\"2\" 0+1i 3+1i ~ 1 1 2 0 0 1 3 1"
      })
  void noRowOrColumnIsLostOrGained(String text, String parts) throws IOException {
    double[] expected = Arrays.stream(parts.split(" ")).mapToDouble(Double::parseDouble).toArray();
    assertThat(complex(file("a.csv", text.replace('/', '\n') + "\n")))
        .isEqualTo(ComplexMatrix.ofRowMajor(2, 2, expected));
  }

  @Test
  void pairsInRealTablesAreNoComplexNumbers() throws IOException {
    String named = file("a.csv", "\"(1,2)\",\"(1,3)\"\n1,2\n4,1\n2,7\n");
    assertThat(FORMATS.readTable(named, PLAIN).toMatrix().rows()).isEqualTo(3);
    String account = file("b.csv", "a;b\n1,2;(1,5)\n3;4\n");
    assertRefused(() -> FORMATS.read(account), "line 2");
  }

  @Test
  void damagedTextIsRefusedAtItsPlace() throws IOException {
    String ragged = file("ragged.csv", "1+2j,3+0j\n4+1j\n");
    assertRefused(() -> FORMATS.read(ragged), "line 2");
    String infinite = file("infinite.csv", "1+2j,3+0j\n4+1j,1+1e999j\n");
    assertRefused(() -> FORMATS.read(infinite), "line 2");
  }
}
