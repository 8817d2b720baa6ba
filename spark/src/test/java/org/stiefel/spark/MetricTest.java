package org.stiefel.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.InvalidInputException;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.applications.FitOptions;
import org.stiefel.applications.FitOptions.DataMetric;
import org.stiefel.applications.Occa;
import org.stiefel.applications.Olda;
import org.stiefel.applications.Olsr;
import org.stiefel.data.Model;
import org.stiefel.data.Table;
import org.stiefel.engine.Stiefel;
import org.stiefel.matrix.Matrix;

/** LDA's metrics and dependent columns, against the engine's fits on one machine. */
class MetricTest {
  private static final Stiefel STIEFEL = Stiefel.load();
  private static final int CLASSES = 4;

  @ParameterizedTest
  @CsvSource({
    "moments,total,3,0",
    "moments,within,2,0.1",
    "operator,total,3,0",
    "operator,total,2,0.5",
    "operator,total,4,0.5",
    "operator,within,1,0",
    "operator,within,3,0.1"
  })
  void bothRoutesGiveTheLoadingsOfOneMachine(String route, String metric, int k, double ridge) {
    Matrix x = clusters(200, 20);
    OrthogonalLdaModel model = lda(route, metric).setK(k).setRidge(ridge).fit(frame(x));
    Model expected = fit(x, options(metric).withColumns(k).withRidge(ridge));
    assertThat(model.result().orElseThrow().status()).isEqualTo(Status.CONVERGED);
    assertThat(Agreement.difference(model.fitted(), expected)).isLessThan(1e-8);
    assertThat(Agreement.difference(model.fitted().transform(x), expected.transform(x)))
        .isLessThan(1e-7);
    assertThat(model.fitted().classify(x)).isEqualTo(expected.classify(x));
  }

  /** Wider than the engine would form, with a singular total covariance and the automatic ridge. */
  @ParameterizedTest
  @ValueSource(strings = {"total", "within"})
  void wideSamplesTakeAJobAStep(String metric) {
    Matrix x = clusters(40, 450);
    Dataset<Row> rows = frame(x);
    int before = jobs();
    OrthogonalLdaModel model = lda("operator", metric).setTol(1e-8).fit(rows);
    int jobs = jobs() - before;
    Result result = model.result().orElseThrow();
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(jobs).isLessThanOrEqualTo(result.iterations() + 6).isLessThan(30);
    assertThat(Agreement.difference(model.fitted(), fit(x, options(metric).withRidge(1e-3))))
        .isLessThan(1e-6);
  }

  @Test
  void theOperatorRouteEndsAtItsLimits() {
    Dataset<Row> rows = frame(clusters(200, 20));
    Result cut = lda("operator", "total").setMaxIter(2).fit(rows).result().orElseThrow();
    assertThat(cut.status()).isEqualTo(Status.MAX_ITERATIONS);
    assertThat(cut.iterations()).isEqualTo(2);
    Result exact = lda("operator", "total").setTol(0).fit(rows).result().orElseThrow();
    assertThat(exact.status()).isEqualTo(Status.CONVERGED);
    assertThat(exact.objective()).isGreaterThan(cut.objective());
  }

  @ParameterizedTest
  @ValueSource(strings = {"identity", "total", "within"})
  void dependentColumnsAreSetAsideOnTheMomentsRoute(String metric) {
    Matrix x = dependent();
    OrthogonalLdaModel model = lda("moments", metric).fit(frame(x));
    assertThat(Agreement.difference(model.fitted(), fit(x, options(metric)))).isLessThan(1e-8);
    assertThat(model.fitted().ridge()).isZero();
    assertThat(model.result().orElseThrow().notices())
        .anyMatch(notice -> notice.contains("2 directions in which the samples do not vary"));
  }

