package org.stiefel.spark;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.feature.IndexToString;
import org.apache.spark.ml.feature.StringIndexer;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.InvalidInputException;
import org.stiefel.matrix.Matrix;

/** The scalar column of predicted labels, and Spark's tools that read it. */
class PredictionTest {
  @TempDir Path folder;

  private final Dataset<Row> digits = Digits.frame(LocalSpark.SESSION, 2, true);

  /** Neither the value nor the order of these labels is that of their positions. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "int(7 - 3 * label); double; string(int(guess))",
        "label > 6; double; string(boolean(guess))",
        "concat('d', 9 - label); string; guess",
        "string(int(label)); string; guess"
      })
  void classesAreThoseOfTheFittedModel(String label, String type, String asName) {
    Dataset<Row> rows = digits.withColumn("label", expr(label));
    List<OrthogonalEstimator<?, ?>> estimators =
        List.of(
            new OrthogonalLda().setPredictedLabelCol("guess"),
            new OrthogonalLeastSquares().setK(2).setPredictedLabelCol("guess"));
    for (OrthogonalEstimator<?, ?> estimator : estimators) {
      OrthogonalModel<?> model = estimator.fit(rows);
      Dataset<Row> unlabelled = rows.select("features");
      Dataset<Row> scored = model.transform(unlabelled);
      assertThat(scored.schema()).isEqualTo(model.transformSchema(unlabelled.schema()));
      assertThat(scored.schema().apply("guess"))
          .isEqualTo(estimator.transformSchema(rows.schema()).apply("guess"))
          .matches(field -> field.dataType().simpleString().equals(type));
      assertThat(strings(scored, asName)).isEqualTo(model.fitted().classify(Digits.PIXELS));
    }
  }

  @Test
  void theNamesOfAStringIndexerSurviveSaving() throws IOException {
    Dataset<Row> named = digits.selectExpr("features", "concat('digit ', label) as name");
    PipelineStage[] stages = {
      new StringIndexer().setInputCol("name").setOutputCol("label"),
      new OrthogonalLda().setMetric("within").setPredictedLabelCol("prediction"),
      new IndexToString().setInputCol("prediction").setOutputCol("guess")
    };
    String path = folder.resolve("model").toString();
    new Pipeline().setStages(stages).fit(named).save(path);
    PipelineModel loaded = PipelineModel.load(path);
    List<String> truth = strings(named, "name");
    List<String> guesses = strings(loaded.transform(named.drop("name")), "guess");
    long right =
        IntStream.range(0, truth.size()).filter(i -> truth.get(i).equals(guesses.get(i))).count();
    assertThat((double) right / truth.size())
        .isGreaterThan(0.96)
        .isEqualTo(accuracy().evaluate(loaded.transform(named)));
  }

  @Test
  void crossValidationPrefersTheTotalMetricOnDigits() {
    OrthogonalLda lda = new OrthogonalLda().setPredictedLabelCol("prediction");
    ParamMap[] grid = {
      new ParamMap().put(lda.metric(), "identity"), new ParamMap().put(lda.metric(), "total")
    };
    CrossValidatorModel tuned =
        new CrossValidator()
            .setEstimator(lda)
            .setEstimatorParamMaps(grid)
            .setEvaluator(accuracy())
            .setParallelism(2)
            .setSeed(1)
            .fit(digits);
    assertThat(tuned.avgMetrics()[0]).isBetween(0.7, 0.92);
    assertThat(tuned.avgMetrics()[1]).isGreaterThan(0.94);
    assertThat(((OrthogonalLdaModel) tuned.bestModel()).getMetric()).isEqualTo("total");
  }

  /** The target is a linear function whose weights have norm 1, so it can be met exactly. */
  @ParameterizedTest
  @ValueSource(strings = {"moments", "operator"})
  void aNumberIsATargetOnRequest(String route) {
    Matrix x = Digits.PIXELS.rows(0, 50).columns(19, 22);
    Matrix y = x.times(Matrix.ofRowMajor(3, 1, 0.6, 0, -0.8)).map(value -> value + 5);
    Dataset<Row> rows =
        LocalSpark.frame(
            DataTypes.DoubleType,
            IntStream.range(0, x.rows())
                .mapToObj(i -> RowFactory.create(Digits.row(x, i, true), y.get(i, 0)))
                .toList());
    OrthogonalLeastSquaresModel model =
        new OrthogonalLeastSquares()
            .setRoute(route)
            .setNumericTarget(true)
            .setPredictedLabelCol("guess")
            .fit(rows);
    Dataset<Row> scored = model.transform(rows);
    assertThat(new RegressionEvaluator().setPredictionCol("guess").evaluate(scored))
        .isLessThan(1e-6);
    assertThat(scored.first().<Double>getAs("guess"))
        .isCloseTo(model.fitted().predict(x).get(0, 0), within(1e-12));
    assertThat(Agreement.difference(LocalSpark.collect(scored, "prediction"), y)).isLessThan(1e-6);
    assertThat(model.fitted().regression().orElseThrow().targets()).containsExactly("label");
  }

  @Test
  void severalTargetsHaveNoScalar() {
    OrthogonalLeastSquares estimator = new OrthogonalLeastSquares().setLabelCol("middle");
    OrthogonalLeastSquaresModel model = estimator.fit(digits).setPredictedLabelCol("guess");
    String message = "column 'guess' is scalar, but there are 8 targets";
    assertThatThrownBy(() -> model.transform(digits)).hasMessageStartingWith(message);
    assertThatThrownBy(() -> estimator.setPredictedLabelCol("guess").fit(digits))
        .hasMessageStartingWith(message);
  }

  @ParameterizedTest
  @CsvSource({"top,top", "Label,label", "scores,scores", "prediction,prediction"})
  void noColumnIsReplaced(String name, String taken) {
    assertThatThrownBy(() -> new OrthogonalLeastSquares().setPredictedLabelCol(name).fit(digits))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageStartingWith("column '" + taken + "' exists already");
  }

  @Test
  void aSampleWhoseEvidenceOverflowsGetsNoClass() {
    OrthogonalLdaModel model = new OrthogonalLda().setPredictedLabelCol("guess").fit(digits);
    Row far = RowFactory.create(Vectors.sparse(64, new int[] {56}, new double[] {1e308}), 0.0);
    Dataset<Row> scored = model.transform(LocalSpark.frame(DataTypes.DoubleType, List.of(far)));
    assertThatThrownBy(scored::collectAsList).rootCause().hasMessageContaining("check its units");
  }

  private static MulticlassClassificationEvaluator accuracy() {
    return new MulticlassClassificationEvaluator().setMetricName("accuracy");
  }

  private static List<String> strings(Dataset<Row> rows, String expression) {
    return rows.selectExpr(expression).as(Encoders.STRING()).collectAsList();
  }
}
