package org.stiefel.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.stiefel.applications.Samples.ENGINE;
import static org.stiefel.applications.Samples.graded;
import static org.stiefel.applications.Samples.normal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.Iteration;
import org.stiefel.Optimality;
import org.stiefel.Options;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.applications.statistics.Triangle;
import org.stiefel.data.Table;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;

/** Fits of columns in very different units and with large offsets, and close fits. */
class RawColumnsTest {
  private static final FitOptions TWO_SCORES = FitOptions.defaults().withColumns(2);
  private static final FitOptions ONE_SCORE = FitOptions.defaults().withColumns(1);

  private final Matrix raw = graded(normal(80, 6, 1), 1e6).map(value -> value + 1e5);
  private final Matrix planted = Truth.whitened(normal(6, 2, 2));
  private final Matrix close = raw.times(planted).plus(normal(80, 2, 3).times(1e-3));

  private static void assertConverged(Result result, double objective) {
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.objective()).isCloseTo(objective, withinPercentage(1e-4));
  }

  private static double squaredError(Fit fit, Matrix x, Matrix y) {
    Matrix error = fit.model().predict(x).minus(y);
    return error.dot(error);
  }

  /** The history must fall, stay at or above zero, and end at the result. */
  private static void assertHistory(Result result) {
    List<Double> values = result.history().stream().map(Iteration::objective).toList();
    assertThat(values).isSortedAccordingTo((a, b) -> Double.compare(b, a));
    assertThat(values.get(result.iterations())).isNotNegative().isEqualTo(result.objective());
    assertThat(result.bound().orElse(0)).isBetween(0.0, result.objective());
  }

  /**
   * Noise outside the span of X changes no minimizer, so it is exactly what the best fit leaves.
   */
  @ParameterizedTest
  @CsvSource({"2, false", "4, false", "2, true", "4, true"})
  void aCloseFitLeavesExactlyItsNoise(int targets, boolean withMetric) {
    Matrix span = Truth.whitened(raw);
    Matrix q = targets == 2 ? Matrix.identity(2) : Truth.whitened(normal(targets, 2, 4));
    Matrix noise = Truth.centred(normal(80, targets, 5)).times(1e-3);
    noise = noise.minus(span.times(span.transposeTimes(noise)));
    double[] weights =
        withMetric ? new double[] {1, 4, 9, 1, 16, 4} : new double[] {1, 1, 1, 1, 1, 1};
    Matrix p = Matrix.of(6, 2, (i, j) -> planted.get(i, j) / Math.sqrt(weights[i]));
    Matrix y = raw.times(p).times(q.transpose()).plus(noise);
    FitOptions options =
        withMetric ? TWO_SCORES.withMetric(SymmetricOperator.diagonal(weights)) : TWO_SCORES;
    Fit fit = Olsr.fit(ENGINE, Table.of(raw), Table.of(y), options);
    assertConverged(fit.result(), noise.dot(noise));
    assertConverged(fit.result(), squaredError(fit, raw, y));
    assertThat(fit.model().objective()).isEqualTo(fit.result().objective());
    assertHistory(fit.result());
  }

  @ParameterizedTest
  @CsvSource({"80, 2", "80, 3", "5, 2", "5, 3"})
  void anExactFitOfTallOrWideDataEndsAtRounding(int rows, int targets) {
    Matrix x = graded(normal(rows, 9, 6), 1e6);
    Matrix q = targets == 2 ? Matrix.identity(2) : Truth.whitened(normal(targets, 2, 4));
    Matrix y = x.times(Truth.whitened(normal(9, 2, 7))).times(q.transpose());
    List<Iteration> heard = new ArrayList<>();
    Options listening = Options.defaults().withListener(heard::add);
    Fit fit = Olsr.fit(ENGINE, Table.of(x), Table.of(y), TWO_SCORES.withSolverOptions(listening));
    assertThat(fit.result().status()).isEqualTo(Status.CONVERGED);
    assertThat(squaredError(fit, x, y)).isLessThan(1e-26 * y.dot(y));
    assertThat(fit.result().objective()).isLessThan(1e-26 * y.dot(y));
    assertThat(heard).isNotEmpty().allMatch(step -> step.objective() >= 0);
    assertHistory(fit.result());
  }

  @Test
  void labelsThatTheColumnsContainAreFittedExactly() {
    Matrix x = Matrix.of(80, 6, (i, j) -> j > 2 ? raw.get(i, j) : i % 3 == j ? 1 : 0);
    Table table = Table.of(x, Samples.labels(80, 3));
    Result result = Olsr.fit(ENGINE, table, FitOptions.defaults()).result();
    assertThat(result.objective()).isBetween(0.0, 1e-20);
    assertThat(result.optimality()).isEqualTo(Optimality.GLOBAL);
  }

  @Test
  void theDifferenceOfTwoLargeColumnsIsFound() {
    Matrix z = normal(80, 3, 8).map(value -> Math.rint(8 * value));
    Matrix x =
        Matrix.of(80, 3, (i, j) -> j == 2 ? z.get(i, 2) : 1e9 * z.get(i, 0) + j * z.get(i, 1));
    Matrix y = z.columns(1, 2).times(Math.sqrt(0.5));
    assertThat(Olsr.fit(ENGINE, Table.of(x), Table.of(y), ONE_SCORE).result().objective())
        .isLessThan(1e-10 * y.dot(y));
  }

  @Test
  void onlyACloseFitReadsTheTablesAgain() {
    AtomicInteger passes = new AtomicInteger();
    Olsr.fit(ENGINE, counted(raw, passes), Table.of(normal(80, 2, 9)), TWO_SCORES);
    assertThat(passes).hasValue(1);
    Olsr.fit(ENGINE, counted(raw, passes), Table.of(close), TWO_SCORES);
    assertThat(passes).hasValue(3);
  }

  @Test
  void aCloseFitKeepsToItsBudgets() {
    Options brief = Options.defaults().withMaxIterations(3);
    Fit fit = Olsr.fit(ENGINE, Table.of(raw), Table.of(close), TWO_SCORES.withSolverOptions(brief));
    assertThat(fit.result().iterations()).isLessThanOrEqualTo(3);
    assertThat(fit.result().objective())
        .isCloseTo(squaredError(fit, raw, close), withinPercentage(1e-4));

    AtomicInteger passes = new AtomicInteger();
    Options impatient = Options.defaults().withCancellation(() -> passes.get() > 1);
    Fit cancelled =
        Olsr.fit(
            ENGINE, counted(raw, passes), Table.of(close), TWO_SCORES.withSolverOptions(impatient));
    assertThat(cancelled.result().status()).isEqualTo(Status.CANCELLED);
    assertThat(cancelled.notices()).anyMatch(notice -> notice.contains("may be off by"));
    assertHistory(cancelled.result());
  }

  @Test
  void mergedTrianglesFactorTheScatter() {
    Matrix x = normal(700, 37, 10).map(value -> value + 3);
    List<Triangle> parts = List.of(new Triangle(37), new Triangle(37));
    for (int i = 0; i < x.rows(); i++) {
      parts.get(i < 10 ? 0 : 1).add(x.rows(i, i + 1).toRowMajor());
    }
    Matrix r = parts.get(0).merge(parts.get(1)).factor();
    Matrix scatter = Truth.covariance(x, x).times(x.rows());
    assertThat(r.transposeTimes(r).minus(scatter).norm()).isLessThan(1e-13 * scatter.norm());
  }

  /** With one score, the correlation is the cosine of the least angle between the two spans. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-12, 1e6, 1e12})
  void oneCorrelationDoesNotDependOnUnits(double last) {
    Matrix x = normal(80, 5, 11);
    Matrix y = x.times(normal(5, 4, 12)).plus(normal(80, 4, 13).times(3));
    Matrix cosines = Truth.whitened(x).transposeTimes(Truth.whitened(y));
    double truth = Math.sqrt(Truth.eigenvalues(cosines.transposeTimes(cosines))[0]);
    FitOptions options = ONE_SCORE.withSolverOptions(Options.defaults().withRestarts(4));
    Result result =
        Occa.fit(ENGINE, Table.of(graded(x, last)), Table.of(graded(y, 1 / last)), options)
            .result();
    assertConverged(result, truth);
    assertThat(result.runsAtBest()).isEqualTo(4);
  }

  /** With one score, mixing the columns changes nothing; here they come to differ by a 50,000th. */
  @Test
  void nearlyCollinearColumnsAreValuedFromTheSamples() {
    Matrix z = Samples.clustered(90, 4, 3).map(value -> Math.rint(64 * value));
    Matrix x = Matrix.of(90, 4, (i, j) -> z.get(i, j) + (j == 1 ? 5e4 * z.get(i, 0) : 0));
    List<String> labels = Samples.labels(90, 3);
    Table y = Table.of(z.times(normal(4, 2, 15)).plus(normal(90, 2, 16).times(99)));
    assertThat(Olda.fit(ENGINE, Table.of(x, labels), ONE_SCORE).model().objective())
        .isCloseTo(
            Olda.fit(ENGINE, Table.of(z, labels), ONE_SCORE).model().objective(),
            withinPercentage(1e-7));
    assertThat(Occa.fit(ENGINE, Table.of(x), y, ONE_SCORE).model().objective())
        .isCloseTo(
            Occa.fit(ENGINE, Table.of(z), y, ONE_SCORE).model().objective(),
            withinPercentage(1e-7));
  }

  @Test
  void aLargeColumnWithEqualClassMeansDoesNotHideTheOthers() {
    Matrix x =
        Matrix.of(80, 2, (i, j) -> j == 0 ? i / 2 % 2 : 0.01 * (i % 2) + (raw.get(i / 2, 0) - 1e5));
    List<String> labels = Samples.labels(80, 2);
    Matrix units = Matrix.of(80, 2, (i, j) -> Math.scalb(x.get(i, j), j == 0 ? 45 : 0));
    assertConverged(
        Olda.fit(ENGINE, Table.of(units, labels), ONE_SCORE).result(),
        Olda.fit(ENGINE, Table.of(x, labels), ONE_SCORE).result().objective());
  }

  @Test
  void theSpanOfWideDataKeepsItsSmallColumns() {
    Matrix z = normal(5, 12, 14);
    Matrix x = Matrix.of(5, 12, (i, j) -> z.get(i, j) * (j == 0 ? 1e14 : 1));
    Matrix y = z.columns(1, 2).times(0.5);
    Fit fit = Olsr.fit(ENGINE, Table.of(x), Table.of(y), ONE_SCORE);
    assertThat(squaredError(fit, x, y)).isLessThan(1e-20);
  }

  /**
   * The entries lie on a grid, so a Hadamard matrix moves the common part to one column exactly.
   */
  @Test
  void aCommonPartOfAllColumnsDoesNotEndTheTurnsEarly() {
    Matrix own = normal(60, 4, 21).map(value -> Math.rint(1024 * value) / 1024);
    Matrix common = normal(60, 1, 22).map(value -> Math.rint(1e10 * value));
    Matrix x = Matrix.of(60, 4, (i, j) -> own.get(i, j) + common.get(i, 0));
    Matrix y = own.columns(0, 3).minus(own.columns(1, 4)).plus(normal(60, 3, 23).times(0.3));
    Matrix hadamard = Matrix.of(4, 4, (i, j) -> 0.5 - Integer.bitCount(i & j) % 2);
    Fit apart = Olsr.fit(ENGINE, Table.of(x.times(hadamard)), Table.of(y), ONE_SCORE);
    assertConverged(
        Olsr.fit(ENGINE, Table.of(x), Table.of(y), ONE_SCORE).result(), apart.result().objective());
  }

  private static Table counted(Matrix rows, AtomicInteger passes) {
    Table table = Table.of(rows);
    return new Table() {
      @Override
      public String name() {
        return table.name();
      }

      @Override
      public List<String> columns() {
        return table.columns();
      }

      @Override
      public boolean hasHeader() {
        return false;
      }

      @Override
      public boolean hasLabels() {
        return false;
      }

      @Override
      public Cursor open() {
        passes.incrementAndGet();
        return table.open();
      }
    };
  }
}