  @Test
  void dependentColumnsInTheOtherEstimators() {
    Matrix x = dependent();
    Matrix y = clusters(200, 7).columns(0, 3);
    Dataset<Row> pairs =
        LocalSpark.frame(
            SQLDataTypes.VectorType(),
            IntStream.range(0, x.rows())
                .mapToObj(i -> RowFactory.create(Digits.row(x, i, true), Digits.row(y, i, false)))
                .toList());
    assertThat(
            Agreement.difference(
                new OrthogonalCca().setTol(Agreement.TOLERANCE).fit(pairs).fitted(),
                Occa.fit(STIEFEL, Table.of(x), Table.of(y), Agreement.OPTIONS).model()))
        .isLessThan(1e-8);
    // Least squares keeps those directions, so its loadings are not unique.
    assertThat(
            Agreement.difference(
                new OrthogonalLeastSquares()
                    .setTol(Agreement.TOLERANCE)
                    .fit(pairs)
                    .fitted()
                    .predict(x),
                Olsr.fit(STIEFEL, Table.of(x), Table.of(y), Agreement.OPTIONS).model().predict(x)))
        .isLessThan(1e-8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"total", "within"})
  void dependentColumnsChangeNoScoreOnTheOperatorRoute(String metric) {
    Matrix x = dependent();
    Matrix actual = lda("operator", metric).fit(frame(x)).fitted().transform(x);
    Matrix expected = fit(x, options(metric)).transform(x);
    assertThat(
            Agreement.difference(
                actual.times(actual.transpose()), expected.times(expected.transpose())))
        .isLessThan(1e-8);
  }

  @Test
  void theOperatorRouteRefusesWhatHasNoSolution() {
    Matrix free = clusters(200, 4);
    Matrix telling =
        Matrix.of(200, 5, (i, j) -> j < 4 ? free.get(i, j) : free.get(i, 0) + i % CLASSES);
    assertThatThrownBy(() -> lda("operator", "within").fit(frame(telling)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("column 'features'", "no maximum", "ridge");
    assertThatThrownBy(() -> lda("operator", "total").setK(9).fit(frame(dependent())))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("fewer independent directions; lower k");
  }

  @Test
  void messagesNameParams() {
    Result plain =
        new OrthogonalLda().fit(Digits.frame(LocalSpark.SESSION, 2, false)).result().orElseThrow();
    assertThat(plain.notices()).anyMatch(notice -> notice.endsWith("use the param metric=total"));
    assertThatThrownBy(() -> new OrthogonalLda().setRidge(0).fit(frame(clusters(12, 20))))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageEndingWith("give the param ridge=0.001, or leave the param ridge out");
    assertThatThrownBy(() -> new OrthogonalLda().setMetric("between"))
        .hasMessageContaining("metric given invalid value");
  }

  private static int jobs() {
    return LocalSpark.SESSION.sparkContext().dagScheduler().numTotalJobs();
  }

  /** Noise, with the classes apart by a different distance in each feature. */
  private static Matrix clusters(int rows, int columns) {
    Random random = new Random(columns);
    Matrix means = Matrix.of(CLASSES, columns, (c, j) -> random.nextGaussian());
    return Matrix.of(rows, columns, (i, j) -> means.get(i % CLASSES, j) + random.nextGaussian());
  }

  /** Six free columns, the sum of two of them, and a full set of three one-hot columns. */
  private static Matrix dependent() {
    Matrix free = clusters(200, 6);
    return Matrix.of(
        free.rows(),
        10,
        (i, j) ->
            j < 6
                ? free.get(i, j)
                : j == 6 ? free.get(i, 0) + free.get(i, 1) : i % 3 == j - 7 ? 1 : 0);
  }

  private static List<String> labels(Matrix x) {
    return IntStream.range(0, x.rows()).mapToObj(i -> "class " + (i % CLASSES)).toList();
  }

  private static Dataset<Row> frame(Matrix x) {
    List<String> labels = labels(x);
    return LocalSpark.frame(
        DataTypes.StringType,
        IntStream.range(0, x.rows())
            .mapToObj(i -> RowFactory.create(Digits.row(x, i, false), labels.get(i)))
            .toList());
  }

  private static OrthogonalLda lda(String route, String metric) {
    return new OrthogonalLda().setRoute(route).setMetric(metric).setTol(Agreement.TOLERANCE);
  }

  private static FitOptions options(String metric) {
    return metric.equals("identity")
        ? Agreement.OPTIONS
        : Agreement.OPTIONS.withDataMetric(DataMetric.valueOf(metric.toUpperCase(Locale.ROOT)));
  }

  private static Model fit(Matrix x, FitOptions options) {
    return Olda.fit(STIEFEL, Table.of(x, labels(x)), options).model();
  }
}
