package org.stiefel.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.stiefel.applications.Samples.ENGINE;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.Status;
import org.stiefel.applications.FitOptions.DataMetric;
import org.stiefel.data.Model;
import org.stiefel.data.Table;
import org.stiefel.matrix.Matrix;

/** Derived and one-hot columns, in any units, against fits of data that has none. */
class DependentColumnsTest {
  private static final int ROWS = 120;
  private static final FitOptions ONE = FitOptions.defaults().withColumns(1);

  private final List<String> labels = Samples.labels(ROWS, 4);
  private final Matrix free = Samples.clustered(ROWS, 6, 4);

  private Fit fit(Matrix x, FitOptions options) {
    return Olda.fit(ENGINE, Table.of(x, labels), options);
  }

  /** The squared canonical correlations of full-rank columns with the classes. */
  private double[] correlations(Matrix x) {
    Matrix indicators = Matrix.of(ROWS, 3, (i, c) -> i % 4 == c ? 1 : 0);
    return Truth.eigenvalues(gram(Truth.whitened(x).transposeTimes(Truth.whitened(indicators))));
  }

  private static Matrix gram(Matrix x) {
    return x.transposeTimes(x);
  }

  /**
   * The free columns in random units, and three sparse combinations of them in units of their own.
   */
  private Matrix derived(Random random, int decades) {
    double[] units = random.doubles(9).map(u -> Math.pow(10, decades * u)).toArray();
    Matrix mix =
        Matrix.of(
            6,
            9,
            (i, j) ->
                j < 6
                    ? (i == j ? units[j] : 0)
                    : i == j - 6
                        ? units[j]
                        : random.nextInt(3) == 0
                            ? units[j] * Math.pow(10, -8 * random.nextDouble())
                            : 0);
    return free.times(mix);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 12, 30})
  void derivedColumnsInAnyUnitsChangeNoBestRatio(int decades) {
    double[] truth = correlations(free);
    Random random = new Random(decades);
    for (int draw = 0; draw < 10; draw++) {
      Matrix x = derived(random, decades);
      Fit one = fit(x, ONE);
      assertThat(one.model().ridge()).isZero();
      assertThat(one.model().objective())
          .isCloseTo(truth[0] / (1 - truth[0]), withinPercentage(1e-4));
      assertThat(one.notices()).anyMatch(notice -> notice.contains("3 directions"));
      double sum = truth[0] + truth[1];
      assertThat(fit(x, ONE.withColumns(2).withDataMetric(DataMetric.TOTAL)).model().objective())
          .isCloseTo(sum / (2 - sum), withinPercentage(1e-4));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.01})
  void theLoadingsAreThoseOfTheSameSamplesInFewerDimensions(double ridge) {
    Matrix rotation = Truth.whitened(Samples.normal(8, 6, 3));
    FitOptions options = FitOptions.defaults().withColumns(3);
    Fit spread = fit(free.times(rotation.transpose()), options.withRidge(ridge));
    Fit narrow = fit(free, options.withRidge(ridge * 6 / 8));
    assertThat(spread.model().objective())
        .isCloseTo(narrow.model().objective(), withinPercentage(1e-6));
    assertThat(Truth.defect(rotation.transposeTimes(spread.result().point()))).isLessThan(1e-10);
  }

  @Test
  void aFullSetOfIndicatorsIsNamedAndLosesOneDirection() {
    Matrix x = Matrix.of(ROWS, 63, (i, j) -> j < 6 ? free.get(i, j) : (i % 57 == j - 6 ? 1 : 0));
    double truth = correlations(x.columns(0, 62))[0];
    Fit fit = fit(x, ONE);
    assertThat(fit.model().objective()).isCloseTo(truth / (1 - truth), withinPercentage(1e-4));
    assertThat(fit.notices())
        .singleElement()
        .asString()
        .contains("7, 8, 9, 10, 11 and 52 more", "the direction");
    assertThatThrownBy(() -> fit(x, ONE.withColumns(63)))
        .hasMessageContaining("62 independent directions");
  }

  @ParameterizedTest
  @ValueSource(strings = {"%.1f", "%.2f", "%.4f", "%.4g", "%.6g"})
  void percentagesThatWereRoundedStillAddUp(String format) {
    Matrix amounts = free.map(value -> Math.exp(value / 2));
    Matrix exact =
        Matrix.of(
            ROWS,
            6,
            (i, j) ->
                j == 5
                    ? 30 * free.get(i, j)
                    : 100 * amounts.get(i, j) / amounts.rows(i, i + 1).columns(0, 5).sum());
    FitOptions two = ONE.withColumns(2);
    Fit fit =
        fit(exact.map(value -> Double.parseDouble(String.format(Locale.ROOT, format, value))), two);
    assertThat(fit.notices().get(0)).contains("1, 2, 3, 4, 5 are linearly dependent");
    assertThat(fit.model().objective())
        .isCloseTo(fit(exact, two).model().objective(), withinPercentage(0.5));
  }

  @Test
  void spectraKeepEveryDirection() {
    Matrix smooth =
        Samples.graded(Samples.clustered(ROWS, 12, 4), 1e-6)
            .times(Truth.whitened(Samples.normal(13, 12, 1)).rows(0, 12));
    Matrix spectra = smooth.map(value -> Math.rint(1e4 * value) / 1e4);
    double truth = correlations(spectra)[0];
    assertThat(fit(spectra, ONE).model().objective())
        .isCloseTo(truth / (1 - truth), withinPercentage(1e-4));
  }

  @Test
  void occaSetsThemAsideOnBothSides() {
    Matrix y = free.columns(0, 2).plus(Samples.normal(ROWS, 2, 5));
    double truth =
        Math.sqrt(
            Truth.eigenvalues(gram(Truth.whitened(free).transposeTimes(Truth.whitened(y))))[0]);
    Table x = Table.of(derived(new Random(1), 12));
    Table withTotal = Table.of(y.times(Matrix.ofRowMajor(2, 3, 1, 0, 1, 0, 1e12, 1)));
    Model model = Occa.fit(ENGINE, x, withTotal, ONE).model();
    assertThat(model.ridge()).isZero();
    assertThat(model.objective()).isCloseTo(truth, withinPercentage(1e-4));
    assertThat(Score.of(model, x, withTotal).value()).isCloseTo(truth, withinPercentage(1e-4));
  }

  @Test
  void aRateCountsBesideAMajorityOfColumnsInDollars() {
    Matrix x = Matrix.of(ROWS, 6, (i, j) -> free.get(i, j) * (j < 4 ? 1e15 : 1e-3));
    double truth = correlations(free)[0];
    Fit fit = fit(x, ONE);
    assertThat(fit.model().objective()).isCloseTo(truth / (1 - truth), withinPercentage(1e-4));
    assertThat(Truth.defect(fit.result().point())).isLessThan(1e-14);
    Table indicators = Table.of(Matrix.of(ROWS, 3, (i, c) -> i % 4 == c ? 1 : 0));
    assertThat(Occa.fit(ENGINE, Table.of(x), indicators, ONE).model().objective())
        .isCloseTo(Math.sqrt(truth), withinPercentage(1e-4));
  }

  /** With two columns in small units, wider units for the others no longer change the maximum. */
  @ParameterizedTest
  @ValueSource(doubles = {1e12, 1e14, 1e16})
  void twoScoresInWildUnitsReachTheMaximum(double units) {
    FitOptions two = ONE.withColumns(2);
    for (int seed = 0; seed < 8; seed++) {
      Matrix mixed = free.times(Samples.normal(6, 6, seed));
      double truth =
          fit(Matrix.of(ROWS, 6, (i, j) -> mixed.get(i, j) * (j < 4 ? 1e6 : 1)), two)
              .model()
              .objective();
      Fit fit = fit(Matrix.of(ROWS, 6, (i, j) -> mixed.get(i, j) * (j < 4 ? units : 1)), two);
      assertThat(fit.result().status()).isEqualTo(Status.CONVERGED);
      assertThat(fit.model().objective()).isCloseTo(truth, withinPercentage(1e-4));
    }
    assertThatThrownBy(() -> fit(Samples.graded(free, units * units), two))
        .hasMessageContaining("--standardize");
  }

  @Test
  void aRidgeThatDrownsTheSmallColumnsIsPointedOut() {
    Matrix x = Matrix.of(ROWS, 6, (i, j) -> free.get(i, j) * (j == 0 ? 1e12 : 1));
    assertThat(fit(x, ONE.withRidge(1e-3)).notices())
        .singleElement()
        .asString()
        .contains("5 of the 6");
    assertThat(fit(x, ONE.withRidge(1e-3).withStandardize(true)).notices()).isEmpty();
  }
}
