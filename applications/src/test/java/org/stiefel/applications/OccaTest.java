package org.stiefel.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.stiefel.applications.Samples.ENGINE;
import static org.stiefel.applications.Samples.definite;
import static org.stiefel.applications.Samples.normal;
import static org.stiefel.applications.Samples.trace;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.stiefel.Options;
import org.stiefel.Status;
import org.stiefel.applications.estimate.Correlation;
import org.stiefel.applications.estimate.LeastSquares;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.applications.statistics.Observations;
import org.stiefel.applications.statistics.Pair;
import org.stiefel.applications.statistics.Pass;
import org.stiefel.applications.statistics.Rereading;
import org.stiefel.applications.statistics.Schema;
import org.stiefel.applications.statistics.Side;
import org.stiefel.applications.statistics.Treatment;
import org.stiefel.data.Table;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;

class OccaTest {
  private static final FitOptions PLAIN = FitOptions.defaults();

  private final Matrix x = normal(120, 8, 1);
  private final Matrix y = x.times(normal(8, 6, 2)).plus(normal(120, 6, 3).times(2));

  private static Fit fit(Matrix x, Matrix y, FitOptions options) {
    Fit fit = Occa.fit(ENGINE, Table.of(x), Table.of(y), options);
    assertThat(fit.result().status()).isEqualTo(Status.CONVERGED);
    Truth.assertMonotone(fit.result(), 1);
    return fit;
  }

  private static Matrix loadings(Fit fit, int view) {
    return fit.model().views().get(view).loadings();
  }

  private static Matrix ridged(Matrix x, double ridge) {
    Matrix c = Truth.covariance(x, x);
    return c.plus(Matrix.identity(c.rows()).times(ridge * c.trace() / c.rows()));
  }

  /** Checks the value, and the KKT condition of each side in the tables' own columns. */
  private static void assertStationary(Fit fit, Matrix x, Matrix y) {
    for (int view = 0; view < 2; view++) {
      Matrix own = view == 0 ? x : y;
      Matrix other = view == 0 ? y : x;
      Matrix p = loadings(fit, view);
      Matrix q = loadings(fit, 1 - view);
      Matrix b = ridged(own, fit.model().ridge());
      Matrix d = Truth.covariance(own, other).times(q);
      Matrix gradient = d.minus(b.times(p).times(p.dot(d) / trace(b, p)));
      double others = trace(ridged(other, fit.model().ridge()), q);
      assertThat(Truth.defect(p)).isLessThan(1e-12);
      assertThat(gradient.minus(p.times(gradient.transposeTimes(p))).norm())
          .isLessThan(1e-6 * d.norm());
      assertThat(fit.result().objective())
          .isCloseTo(p.dot(d) / Math.sqrt(trace(b, p)) / Math.sqrt(others), within(1e-9));
    }
  }

  @Test
  void oneScoreIsClassicalCcaWhateverTheUnitsOrTheMetric() {
    Matrix cross = Truth.whitened(x).transposeTimes(Truth.whitened(y));
    double expected = Math.sqrt(Truth.eigenvalues(cross.transposeTimes(cross))[0]);
    FitOptions one = PLAIN.withColumns(1);
    Matrix units = Matrix.of(120, 8, (i, j) -> x.get(i, j) * Math.pow(5, j));
    Matrix m = definite(8, 4);
    Fit weighted = fit(x, y, one.withMetric(SymmetricOperator.of(m)));
    assertThat(trace(m, loadings(weighted, 0))).isCloseTo(1, within(1e-12));
    for (Fit fit :
        List.of(
            fit(x, y, one),
            fit(units, y, one),
            fit(x.times(1e120), y.times(1e-120), one),
            weighted)) {
      assertThat(fit.result().objective()).isCloseTo(expected, within(1e-8));
    }
  }

  @Test
  void illConditionedDataConvergesInFewSteps() {
    Matrix common = normal(300, 30, 4);
    Matrix a = Samples.graded(common.plus(normal(300, 30, 5)), 1e-3);
    Matrix b =
        Samples.graded(common.times(normal(30, 25, 6)).plus(normal(300, 25, 7).times(4)), 1e-3);
    Fit fit = fit(a, b, PLAIN.withColumns(4));
    assertStationary(fit, a, b);
    assertThat(fit.result().iterations()).isLessThan(300);
    assertThat(fit.notices()).isEmpty();
  }

