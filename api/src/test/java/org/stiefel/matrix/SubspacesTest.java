package org.stiefel.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.InvalidInputException;

@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SubspacesTest {
  private static final Matrix X = Matrix.of(20, 3, (i, j) -> Math.sin((i + 1.0) * (j + 1)));

  @ParameterizedTest
  @ValueSource(doubles = {1e-300, 1e-12, 1e12, 1e300})
  void theLengthOfAColumnDoesNotChangeTheSpan(double factor) {
    assertThat(Subspaces.distance(X, withMiddleColumnTimes(factor))).isLessThan(1e-14);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, Double.NaN, Double.POSITIVE_INFINITY})
  void aColumnThatIsZeroOrNotFiniteIsRefused(double factor) {
    assertThatThrownBy(() -> Subspaces.distance(X, withMiddleColumnTimes(factor)))
        .isInstanceOf(InvalidInputException.class);
  }

  private static Matrix withMiddleColumnTimes(double factor) {
    return Matrix.of(X.rows(), X.columns(), (i, j) -> X.get(i, j) * (j == 1 ? factor : 1));
  }
}
