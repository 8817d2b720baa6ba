package org.stiefel.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.stiefel.applications.Samples.ENGINE;
import static org.stiefel.applications.Samples.normal;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.stiefel.data.Table;
import org.stiefel.matrix.Matrix;
import org.stiefel.rows.NamedRows;

class UmdsTest {
  private static final FitOptions PLAIN = FitOptions.defaults();

  private final Matrix points = normal(25, 3, 1);
  private final Matrix d = distances(points);

  private static Matrix distances(Matrix x) {
    return Matrix.of(x.rows(), x.rows(), (i, j) -> x.rows(i, i + 1).minus(x.rows(j, j + 1)).norm());
  }

  private static Fit fit(FitOptions options, Matrix... distances) {
    return Umds.fit(ENGINE, Stream.of(distances).map(Table::of).toList(), options);
  }

  @Test
  void oneViewIsClassicalScaling() {
    Matrix centred = Truth.centred(points);
    double[] values = Truth.eigenvalues(centred.transposeTimes(centred));
    assertThat(fit(PLAIN, d).result().objective())
        .isCloseTo(values[0] * values[0] + values[1] * values[1], withinPercentage(1e-9));
    Fit whole = fit(PLAIN.withColumns(3), d);
    Matrix p = whole.result().point();
    Matrix positions = Matrix.of(25, 3, (i, j) -> p.get(i, j) * Math.sqrt(values[j]));
    assertThat(distances(positions).minus(d).norm()).isLessThan(1e-6);
    assertThat(whole.notices()).isEmpty();
  }

  @Test
  void standardizedViewsCountAlike() {
    Matrix other = distances(points.times(normal(3, 3, 2)).times(1e6));
    Fit fit = fit(PLAIN.withColumns(3).withStandardize(true), d, other);
    assertThat(fit.result().objective()).isCloseTo(2, within(1e-10));
  }

  @Test
  void meaninglessCoordinatesGetANotice() {
    assertThat(fit(PLAIN.withColumns(4), d).notices()).anyMatch(n -> n.contains("coordinate 4"));
    assertThat(fit(PLAIN.withColumns(6), d.map(v -> v * v)).notices())
        .anyMatch(notice -> notice.contains("not Euclidean"));
  }

  @Test
  void aTriangleOrACondensedVectorIsTheWholeSquare() {
    double[] pairs =
        IntStream.range(0, 25 * 25)
            .filter(e -> e / 25 < e % 25)
            .mapToDouble(e -> d.get(e / 25, e % 25))
            .toArray();
    Matrix upper = Matrix.of(25, 25, (i, j) -> i < j ? d.get(i, j) : 0);
    Matrix column = Matrix.ofRowMajor(pairs.length, 1, pairs);
    double whole = fit(PLAIN, d).result().objective();
    for (Matrix part : List.of(upper, upper.transpose(), column, column.transpose())) {
      assertThat(fit(PLAIN, part).result().objective()).isCloseTo(whole, withinPercentage(1e-9));
    }
    assertThatThrownBy(() -> fit(PLAIN, column.rows(1, pairs.length)))
        .hasMessageContaining("pairs");
  }

  /** The distances with rows and columns in these orders, and names that begin with a stem. */
  private Table named(String stem, IntUnaryOperator rows, IntUnaryOperator columns) {
    Matrix moved = Matrix.of(25, 25, (i, j) -> d.get(rows.applyAsInt(i), columns.applyAsInt(j)));
    return new NamedRows(stem, Table.of(names(stem, columns), moved), names(stem, rows));
  }

  private static List<String> names(String stem, IntUnaryOperator order) {
    return IntStream.range(0, 25).map(order).mapToObj(i -> stem + i).toList();
  }

  @Test
  void samplesAreMatchedByName() {
    Table plain = named("s", i -> i, j -> j);
    Table moved = named("s", i -> 7 * i % 25, j -> 24 - j);
    Fit fit = Umds.fit(ENGINE, List.of(plain, moved), PLAIN);
    assertThat(fit.result().objective())
        .isCloseTo(2 * fit(PLAIN, d).result().objective(), withinPercentage(1e-9));
    assertThat(fit.model().views().get(0).columns()).isEqualTo(plain.columns());
    assertThat(fit.notices()).hasSize(2).allMatch(notice -> notice.contains("matched by name"));
    assertThatThrownBy(() -> Umds.fit(ENGINE, List.of(plain, named("t", i -> i, j -> j)), PLAIN))
        .hasMessageContainingAll("'s0'", "'t0'");
  }

  @Test
  void whatIsNoMatrixOfDistancesIsRefused() {
    assertThatThrownBy(() -> fit(PLAIN, points)).hasMessageContaining("square");
    assertThatThrownBy(() -> fit(PLAIN, d.times(-1))).hasMessageContaining("negative");
    assertThatThrownBy(() -> fit(PLAIN, d.times(0))).hasMessageContaining("largest distance is 0");
    assertThatThrownBy(() -> fit(PLAIN, d.map(v -> Math.exp(-v))))
        .hasMessageContaining("similarities");
    assertThatThrownBy(() -> fit(PLAIN, Matrix.of(25, 25, (i, j) -> (i < j ? 2 : 1) * d.get(i, j))))
        .hasMessageContaining("row 2, column 1");
    assertThatThrownBy(() -> fit(PLAIN, d, distances(normal(9, 2, 1))))
        .hasMessageContaining("same samples");
    assertThatThrownBy(() -> fit(PLAIN.withColumns(25), d)).hasMessageContaining("at most 24");
  }
}
