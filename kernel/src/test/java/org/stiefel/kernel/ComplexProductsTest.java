package org.stiefel.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.stiefel.kernel.Field.COMPLEX;
import static org.stiefel.kernel.Field.REAL;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComplexProductsTest {
  private static final double ROUNDING = 1e-12;

  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @CsvSource({
    "1,1,1",
    "5,0,3",
    "0,4,2",
    "7,3,1",
    "300,40,1",
    "33,500,9",
    "900,12,12",
    "70,70,70",
    "130,140,2100",
    "3,300,1100"
  })
  void productsAgreeWithTheirRealForms(int rows, int depth, int columns) {
    for (Field left : Field.values()) {
      for (Field right : Field.values()) {
        Dense a = RealForm.window(left, rows, depth, random);
        Dense b = RealForm.window(right, depth, columns, random);
        Dense c = RealForm.window(COMPLEX, rows, columns, random);
        Dense expected = RealForm.of(a).times(RealForm.of(b)).combine(2, -3, RealForm.of(c));
        assertThat(
                RealForm.distance(
                    Products.multiplyTransposed(2, a.transpose(), b, -3, c.copy()), expected))
            .isLessThan(ROUNDING);
        assertThat(RealForm.distance(Products.multiply(2, a, b, -3, c), expected))
            .isLessThan(ROUNDING);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"4,1", "500,7", "200,150", "20,300"})
  void gramMatricesAreExactlyHermitian(int rows, int columns) {
    Dense a = RealForm.window(COMPLEX, rows, columns, random);
    Dense gram = Products.gram(a);
    assertThat(gram.asymmetry()).isZero();
    assertThat(RealForm.distance(gram, Products.gram(RealForm.of(a)))).isLessThan(ROUNDING);
  }

  @ParameterizedTest
  @CsvSource({"300,9,4", "100,90,80"})
  void productsInPlace(int rows, int depth, int columns) {
    for (Field field : Field.values()) {
      Dense x = RealForm.window(COMPLEX, rows, depth, random);
      Dense z = RealForm.window(field, depth, columns, random);
      Dense expected = RealForm.of(x).times(RealForm.of(z));
      assertThat(RealForm.distance(Products.multiplyInPlace(x, z), expected)).isLessThan(ROUNDING);
    }
  }

  @ParameterizedTest
  @CsvSource({"1", "2", "3", "12", "21"})
  void sparseProductsAgreeWithDenseOnes(int columns) {
    int n = 1100;
    int[] rows = random.ints(5L * n, 0, n).toArray();
    int[] others = random.ints(5L * n, 0, n).toArray();
    Csr real = Csr.assemble(n, n, rows.length, rows, others, random.doubles(rows.length).toArray());
    for (Csr a : List.of(real, real.with(real.values, random.doubles(real.entries()).toArray()))) {
      Dense x = RealForm.window(COMPLEX, n, columns, random);
      Dense y = RealForm.window(COMPLEX, n, columns, random);
      Dense expected = a.toDense().times(x).combine(2, -1, y).add(3, x);
      assertThat(a.multiply(2, x, 3, -1, y).add(-1, expected).maxAbs()).isLessThan(ROUNDING);
      assertThat(a.transpose().toDense().add(-1, a.toDense().transpose()).maxAbs()).isZero();
    }
  }

  @Test
  void entrywisePassesAgreeWithTheirRealForms() {
    Dense x = RealForm.window(COMPLEX, 37, 37, random);
    Dense y = RealForm.window(COMPLEX, 37, 37, random);
    Dense form = RealForm.of(x);
    assertThat(RealForm.distance(x.transpose(), form.transpose())).isZero();
    assertThat(RealForm.distance(x.copy().symmetrize(), form.copy().symmetrize())).isZero();
    assertThat(RealForm.distance(x.copy().addDiagonal(2), form.copy().addDiagonal(2))).isZero();
    assertThat(x.asymmetry()).isEqualTo(form.asymmetry());
    assertThat(x.dot(y)).isCloseTo(form.dot(RealForm.of(y)) / 2, within(ROUNDING));
    assertThat(x.dot(y.real())).isCloseTo(x.real().dot(y.real()), within(ROUNDING));
    assertThat(x.trace()).isCloseTo(form.trace() / 2, within(ROUNDING));
    assertThat(x.columnSquares(i -> 1))
        .containsExactly(x.abs().columnSquares(i -> 1), within(ROUNDING));
    assertThat(Complexes.of(x.real(), x.imaginary().scale(-1)).conjugate().add(-1, x).maxAbs())
        .isZero();
  }

  @Test
  void noRealMatrixTakesHalfOfAComplexOne() {
    Dense z = COMPLEX.random(2, 2, random);
    Dense x = REAL.zeros(2, 2);
    assertThatIllegalArgumentException().isThrownBy(() -> x.set(z));
    assertThatIllegalArgumentException().isThrownBy(() -> Products.multiply(1, z, z, 0, x));
    assertThatThrownBy(() -> z.get(0, 0)).isInstanceOf(IndexOutOfBoundsException.class);
  }
}