  @Test
  void aResultIsAStartThatNeedsNoStep() {
    Matrix padded = Matrix.of(120, 9, (i, j) -> j == 8 ? 1 : x.get(i, j));
    Fit first = fit(padded, y, PLAIN.withColumns(3));
    Options warm = Options.defaults().withStart(first.result().point()).withTolerance(1e-7);
    Fit second = fit(padded, y, PLAIN.withColumns(3).withSolverOptions(warm));
    assertThat(second.result().iterations()).isZero();
    assertThat(second.result().point().minus(first.result().point()).norm()).isLessThan(1e-10);
  }

  @Test
  void aBlockDiagonalMetricConstrainsBothSides() {
    double[] weights = IntStream.range(0, 14).mapToDouble(i -> i < 8 ? 4 : 9).toArray();
    Fit fit = fit(x, y, PLAIN.withMetric(SymmetricOperator.diagonal(weights)));
    assertThat(Truth.defect(loadings(fit, 0).times(2))).isLessThan(1e-12);
    assertThat(Truth.defect(loadings(fit, 1).times(3))).isLessThan(1e-12);
    assertThatThrownBy(() -> fit(x, y, PLAIN.withMetric(SymmetricOperator.of(normal(8, 8, 1)))))
        .hasMessageContaining("not symmetric");
  }

  @Test
  void wideDataStaysInTheSpanOfTheSamples() {
    Matrix wide = normal(20, 60, 8);
    Matrix narrow = y.rows(0, 20);
    assertStationary(fit(wide, narrow, PLAIN.withRidge(0.5)), wide, narrow);
    Fit bare = fit(wide, narrow, PLAIN.withColumns(1));
    assertThat(bare.result().objective()).isCloseTo(1, within(1e-10));
    assertThat(bare.notices()).anyMatch(notice -> notice.contains("by chance"));
  }

  @Test
  void degenerateDataGetsANoticeOrARefusal() {
    Matrix doubled = Matrix.of(120, 6, (i, j) -> y.get(i, j % 2));
    Fit fit = fit(x, doubled, PLAIN);
    assertStationary(fit, x, doubled);
    assertThat(fit.notices()).singleElement().asString().contains("4 directions");
    assertThatThrownBy(() -> fit(x, doubled, PLAIN.withColumns(3)))
        .hasMessageContaining("at most 2");
    Matrix apart = Truth.whitened(normal(120, 5, 9));
    Matrix overlapping =
        apart.columns(1, 5).plus(Matrix.of(120, 4, (i, j) -> j == 0 ? apart.get(i, 0) : 0));
    assertThat(fit(apart.columns(0, 3), overlapping, PLAIN.withColumns(3)).notices())
        .anyMatch(notice -> notice.contains("the cross-covariance has rank 2"));
    assertThatThrownBy(() -> fit(x, y.times(0), PLAIN)).hasMessageContaining("constant");
    assertThatThrownBy(() -> fit(x, y, PLAIN.withColumns(7))).hasMessageContaining("at most 6");
    assertThatThrownBy(() -> fit(x, y.rows(0, 119), PLAIN))
        .hasMessageContaining("has 120 rows, but the table has 119");
    Matrix signs = Matrix.of(8, 2, (i, j) -> (i >> j) & 1);
    assertThatThrownBy(() -> fit(signs.columns(0, 1), signs.columns(1, 2), PLAIN))
        .hasMessageContaining("correlates");
  }

  @Test
  void aCovarianceKnownByItsProductsServesBothEstimatorsOfPairs() {
    Treatment scaled = Treatment.varying(true);
    Pair pair =
        Pair.ofColumns(
            Side.of(Schema.of(Table.of(x)), Samples.matrixFree(x, List.of()), scaled),
            Side.of(Schema.of(Table.of(y)), Samples.matrixFree(y, List.of()), scaled),
            Truth.covariance(x, y));
    FitOptions options = PLAIN.withStandardize(true);
    Deadline deadline = new Deadline(options.solverOptions());
    Rereading samples =
        new Pass(Observations.paired(Table.of(x), Table.of(y)), Options.defaults()).rereading();
    assertThat(
            Correlation.fit(ENGINE, pair, samples, options.settings(), deadline)
                .result()
                .objective())
        .isCloseTo(fit(x, y, options).result().objective(), within(1e-10));
    assertThat(
            LeastSquares.fit(ENGINE, pair, samples, options.settings(), deadline)
                .result()
                .objective())
        .isCloseTo(
            Olsr.fit(ENGINE, Table.of(x), Table.of(y), options).result().objective(), within(1e-8));
  }
}
