package org.stiefel.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.stiefel.applications.Samples.ENGINE;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.ojalgo.matrix.MatrixR064;
import org.stiefel.applications.FitOptions.DataMetric;
import org.stiefel.data.Model;
import org.stiefel.data.Table;
import org.stiefel.matrix.Matrix;

/** The metrics of olda, and the classes that its models give. */
class ClassificationTest {
  private static final int ROWS = 150;

  /** Of unequal sizes, so that the priors matter. */
  private final List<String> labels =
      IntStream.range(0, ROWS).mapToObj(i -> "abbccccc".substring(i % 8, i % 8 + 1)).toList();

  private final Matrix x =
      Samples.normal(ROWS, 5, 1)
          .plus(Matrix.of(ROWS, 5, (i, j) -> labels.get(i).charAt(0) - 'a' == j ? 1.5 : 0));

  private Model fit(Matrix samples, FitOptions options) {
    return Olda.fit(ENGINE, Table.of(samples, labels), options).model();
  }

  /** Fisher's rule as textbooks state it, with ojAlgo's inverse. */
  private List<String> textbook(Matrix train, Matrix test) {
    Matrix inverse =
        Matrix.of(
            MatrixR064.FACTORY
                .copy(Truth.within(train, labels).times(ROWS / (ROWS - 3.0)).toOjAlgo())
                .invert());
    Matrix means = train.minus(Truth.centred(train, labels));
    return IntStream.range(0, test.rows())
        .mapToObj(
            i ->
                Stream.of("a", "b", "c")
                    .min(
                        Comparator.comparingDouble(
                            c -> {
                              Matrix d =
                                  test.rows(i, i + 1)
                                      .minus(means.rows(labels.indexOf(c), labels.indexOf(c) + 1));
                              return d.times(inverse).dot(d)
                                  - 2 * Math.log(Collections.frequency(labels, c));
                            }))
                    .orElseThrow())
        .toList();
  }

  @ParameterizedTest
  @EnumSource(DataMetric.class)
  void aMetricGivesUncorrelatedScoresAndClassicalLdaInAnyUnits(DataMetric metric) {
    Matrix graded = Samples.graded(x, 1e12);
    Model model = fit(graded, FitOptions.defaults().withDataMetric(metric));
    Matrix scores = model.transform(graded);
    Matrix covariance =
        metric == DataMetric.TOTAL
            ? Truth.covariance(scores, scores)
            : Truth.within(scores, labels);
    assertThat(covariance.minus(Matrix.identity(2)).norm()).isLessThan(1e-9);
    Matrix fresh = Samples.normal(400, 5, 2);
    assertThat(model.classify(Samples.graded(fresh, 1e12))).isEqualTo(textbook(x, fresh));
  }

  @Test
  void aPlainModelAppliesTheRuleToItsScores() {
    Model model = fit(x, FitOptions.defaults());
    Matrix fresh = Samples.normal(400, 5, 2);
    List<String> expected = textbook(model.transform(x), model.transform(fresh));
    assertThat(model.classify(fresh)).isEqualTo(expected).contains("a", "b", "c");
    List<String> streamed = new ArrayList<>();
    model.predict(Table.of(fresh)).forEach(batch -> streamed.addAll(batch.labels()));
    assertThat(streamed).isEqualTo(expected);
  }

  @ParameterizedTest
  @EnumSource(DataMetric.class)
  void aColumnThatGivesAClassAwayDecidesForIt(DataMetric metric) {
    Matrix telling =
        Matrix.of(ROWS, 6, (i, j) -> j < 5 ? x.get(i, j) : labels.get(i).equals("a") ? 1 : 0);
    Score score =
        Score.of(
            fit(telling, FitOptions.defaults().withDataMetric(metric)), Table.of(telling, labels));
    assertThat(score.confusion("a", "a")).isEqualTo(19);
    assertThat(score.confusion("b", "a") + score.confusion("c", "a")).isZero();
    assertThat(score.value()).isGreaterThan(0.8);
  }

  @Test
  void wideDataPredictsNewSamples() {
    Matrix all = Samples.clustered(90, 200, 3);
    Table train = Table.of(all.rows(0, 30), Samples.labels(30, 3));
    for (FitOptions options :
        List.of(FitOptions.defaults(), FitOptions.defaults().withDataMetric(DataMetric.TOTAL))) {
      assertThat(Olda.fit(ENGINE, train, options).model().classify(all.rows(30, 90)))
          .isEqualTo(Samples.labels(60, 3));
    }
  }

  @Test
  void scoresThatWasteAColumnGetAdvice() {
    Matrix quiet = Matrix.of(ROWS, 5, (i, j) -> x.get(i, j) * (j == 4 ? 1e-3 : 1));
    Table table = Table.of(quiet, labels);
    assertThat(Olda.fit(ENGINE, table, FitOptions.defaults()).notices())
        .singleElement()
        .asString()
        .contains("--metric total");
    assertThat(Olda.fit(ENGINE, table, FitOptions.defaults().withColumns(1)).notices()).isEmpty();
    assertThat(Olda.fit(ENGINE, Table.of(x, labels), FitOptions.defaults()).notices()).isEmpty();
  }

  @Test
  void olsrGivesTheClassWithTheHighestIndicator() {
    Matrix indicators = Matrix.of(ROWS, 3, (i, c) -> labels.get(i).charAt(0) - 'a' == c ? 1 : 0);
    Matrix noisy = indicators.plus(Samples.normal(ROWS, 3, 4).times(0.05));
    Model model = Olsr.fit(ENGINE, Table.of(noisy, labels), FitOptions.defaults()).model();
    assertThat(model.classify(noisy)).isEqualTo(labels);
  }

  @Test
  void aLabelThatTheModelLacksIsAnError() {
    Model model = fit(x, FitOptions.defaults());
    Score score = Score.of(model, Table.of(x.rows(0, 2), List.of(model.classify(x).get(0), "z")));
    assertThat(score.value()).isEqualTo(0.5);
    assertThat(score.notices()).singleElement().asString().contains("'z'");
  }

  @Test
  void onlyOldaTakesAMetricOfTheData() {
    FitOptions options = FitOptions.defaults().withDataMetric(DataMetric.TOTAL);
    assertThatThrownBy(() -> Olsr.fit(ENGINE, Table.of(x, labels), options))
        .hasMessageContaining("only olda");
    assertThatThrownBy(() -> Occa.fit(ENGINE, Table.of(x), Table.of(x), options))
        .hasMessageContaining("only olda");
  }
}
