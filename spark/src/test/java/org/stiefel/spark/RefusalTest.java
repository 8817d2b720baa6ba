package org.stiefel.spark;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.InvalidInputException;

/** Bad data is refused on the driver, by a message with the column and the cause. */
class RefusalTest {
  private static final Vector SOUND = Vectors.dense(1, 2);

  @ParameterizedTest
  @ValueSource(strings = {"moments", "operator"})
  void badRows(String route) {
    OrthogonalLda lda = new OrthogonalLda().setRoute(route);
    assertRefused(lda, endingWith(null, 1.0), "column 'features' has a null");
    assertRefused(
        lda, endingWith(Vectors.dense(1, Double.NaN), 1.0), "column 'features' has NaN at index 1");
    assertRefused(
        lda,
        endingWith(Vectors.sparse(2, new int[] {1}, new double[] {Double.POSITIVE_INFINITY}), 1.0),
        "column 'features' has Infinity at index 1");
    assertRefused(
        lda,
        endingWith(Vectors.zeros(3), 1.0),
        "column 'features' has a vector of size 3 where 2 is expected");
    assertRefused(lda, endingWith(SOUND, null), "column 'label' has a null");
    assertRefused(lda, endingWith(SOUND, Double.NaN), "column 'label' has NaN");
    assertRefused(lda, endingWith(SOUND, 0.5), "column 'label' has 0.5, but classes must be whole");
    assertRefused(lda, endingWith(SOUND, 0.0), "column 'label' has a single class, '0'");
  }

  @Test
  void badSecondView() {
    Dataset<Row> rows =
        LocalSpark.frame(
            SQLDataTypes.VectorType(),
            List.of(RowFactory.create(SOUND, SOUND), RowFactory.create(SOUND, Vectors.zeros(1))));
    assertRefused(new OrthogonalCca(), rows, "column 'label' has a vector of size 1");
  }

  @Test
  void identifiersForClasses() {
    List<Row> rows = IntStream.range(0, 21_000).mapToObj(i -> RowFactory.create(SOUND, i)).toList();
    assertRefused(
        new OrthogonalLda(),
        LocalSpark.frame(DataTypes.IntegerType, rows),
        "column 'label' has over 10000 classes");
  }

  @Test
  void badColumns() {
    Dataset<Row> rows = endingWith(SOUND, 1.0);
    assertRefused(new OrthogonalLda(), rows.limit(0), "column 'features' has no rows");
    assertRefused(new OrthogonalLda().setLabelCol("kind"), rows, "column 'kind' is missing");
    assertRefused(
        new OrthogonalLda().setLabelCol("features"), rows, "column 'features' has the type vector");
    assertRefused(new OrthogonalLda().setOutputCol("label"), rows, "column 'label' exists already");
    assertRefused(new OrthogonalCca(), rows, "column 'label' has the type double");
  }

  @Test
  void badNestedColumns() {
    Dataset<Row> rows =
        endingWith(SOUND, 1.0).selectExpr("if(label = 0, struct(features), null) as a", "label");
    OrthogonalLda lda = new OrthogonalLda();
    assertRefused(
        lda.setFeaturesCol("a.x"), rows, "column 'a.x' is missing; column 'a' has features");
    assertRefused(
        lda.setFeaturesCol("label.x"), rows, "column 'label.x' is missing; the data has a");
    assertRefused(lda.setFeaturesCol("a.features"), rows, "column 'a.features' has a null");
  }

  @Test
  void badTargets() {
    OrthogonalLeastSquares regression = new OrthogonalLeastSquares().setNumericTarget(true);
    assertRefused(regression, endingWith(SOUND, null), "column 'label' has a null");
    assertRefused(regression, endingWith(SOUND, Double.NaN), "column 'label' has NaN");
    assertRefused(
        regression,
        endingWith(SOUND, 1.0).selectExpr("features", "string(label) as label"),
        "column 'label' has the type string, but a target must be a number");
  }

  @Test
  void badParams() {
    OrthogonalLda lda = new OrthogonalLda();
    assertThatThrownBy(() -> lda.setK(0)).hasMessageContaining("k given invalid value 0");
    assertThatThrownBy(() -> lda.setRidge(Double.NaN)).hasMessageContaining("ridge given invalid");
    assertThatThrownBy(() -> lda.setRoute("fast")).hasMessageContaining("route given invalid");
    assertRefused(lda.setK(3), endingWith(SOUND, 1.0), "k is 3, but column 'features' has only 2");
  }

  @Test
  void badRowsToTransform() {
    OrthogonalLdaModel model = new OrthogonalLda().fit(endingWith(SOUND, 1.0));
    assertThatThrownBy(() -> model.transform(endingWith(Vectors.zeros(3), 1.0)).collectAsList())
        .rootCause()
        .hasMessageStartingWith("column 'features' has a vector of size 3");
  }

  /** Three sound samples of the class 0, then this one. */
  private static Dataset<Row> endingWith(@Nullable Vector features, @Nullable Double label) {
    return LocalSpark.frame(
        DataTypes.DoubleType,
        List.of(
            RowFactory.create(Vectors.dense(0, 1), 0.0),
            RowFactory.create(Vectors.dense(3, 5), 0.0),
            RowFactory.create(Vectors.dense(4, 1), 0.0),
            RowFactory.create(features, label)));
  }

  private static void assertRefused(
      OrthogonalEstimator<?, ?> estimator, Dataset<Row> rows, String message) {
    assertThatThrownBy(() -> estimator.fit(rows))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageStartingWith(message);
  }
}
