package org.stiefel.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.stiefel.applications.Samples.ENGINE;
import static org.stiefel.applications.Samples.normal;
import static org.stiefel.applications.Samples.sparse;
import static org.stiefel.applications.Samples.trace;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.Options;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.data.Table;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SymmetricOperator;

/** Several blocks with shifts and penalties, and limits that are reached during set-up. */
class StiffBlocksTest {
  private static final Options DEFAULTS = Options.defaults();
  private static final Options NO_TIME = DEFAULTS.withMaxTime(Duration.ZERO);
  private static final List<Integer> BLOCKS = List.of(5, 4);

  private final Matrix cross = normal(5, 4, 1);

  /** Without own terms, the maximum is twice the sum of the largest singular values. */
  private final Matrix s =
      Matrix.of(
          9, 9, (i, j) -> (i < 5) == (j < 5) ? 0 : cross.get(Math.min(i, j), Math.max(i, j) - 5));

  private static double maximum(Matrix cross) {
    double[] squares = Truth.eigenvalues(cross.transposeTimes(cross));
    return 2 * (Math.sqrt(squares[0]) + Math.sqrt(squares[1]));
  }

  private static List<Operand> forms(Matrix s) {
    return List.of(s, sparse(s), SymmetricOperator.of(s.rows(), s::times));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e9, -1e9})
  void aShiftHidesNothing(double shift) {
    for (Operand form : forms(s.plus(Matrix.identity(9).times(shift)))) {
      Result result = MaxBet.solve(ENGINE, form, BLOCKS, 2, DEFAULTS.withStart(normal(9, 2, 2)));
      assertThat(result.status()).isEqualTo(Status.CONVERGED);
      assertThat(trace(s, result.point())).isCloseTo(maximum(cross), withinPercentage(1e-4));
      assertThat(result.objective()).isCloseTo(4 * shift + maximum(cross), within(1e-5));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e12, 1e24})
  void aPenaltyRemovesItsRow(double penalty) {
    for (Operand form : forms(s.minus(Matrix.of(9, 9, (i, j) -> i + j == 0 ? penalty : 0)))) {
      Result result = MaxBet.solve(ENGINE, form, BLOCKS, 2, DEFAULTS);
      assertThat(result.status()).isEqualTo(Status.CONVERGED);
      assertThat(result.objective()).isCloseTo(maximum(cross.rows(1, 5)), withinPercentage(1e-4));
    }
  }

  @Test
  void aMetricInSmallUnitsMustBeBlockDiagonalToo() {
    Matrix m = Matrix.of(4, 4, (i, j) -> i + j == 0 ? 1e18 : i == j ? 1 : i * j == 3 ? 0.5 : 0);
    FitOptions options = FitOptions.defaults().withMetric(SymmetricOperator.of(m));
    Table x = Table.of(normal(20, 2, 3));
    assertThatThrownBy(() -> Occa.fit(ENGINE, x, Table.of(normal(20, 2, 4)), options))
        .hasMessageContaining("block diagonal");
  }

  @Test
  void aLimitDuringSetUpGivesAFeasiblePoint() {
    Matrix half = normal(500, 500, 5);
    Matrix large = half.plus(half.transpose());
    Result result = MaxBet.solve(ENGINE, large, List.of(250, 250), 2, NO_TIME);
    assertThat(result.status()).isEqualTo(Status.MAX_TIME);
    assertThat(Truth.defect(result.point().rows(0, 250))).isLessThan(1e-12);
    assertThat(result.objective()).isCloseTo(trace(large, result.point()), within(1e-9));
    Options cancelled = DEFAULTS.withCancellation(() -> true);
    Result stopped = MaxBet.solve(ENGINE, large, List.of(250, 250), 2, cancelled);
    assertThat(stopped.status()).isEqualTo(Status.CANCELLED);
    assertThat(Truth.defect(stopped.point().rows(250, 500))).isLessThan(1e-12);
  }

  @ParameterizedTest
  @ValueSource(ints = {240, 400})
  void aFitWithoutTimeIsFeasibleAndRightlyValued(int rows) {
    Matrix x = normal(rows, 300, 6);
    Matrix y = normal(rows, 3, 7);
    Matrix m = Samples.definite(300, 8);
    FitOptions options =
        FitOptions.defaults()
            .withColumns(2)
            .withMetric(SymmetricOperator.of(m))
            .withSolverOptions(NO_TIME);
    Fit fit = Olsr.fit(ENGINE, Table.of(x), Table.of(y), options);
    Matrix p = fit.result().point();
    Matrix error = fit.model().predict(x).minus(y);
    assertThat(fit.result().status()).isEqualTo(Status.MAX_TIME);
    assertThat(p.transposeTimes(m.times(p)).minus(Matrix.identity(2)).norm()).isLessThan(1e-12);
    assertThat(fit.result().objective()).isCloseTo(error.dot(error), withinPercentage(1e-8));
  }
}
