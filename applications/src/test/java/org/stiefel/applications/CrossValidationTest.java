package org.stiefel.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.stiefel.applications.Samples.ENGINE;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.stiefel.Options;
import org.stiefel.applications.FitOptions.DataMetric;
import org.stiefel.applications.statistics.Observations;
import org.stiefel.applications.statistics.Pass;
import org.stiefel.applications.validation.Folds;
import org.stiefel.data.Model;
import org.stiefel.data.Table;
import org.stiefel.matrix.Matrix;

class CrossValidationTest {
  private static final FitOptions FIVE = FitOptions.defaults().withFolds(5);

  private static Score validation(Fit fit) {
    return fit.validation().orElseThrow();
  }

  private static Matrix without(Matrix x, int row) {
    return Matrix.of(x.rows() - 1, x.columns(), (i, j) -> x.get(i < row ? i : i + 1, j));
  }

  /** The first column numbers the rows, and shows which of them each fold's estimator is given. */
  private static List<Set<Integer>> trainingRows(List<String> labels, int count, long seed) {
    Table table = Table.of(Matrix.of(labels.size(), 1, (i, j) -> i), labels);
    Options solver = Options.defaults().withSeed(seed);
    Observations samples = Observations.labelled(table);
    Folds folds = new Folds(samples, new Pass(samples, solver).counts(), count, seed);
    return IntStream.range(0, count)
        .mapToObj(
            fold ->
                Arrays.stream(folds.without(fold).rows().toMatrix().toRowMajor())
                    .mapToObj(row -> (int) row)
                    .collect(Collectors.toSet()))
        .toList();
  }

  @Test
  void eachSampleIsHeldOutOnceAndTheFoldsAreStratified() {
    List<String> labels =
        IntStream.range(0, 103).mapToObj(i -> i < 3 ? "rare" : i < 40 ? "a" : "b").toList();
    List<Set<Integer>> training = trainingRows(labels, 5, 1);
    for (int row = 0; row < 103; row++) {
      int sample = row;
      assertThat(training).filteredOn(rows -> !rows.contains(sample)).hasSize(1);
    }
    for (Set<Integer> rows : training) {
      assertThat(103 - rows.size()).isBetween(20, 21);
      assertThat(3 - rows.stream().filter(row -> row < 3).count()).isBetween(0L, 1L);
      assertThat(63 - rows.stream().filter(row -> row >= 40).count()).isBetween(12L, 13L);
    }
    assertThat(trainingRows(labels, 5, 1)).isEqualTo(training);
    assertThat(trainingRows(labels, 5, 2)).isNotEqualTo(training);
  }

  @Test
  void noFoldSeesItsOwnSamples() {
    Table noise = Table.of(Samples.normal(120, 150, 1), Samples.labels(120, 2));
    Fit fit = Olda.fit(ENGINE, noise, FIVE.withDataMetric(DataMetric.TOTAL).withStandardize(true));
    assertThat(Score.of(fit.model(), noise).value()).isEqualTo(1);
    assertThat(validation(fit).value()).isBetween(0.35, 0.65);

    Options informed = Options.defaults().withStart(fit.result().point()).withMaxIterations(0);
    assertThat(validation(Olda.fit(ENGINE, noise, FIVE.withSolverOptions(informed))).value())
        .isLessThan(0.65);
  }

  @Test
  void leavingOneOutIsAFitToAllOthers() {
    Matrix x = Samples.clustered(30, 3, 3).plus(Samples.normal(30, 3, 7));
    List<String> labels = Samples.labels(30, 3);
    FitOptions options = FitOptions.defaults().withStandardize(true);
    long[][] confusion = new long[3][3];
    for (int row = 0; row < 30; row++) {
      List<String> others = new ArrayList<>(labels);
      others.remove(row);
      Model model = Olda.fit(ENGINE, Table.of(without(x, row), others), options).model();
      confusion[row % 3][Integer.parseInt(model.classify(x).get(row))]++;
    }
    Score score = validation(Olda.fit(ENGINE, Table.of(x, labels), options.withFolds(30)));
    for (int cell = 0; cell < 9; cell++) {
      assertThat(score.confusion("" + cell / 3, "" + cell % 3))
          .isEqualTo(confusion[cell / 3][cell % 3]);
    }
    assertThat(score.value())
        .isEqualTo((confusion[0][0] + confusion[1][1] + confusion[2][2]) / 30.0)
        .isLessThan(1);
  }

  @Test
  void r2ComesFromTheHeldOutErrors() {
    Matrix x = Samples.normal(20, 4, 1);
    Matrix y = x.columns(0, 2).plus(Samples.normal(20, 2, 2).times(0.5)).map(value -> value + 1e6);
    double errors = 0;
    for (int row = 0; row < 20; row++) {
      Model model =
          Olsr.fit(
                  ENGINE,
                  Table.of(without(x, row)),
                  Table.of(without(y, row)),
                  FitOptions.defaults())
              .model();
      errors += Math.pow(model.predict(x).minus(y).rows(row, row + 1).norm(), 2);
    }
    Score score = validation(Olsr.fit(ENGINE, Table.of(x), Table.of(y), FIVE.withFolds(20)));
    assertThat(score.measure()).isEqualTo("r2");
    assertThat(score.value())
        .isCloseTo(1 - errors / (20 * Truth.covariance(y, y).trace()), within(1e-8));
  }

  @Test
  void aChanceCorrelationDoesNotSurvive() {
    Matrix x = Samples.normal(200, 40, 1);
    Matrix noise = Samples.normal(200, 40, 2);
    Fit chance = Occa.fit(ENGINE, Table.of(x), Table.of(noise), FIVE.withColumns(1));
    assertThat(chance.model().objective()).isGreaterThan(0.7);
    assertThat(validation(chance).value()).isBetween(-0.25, 0.25);
    Fit real =
        Occa.fit(ENGINE, Table.of(x.columns(0, 2)), Table.of(x.plus(noise).columns(0, 2)), FIVE);
    assertThat(validation(real).value()).isCloseTo(Math.sqrt(0.5), within(0.08));
  }

  @Test
  void aValidationThatCannotBeFinishedCostsNoModel() {
    Table lone = Table.of(Samples.normal(10, 2, 1), List.of("aaaaaaaaab".split("")));
    Fit fit = Olda.fit(ENGINE, lone, FIVE);
    assertThat(fit.validation()).isEmpty();
    assertThat(fit.notices()).last().asString().contains("no cross-validation", "a single class");

    Fit late =
        Olda.fit(
            ENGINE, lone, FIVE.withSolverOptions(Options.defaults().withMaxTime(Duration.ZERO)));
    assertThat(late.validation()).isEmpty();
    assertThat(late.notices()).last().asString().contains("--max-time");
  }

  @Test
  void refusesFoldsThatCannotBe() {
    Table table = Table.of(Samples.normal(10, 2, 1), Samples.labels(10, 2));
    assertThatThrownBy(() -> FIVE.withFolds(1)).hasMessageContaining("at least 2");
    assertThatThrownBy(() -> Olda.fit(ENGINE, table, FIVE.withFolds(11)))
        .hasMessageContaining("has 10");
    assertThatThrownBy(() -> Occa.fit(ENGINE, table, table, FIVE))
        .hasMessageContaining("3 samples in each");
    assertThatThrownBy(() -> Umds.fit(ENGINE, List.of(table), FIVE)).hasMessageContaining("--cv");
  }
}
