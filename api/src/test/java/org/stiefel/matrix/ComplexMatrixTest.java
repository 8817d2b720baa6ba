package org.stiefel.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.ojalgo.scalar.ComplexNumber;
import org.stiefel.InvalidInputException;

class ComplexMatrixTest {
  private static ComplexMatrix sample(int rows, int columns) {
    return ComplexMatrix.of(
        Matrix.of(rows, columns, (i, j) -> Math.sin(i + 5.0 * j)),
        Matrix.of(rows, columns, (i, j) -> Math.cos(3.0 * i - j)));
  }

  @Test
  void exchangesWithOjAlgo() {
    ComplexMatrix a = sample(4, 3);
    assertThat(a.toOjAlgo().get(2, 1)).isEqualTo(ComplexNumber.of(Math.sin(7), Math.cos(5)));
    assertThat(ComplexMatrix.of(a.toOjAlgo())).isEqualTo(a);
  }

  @Test
  void productsAgreeWithOjAlgo() {
    ComplexMatrix a = sample(7, 5);
    ComplexMatrix b = sample(5, 3);
    ComplexMatrix c = sample(7, 2);
    ComplexMatrix product = ComplexMatrix.of(a.toOjAlgo().multiply(b.toOjAlgo()));
    ComplexMatrix inner = ComplexMatrix.of(a.toOjAlgo().conjugate().multiply(c.toOjAlgo()));
    assertThat(a.times(b).minus(product).norm()).isLessThan(1e-14);
    assertThat(a.adjointTimes(c).minus(inner).norm()).isLessThan(1e-14);
    assertThat(a.adjoint().times(c).minus(inner).norm()).isLessThan(1e-14);
  }

  @Test
  void aRealViewOfComplexDataIsRefused() {
    assertThatThrownBy(() -> sample(2, 2).toDense())
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("complex");
  }
}
