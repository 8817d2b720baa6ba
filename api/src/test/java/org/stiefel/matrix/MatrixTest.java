package org.stiefel.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MatrixTest {
  @Test
  void arraysAreCopiedInBothDirections() {
    double[][] rows = {{1, 2}, {3, 4}, {5, 6}};
    Matrix matrix = Matrix.of(rows);
    rows[0][0] = 9;
    matrix.toArray()[0][1] = 9;
    assertThat(matrix.toRowMajor()).containsExactly(1, 2, 3, 4, 5, 6);
    assertThat(matrix.toOjAlgo().doubleValue(2, 0)).isEqualTo(5);
    assertThat(Matrix.of(matrix.toOjAlgo())).isEqualTo(matrix);
  }

  @Test
  void wrongShapesAreRefusedWithTheirSizes() {
    assertThatThrownBy(() -> Matrix.of(new double[][] {{1, 2}, {3}})).hasMessageContaining("row 1");
    assertThatThrownBy(() -> Matrix.zeros(2, 3).times(Matrix.zeros(2, 3)))
        .hasMessageContaining("2×3");
  }

  @Test
  void powersAndNormsHaveTheirClosedForms() {
    Matrix fibonacci = Matrix.ofRowMajor(2, 2, 1, 1, 1, 0);
    assertThat(fibonacci.power(10).get(0, 1)).isEqualTo(55);
    assertThat(Matrix.ofRowMajor(1, 2, 3e200, 4e200).norm())
        .isCloseTo(5e200, withinPercentage(1e-12));
  }

  @Test
  void operatorsCombine() {
    Matrix x = Matrix.ofRowMajor(1, 2, 1, 2);
    SymmetricOperator sum =
        SymmetricOperator.gram(x).scaled(2).plus(SymmetricOperator.diagonal(1, 0)).shifted(10);
    assertThat(sum.toDense().toRowMajor()).containsExactly(13, 4, 4, 18);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-12, 0.3, Math.PI / 2})
  void canonicalAnglesRecoverARotation(double angle) {
    Matrix x = Matrix.ofRowMajor(3, 2, 2, 1, 0, 1, 0, 0);
    Matrix y = Matrix.ofRowMajor(3, 2, 1, 0, 0, Math.cos(angle), 0, Math.sin(angle));
    assertThat(Subspaces.canonicalAngles(x, y))
        .containsExactly(new double[] {angle, 0}, within(1e-15));
    assertThat(Subspaces.distance(x, y)).isCloseTo(Math.sin(angle), within(1e-15));
  }
}
