package org.stiefel.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.stiefel.applications.Samples.ENGINE;
import static org.stiefel.applications.Samples.normal;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.Options;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.data.Table;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Subspaces;

class OlsrTest {
  private static final FitOptions PLAIN =
      FitOptions.defaults().withSolverOptions(Options.defaults().withRestarts(8));

  private final Matrix x = normal(60, 7, 1);

  /** Fits, and checks that the objective is the squared error of the model's predictions. */
  private static Fit fit(Matrix x, Matrix y, FitOptions options) {
    Fit fit = Olsr.fit(ENGINE, Table.of(x), Table.of(y), options);
    Matrix error = fit.model().predict(x).minus(y);
    assertThat(fit.result().status()).isEqualTo(Status.CONVERGED);
    assertThat(fit.result().objective()).isCloseTo(error.dot(error), within(1e-9));
    assertThat(Truth.defect(fit.result().point())).isLessThan(1e-12);
    Truth.assertMonotone(fit.result(), -1);
    return fit;
  }

  @Test
  void recoversAPlantedMap() {
    Matrix p = Truth.whitened(normal(7, 3, 2));
    Fit fit = fit(x, x.times(p).map(value -> value + 100), PLAIN);
    assertThat(fit.result().point().minus(p).norm()).isLessThan(1e-6);
  }

  @Test
  void recoversAPlantedMapOfLowerRank() {
    Matrix p = Truth.whitened(normal(7, 2, 2));
    Matrix q = Truth.whitened(normal(5, 2, 3));
    Matrix y = x.times(p).times(q.transpose());
    Fit fit = fit(x, y, PLAIN.withColumns(2));
    assertThat(Subspaces.distance(fit.result().point(), p)).isLessThan(1e-6);
    Options warm = Options.defaults().withStart(p);
    assertThat(fit(x, y, PLAIN.withColumns(2).withSolverOptions(warm)).result().iterations())
        .isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void labelsAreIndicatorTargets(int k) {
    Matrix samples = Samples.clustered(60, 7, 3);
    Matrix indicators = Matrix.of(60, 3, (i, j) -> i % 3 == j ? 1 : 0);
    Fit labelled = Olsr.fit(ENGINE, Table.of(samples, Samples.labels(60, 3)), PLAIN.withColumns(k));
    Matrix error = labelled.model().predict(samples).minus(indicators);
    assertThat(labelled.result().objective())
        .isCloseTo(error.dot(error), within(1e-9))
        .isCloseTo(
            fit(samples, indicators, PLAIN.withColumns(k)).result().objective(), within(1e-8));
    assertThat(labelled.model().classes()).containsExactly("0", "1", "2");
  }

  @Test
  void wideDataReachesTheMinimumOfTheWholeSpace() {
    Matrix wide = normal(12, 40, 4);
    Matrix y = normal(12, 2, 5).times(9);
    Result whole =
        ENGINE.solve(
            Procrustes.problem(Truth.centred(wide), Truth.centred(y)), PLAIN.solverOptions());
    assertThat(fit(wide, y, PLAIN).result().objective()).isCloseTo(whole.objective(), within(1e-8));
    assertThat(fit(wide, y.times(0.01), PLAIN).result().objective()).isCloseTo(0, within(1e-9));
  }

  @Test
  void standardizedPredictionsAreInTheTargetsUnits() {
    Matrix y = Matrix.of(60, 2, (i, j) -> 1000 * x.get(i, j) + 5);
    Fit fit = Olsr.fit(ENGINE, Table.of(x), Table.of(y), PLAIN.withStandardize(true));
    assertThat(fit.model().predict(x).minus(y).norm()).isLessThan(1e-6 * y.norm());
  }

  @Test
  void degenerateTargetsGetANoticeOrARefusal() {
    Matrix y = Matrix.of(60, 2, (i, j) -> j * x.get(i, 0));
    assertThat(fit(x, y, PLAIN.withRidge(1)).notices())
        .anyMatch(notice -> notice.contains("1 constant column"))
        .anyMatch(notice -> notice.contains("the ridge was not used"));
    assertThat(fit(x, y.times(0.01), PLAIN).notices()).anyMatch(n -> n.contains("worse than"));
    assertThatThrownBy(() -> fit(x, y.times(0), PLAIN)).hasMessageContaining("constant");
    assertThatThrownBy(() -> fit(x, y, PLAIN.withColumns(3))).hasMessageContaining("2 targets");
  }
}
