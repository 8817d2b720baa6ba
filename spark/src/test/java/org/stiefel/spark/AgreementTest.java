package org.stiefel.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.Status;
import org.stiefel.applications.Fit;
import org.stiefel.applications.Occa;
import org.stiefel.applications.Olda;
import org.stiefel.applications.Olsr;
import org.stiefel.data.Table;
import org.stiefel.engine.Stiefel;
import org.stiefel.matrix.Matrix;

/** Both routes give the model of one machine, however the rows are laid out. */
class AgreementTest {
  private static final Stiefel STIEFEL = Stiefel.load();
  private static final AtomicInteger FAILURES = new AtomicInteger();

  @ParameterizedTest
  @CsvSource({
    "moments,1,false",
    "moments,7,true",
    "moments,40,false",
    "operator,1,false",
    "operator,3,true"
  })
  void discriminants(String route, int partitions, boolean sparse) {
    assertAgrees(
        new OrthogonalLda().setRoute(route),
        Digits.frame(LocalSpark.SESSION, partitions, sparse),
        Olda.fit(STIEFEL, Digits.table(), Agreement.OPTIONS));
  }

  @ParameterizedTest
  @ValueSource(strings = {"moments", "operator"})
  void emptyPartitionsAndPartitionsOfFewClasses(String route) {
    Dataset<Row> digits = digits();
    Dataset<Row> none = digits.filter("label > 9");
    assertDiscriminants(
        route,
        none.union(digits.filter("label = 4")).union(none).union(digits.filter("label <> 4")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"moments", "operator"})
  void tasksThatFailHalfwayCountTheirRowsOnce(String route) {
    FAILURES.set(0);
    Dataset<Row> digits = digits();
    AtomicInteger rowsOfTask = new AtomicInteger();
    JavaRDD<Row> failing =
        digits
            .javaRDD()
            .map(
                row -> {
                  if (rowsOfTask.incrementAndGet() == 800
                      && TaskContext.get().attemptNumber() == 0) {
                    FAILURES.incrementAndGet();
                    throw new IOException("injected");
                  }
                  return row;
                });
    assertDiscriminants(route, LocalSpark.SESSION.createDataFrame(failing, digits.schema()));
    int passesOverTheSource = route.equals("moments") ? 1 : 2;
    assertThat(FAILURES).hasValue(2 * passesOverTheSource);
  }

  @ParameterizedTest
  @ValueSource(strings = {"moments", "operator"})
  void ridgeAndStandardizing(String route) {
    assertAgrees(
        new OrthogonalLda().setRoute(route).setK(3).setRidge(2).setStandardize(true),
        digits(),
        Olda.fit(
            STIEFEL,
            Digits.table(),
            Agreement.OPTIONS.withColumns(3).withRidge(2).withStandardize(true)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"moments", "operator"})
  void aLargeOffsetCostsFewDigits(String route) {
    Matrix far = Digits.PIXELS.map(pixel -> pixel + 1e5);
    List<Row> rows =
        IntStream.range(0, far.rows())
            .mapToObj(i -> RowFactory.create(Digits.row(far, i, true), Digits.LABELS.get(i)))
            .toList();
    assertAgrees(
        new OrthogonalLda().setRoute(route).setRidge(2),
        LocalSpark.frame(DataTypes.StringType, rows),
        Olda.fit(STIEFEL, Table.of(far, Digits.LABELS), Agreement.OPTIONS.withRidge(2)));
  }

  @ParameterizedTest
  @CsvSource({
    "moments,false,top,middle",
    "moments,true,middle,top",
    "operator,true,top,middle",
    "operator,false,middle,top"
  })
  void correlation(String route, boolean sparse, String x, String y) {
    Map<String, Table> tables =
        Map.of("top", Table.of(Digits.TOP), "middle", Table.of(Digits.MIDDLE));
    assertAgrees(
        new OrthogonalCca().setRoute(route).setFeaturesCol(x).setLabelCol(y),
        Digits.frame(LocalSpark.SESSION, 3, sparse),
        Occa.fit(STIEFEL, tables.get(x), tables.get(y), Agreement.OPTIONS));
  }

  @ParameterizedTest
  @CsvSource({"moments,10", "moments,3", "operator,10", "operator,3"})
  void leastSquaresOfClasses(String route, int k) {
    assertAgrees(
        new OrthogonalLeastSquares().setRoute(route).setK(k),
        digits(),
        Olsr.fit(STIEFEL, Digits.table(), Agreement.OPTIONS.withColumns(k)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"moments", "operator"})
  void leastSquaresOfTargets(String route) {
    assertAgrees(
        new OrthogonalLeastSquares()
            .setRoute(route)
            .setFeaturesCol("top")
            .setLabelCol("middle")
            .setK(4),
        digits(),
        Olsr.fit(
            STIEFEL,
            Table.of(Digits.TOP),
            Table.of(Digits.MIDDLE),
            Agreement.OPTIONS.withColumns(4)));
  }

  private static Dataset<Row> digits() {
    return Digits.frame(LocalSpark.SESSION, 2, false);
  }

  /** A large ridge makes for few steps, and so few jobs. */
  private static void assertDiscriminants(String route, Dataset<Row> digits) {
    assertAgrees(
        new OrthogonalLda().setRoute(route).setRidge(10),
        digits,
        Olda.fit(STIEFEL, Digits.table(), Agreement.OPTIONS.withRidge(10)));
  }

  private static void assertAgrees(
      OrthogonalEstimator<?, ?> estimator, Dataset<Row> rows, Fit expected) {
    OrthogonalModel<?> model = estimator.setTol(Agreement.TOLERANCE).fit(rows);
    assertThat(model.result().orElseThrow().status()).isEqualTo(Status.CONVERGED);
    assertThat(Agreement.difference(model.fitted(), expected.model())).isLessThan(1e-8);
    assertThat(model.fitted().classes()).isEqualTo(expected.model().classes());
    assertThat(LocalSpark.SESSION.sparkContext().getPersistentRDDs().size()).isZero();
  }
}
