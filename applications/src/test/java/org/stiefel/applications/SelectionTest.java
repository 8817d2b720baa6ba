package org.stiefel.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.stiefel.applications.Samples.ENGINE;
import static org.stiefel.applications.Samples.labels;
import static org.stiefel.applications.Samples.normal;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.Status;
import org.stiefel.data.Table;
import org.stiefel.matrix.Matrix;

/** The row penalty of olda and olsr, on samples in which only some columns matter. */
class SelectionTest {
  private static final FitOptions DEFAULTS = FitOptions.defaults();

  /** Three classes that differ only in the columns 4 to 6. */
  private static Table classes(int rows, int columns) {
    Matrix noise = normal(rows, columns, 3);
    List<String> labels = labels(rows, 3);
    List<String> names = labels.stream().distinct().toList();
    return Table.of(
        Matrix.of(
            rows,
            columns,
            (i, j) -> noise.get(i, j) + (j - 3 == names.indexOf(labels.get(i)) ? 5 : 0)),
        labels);
  }

  private static Matrix centred(Matrix x) {
    Matrix ones = Matrix.of(x.rows(), 1, (i, j) -> 1);
    return x.minus(ones.times(ones.transposeTimes(x)).times(1.0 / x.rows()));
  }

  private static double rowLengths(Matrix p) {
    return IntStream.range(0, p.rows()).mapToDouble(i -> p.rows(i, i + 1).norm()).sum();
  }

  @ParameterizedTest
  @CsvSource({"300, 12", "90, 150", "90, 400"})
  void oldaKeepsThePlantedColumnsOfTallAndWideTables(int rows, int columns) {
    Table table = classes(rows, columns);
    Fit fit = Olda.fit(ENGINE, table, DEFAULTS.withRidge(1).withRowPenalty(2).withFolds(3));
    assertThat(fit.result().status()).isEqualTo(Status.CONVERGED);
    assertThat(fit.keptColumns()).hasValue(List.of("4", "5", "6"));
    assertThat(fit.validation().orElseThrow().value()).isGreaterThan(0.95);

    Matrix x = centred(table.toMatrix());
    List<String> labels = labels(rows, 3);
    Matrix means =
        Matrix.of(rows, rows, (i, j) -> labels.get(i).equals(labels.get(j)) ? 3.0 / rows : 0)
            .times(x);
    Matrix p = fit.result().point();
    double within =
        Math.pow(x.minus(means).times(p).norm(), 2)
            + 2 * Math.pow(x.minus(means).norm(), 2) / columns;
    assertThat(fit.result().objective())
        .isCloseTo(
            Math.pow(means.times(p).norm(), 2) / within - 2 * rowLengths(p),
            withinPercentage(1e-8));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void olsrKeepsThePlantedColumnsForAnyK(int k) {
    Matrix x = normal(400, 20, 1);
    Matrix truth = Matrix.of(20, 3, (i, j) -> i / 2 == j + 2 ? Math.sqrt(0.5) : 0);
    Matrix y =
        x.times(truth)
            .times(Matrix.of(3, 3, (i, j) -> i == j && i < k ? 1 : 0))
            .plus(normal(400, 3, 2).times(0.05));
    Fit fit =
        Olsr.fit(ENGINE, Table.of(x), Table.of(y), DEFAULTS.withColumns(k).withRowPenalty(0.1));
    assertThat(fit.result().status()).isEqualTo(Status.CONVERGED);
    assertThat(fit.keptColumns())
        .hasValue(List.of("5", "6", "7", "8", "9", "10").subList(0, 2 * k));
    double squares = Math.pow(fit.model().predict(x).minus(y).norm(), 2);
    assertThat(fit.result().objective())
        .isCloseTo(squares + 400 * 0.1 * rowLengths(fit.result().point()), withinPercentage(1e-8));
  }

  @Test
  void noScoreIsSpentOnColumnsThatRepeatOthers() {
    Matrix x = classes(300, 8).toMatrix();
    Matrix repeated =
        Matrix.of(300, 10, (i, j) -> j < 8 ? x.get(i, j) : j == 8 ? x.get(i, 3) : 1 - x.get(i, 0));
    FitOptions options = DEFAULTS.withRowPenalty(1);
    Fit fit = Olda.fit(ENGINE, Table.of(repeated, labels(300, 3)), options);
    assertThat(fit.keptColumns().orElseThrow()).hasSize(3);
    assertThat(fit.notices()).anyMatch(notice -> notice.contains("follow linearly"));
    assertThat(fit.result().objective())
        .isCloseTo(
            Olda.fit(ENGINE, classes(300, 8), options).result().objective(),
            withinPercentage(1e-5));
  }

  @Test
  void withoutAPenaltyNothingIsSelectedAndASmallOneIsRemarkedOn() {
    Table table = classes(300, 8);
    assertThat(Olda.fit(ENGINE, table, DEFAULTS).keptColumns()).isEmpty();
    assertThat(Olda.fit(ENGINE, table, DEFAULTS.withRowPenalty(1e-3)).notices())
        .anyMatch(notice -> notice.contains("dropped no column"));
  }

  @Test
  void whatIsNotSupportedIsRefused() {
    FitOptions selecting = DEFAULTS.withRowPenalty(1);
    Table x = Table.of(normal(20, 3, 1));
    assertThatThrownBy(() -> Occa.fit(ENGINE, x, x, selecting))
        .hasMessageContaining("olda and olsr");
    assertThatThrownBy(() -> DEFAULTS.withRowPenalty(-1)).hasMessageContaining("at least 0");
    assertThatThrownBy(
            () ->
                Olda.fit(
                    ENGINE, classes(30, 50), selecting.withDataMetric(FitOptions.DataMetric.TOTAL)))
        .hasMessageContaining("--metric within");
  }
}
