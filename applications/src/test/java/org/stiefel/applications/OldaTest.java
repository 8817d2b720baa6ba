package org.stiefel.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.stiefel.applications.Samples.ENGINE;
import static org.stiefel.applications.Samples.definite;
import static org.stiefel.applications.Samples.normal;
import static org.stiefel.applications.Samples.trace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.Options;
import org.stiefel.Status;
import org.stiefel.applications.estimate.Discriminants;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.applications.statistics.Observations;
import org.stiefel.applications.statistics.Pass;
import org.stiefel.applications.statistics.Schema;
import org.stiefel.applications.statistics.Side;
import org.stiefel.applications.statistics.Summary;
import org.stiefel.applications.statistics.Treatment;
import org.stiefel.data.Table;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;

class OldaTest {
  private static final FitOptions PLAIN = FitOptions.defaults();

  private final List<String> labels = Samples.labels(90, 4);
  private final Matrix x = Samples.clustered(90, 7, 4);

  private static Fit fit(Matrix samples, List<String> labels, FitOptions options) {
    Fit fit = Olda.fit(ENGINE, Table.of(samples, labels), options);
    assertThat(fit.result().status()).isEqualTo(Status.CONVERGED);
    return fit;
  }

  /** The maximum is the ρ at which the k largest eigenvalues of A − ρB sum to zero. */
  private static void assertMaximal(Fit fit, Matrix x, List<String> labels, double ridge) {
    Matrix within = Truth.within(x, labels);
    Matrix a = Truth.covariance(x, x).minus(within);
    Matrix b = within.plus(Matrix.identity(a.rows()).times(ridge * within.trace() / a.rows()));
    Matrix p = fit.result().point();
    double ratio = fit.result().objective();
    assertThat(trace(a, p) / trace(b, p)).isCloseTo(ratio, withinPercentage(1e-7));
    assertThat(Truth.defect(p)).isLessThan(1e-12);
    double[] values = Truth.eigenvalues(a.minus(b.times(ratio)));
    assertThat(Arrays.stream(values, 0, p.columns()).sum()).isCloseTo(0, within(1e-8 * a.norm()));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1})
  void reachesTheGlobalMaximum(double ridge) {
    Fit fit = fit(x, labels, PLAIN.withRidge(ridge));
    assertMaximal(fit, x, labels, ridge);
    assertThat(fit.result().point().columns()).isEqualTo(3);
    assertThat(fit.model().classes()).containsExactly("0", "1", "2", "3");
    assertThat(fit.samples()).isEqualTo(90);
    assertThat(fit.notices()).filteredOn(notice -> !notice.contains("--metric total")).isEmpty();
  }

  @Test
  void standardizedScoresIgnoreUnitsAndHaveTheReportedRatio() {
    Matrix units = Matrix.of(90, 7, (i, j) -> x.get(i, j) * Math.pow(1000, j - 3));
    Fit fit = fit(units, labels, PLAIN.withStandardize(true));
    Matrix scores = fit.model().transform(units);
    double within = Truth.within(scores, labels).trace();
    assertThat(fit.result().objective())
        .isCloseTo(Truth.covariance(scores, scores).trace() / within - 1, within(1e-10))
        .isCloseTo(fit(x, labels, PLAIN.withStandardize(true)).result().objective(), within(1e-10));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-120, 1e120})
  void aCommonScaleChangesNothing(double scale) {
    assertThat(fit(x.times(scale), labels, PLAIN).result().objective())
        .isCloseTo(fit(x, labels, PLAIN).result().objective(), within(1e-10));
  }

  @Test
  void constantColumnsAreSetAsideAlsoFromMetricAndStart() {
    Matrix padded = Matrix.of(90, 8, (i, j) -> j == 0 ? 0.1 : x.get(i, j - 1));
    Matrix m = definite(8, 3);
    FitOptions options = PLAIN.withSolverOptions(Options.defaults().withStart(normal(8, 3, 1)));
    Fit fit = fit(padded, labels, options.withMetric(SymmetricOperator.of(m)));
    Matrix p = fit.result().point();
    assertThat(p.rows(0, 1).norm()).isZero();
    assertThat(p.transposeTimes(m.times(p)).minus(Matrix.identity(3)).norm()).isLessThan(1e-12);
    assertThat(fit.notices()).containsExactly("the table: 1 constant column set aside: 1");
    Fit without =
        fit(x, labels, PLAIN.withMetric(SymmetricOperator.of(m.rows(1, 8).columns(1, 8))));
    assertThat(fit.result().objective()).isCloseTo(without.result().objective(), within(1e-10));
  }

  @Test
  void wideDataReachesTheMaximumOfTheWholeSpace() {
    Matrix wide = Samples.clustered(24, 70, 3);
    List<String> classes = Samples.labels(24, 3);
    Fit fit = fit(wide, classes, PLAIN);
    assertMaximal(fit, wide, classes, 1e-3);
    assertThat(fit.model().ridge()).isEqualTo(1e-3);
    assertThat(fit.notices()).anyMatch(notice -> notice.contains("in 23 dimensions"));
    assertThatThrownBy(() -> fit(wide, classes, PLAIN.withColumns(24)))
        .hasMessageContaining("lower k to at most 23");
  }

  @Test
  void aSingularWithinClassCovarianceGetsARidgeOnlyIfItMust() {
    Matrix leak = Matrix.of(90, 8, (i, j) -> j == 7 ? i % 4 : x.get(i, j));
    Fit ridged = fit(leak, labels, PLAIN.withColumns(1));
    assertMaximal(ridged, leak, labels, 1e-3);
    assertThat(ridged.notices()).anyMatch(notice -> notice.contains("a ridge of 0.001 was added"));
    Fit bare = fit(leak, labels, PLAIN.withColumns(2));
    assertMaximal(bare, leak, labels, 0);
    assertThat(bare.notices()).anyMatch(notice -> notice.contains("singular, of rank 7 in 8"));
    assertThatThrownBy(() -> fit(leak, labels, PLAIN.withColumns(1).withRidge(0)))
        .hasMessageContaining("give --ridge");
  }

  @Test
  void oddLabelsGetANotice() {
    List<String> misspelt = new ArrayList<>(labels);
    misspelt.set(5, "l");
    Fit fit = fit(x, misspelt, PLAIN.withColumns(6));
    assertMaximal(fit, x, misspelt, 0);
    assertThat(fit.notices())
        .anyMatch(notice -> notice.contains("only one sample has the label l"))
        .anyMatch(notice -> notice.contains("at most 4 directions"));
  }

  @Test
  void hopelessDataIsRefused() {
    assertThatThrownBy(() -> fit(x, Samples.labels(90, 1), PLAIN))
        .hasMessageContaining("a single class");
    assertThatThrownBy(() -> fit(x, Samples.labels(90, 90), PLAIN))
        .hasMessageContaining("no two samples");
    assertThatThrownBy(() -> fit(x.times(0), labels, PLAIN)).hasMessageContaining("constant");
    assertThatThrownBy(() -> fit(x.times(1e200), labels, PLAIN)).hasMessageContaining("scale");
    assertThatThrownBy(() -> fit(Matrix.of(90, 2, (i, j) -> i % 4), labels, PLAIN))
        .hasMessageContaining("all alike");
    assertThatThrownBy(() -> fit(x, labels, PLAIN.withColumns(8)))
        .hasMessageContaining("at most 7");
    assertThatThrownBy(() -> Olda.fit(ENGINE, Table.of(x), PLAIN)).hasMessageContaining("--label");
    FitOptions cancelled = PLAIN.withSolverOptions(Options.defaults().withCancellation(() -> true));
    assertThatThrownBy(() -> fit(x, labels, cancelled)).isInstanceOf(CancellationException.class);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCovarianceKnownByItsProductsGivesTheSameModel(boolean standardize) {
    Matrix padded = Matrix.of(90, 8, (i, j) -> j == 7 ? 3 : x.get(i, j));
    Table table = Table.of(padded, labels);
    Summary summary = Samples.matrixFree(padded, labels);
    FitOptions options = PLAIN.withRidge(0.01).withStandardize(standardize);
    Side side = Side.of(Schema.of(table), summary, Treatment.varying(standardize));
    Matrix scores =
        Discriminants.fit(
                ENGINE,
                side,
                new Pass(Observations.labelled(table), options.solverOptions()).rereading(),
                options.settings(),
                new Deadline(options.solverOptions()))
            .model()
            .transform(padded);
    Matrix expected = Olda.fit(ENGINE, table, options).model().transform(padded);
    assertThat(scores.minus(expected).norm()).isLessThan(1e-6 * expected.norm());
  }
}
