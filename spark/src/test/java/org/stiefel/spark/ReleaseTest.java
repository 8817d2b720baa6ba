package org.stiefel.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.stiefel.InvalidInputException;
import org.stiefel.matrix.Matrix;

/** What release 0.1.0 saved, and programs that were written for it. */
class ReleaseTest {
  private static final String FOLDER = "src/test/resources/release/";
  private static final List<String> OUTPUTS = List.of("scores", "x", "y", "z", "prediction");

  private final Dataset<Row> expected = transformed();
  private final Dataset<Row> rows = expected.select("features", "label", "other");

  @Test
  void aSavedModelTransformsAsItDid() {
    Dataset<Row> actual = PipelineModel.load(FOLDER + "model").transform(rows);
    assertThat(actual.columns()).containsExactly(expected.columns());
    for (String column : OUTPUTS) {
      assertThat(difference(actual, column)).isLessThan(1e-14);
    }
  }

  @Test
  void aSavedPipelineFitsAsItDid() {
    Dataset<Row> actual = Pipeline.load(FOLDER + "pipeline").fit(rows).transform(rows);
    assertThat(actual.columns()).containsExactly(expected.columns());
    assertThat(difference(actual, "scores")).isLessThan(1e-6);
    assertThat(difference(actual, "prediction")).isLessThan(1e-6);
  }

  @Test
  void itsLdaSaysWhyItCannotPredict() {
    OrthogonalLdaModel lda = OrthogonalLdaModel.load(FOLDER + "model/stages/0_lda");
    assertThat(lda.getRidge()).isEqualTo(0.01);
    assertThat(lda.getMetric()).isEqualTo("identity");
    assertThatThrownBy(() -> lda.setPredictedLabelCol("guess").transform(rows))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("column 'guess'", "release 0.1.0", "fit it again");
  }

  @Test
  void itsLeastSquaresPredictsAlsoWhenSavedAgain(@TempDir Path folder) throws IOException {
    String path = folder.resolve("again").toString();
    OrthogonalLeastSquaresModel.load(FOLDER + "model/stages/2_ls")
        .setPredictedLabelCol("guess")
        .save(path);
    OrthogonalLeastSquaresModel model = OrthogonalLeastSquaresModel.load(path);
    assertThat(model.getNumericTarget()).isFalse();
    assertThat(model.transform(rows).select("guess").as(Encoders.STRING()).collectAsList())
        .isEqualTo(model.fitted().classify(LocalSpark.collect(rows, "features")));
  }

  @Test
  void itsClassesAreNumbersOnlyIfAllCanBe() {
    assertThat(LabelType.guessedFrom(List.of("0", "10", "-1")).cell("-1")).isEqualTo(-1.0);
    assertThat(LabelType.guessedFrom(List.of("false", "true")).cell("true")).isEqualTo(1.0);
    assertThat(LabelType.guessedFrom(List.of("1", "01")).cell("1")).isEqualTo("1");
  }

  @Test
  void ldaLeavesThePredictionToALaterStage() {
    Dataset<Row> digits = Digits.frame(LocalSpark.SESSION, 2, false).filter("label < 2");
    PipelineStage[] stages = {
      new OrthogonalLda(), new LogisticRegression().setFeaturesCol("scores").setMaxIter(3)
    };
    Dataset<Row> scored = new Pipeline().setStages(stages).fit(digits).transform(digits);
    assertThat(new MulticlassClassificationEvaluator().evaluate(scored)).isGreaterThan(0.99);
  }

  private double difference(Dataset<Row> actual, String column) {
    Matrix truth = LocalSpark.collect(expected, column);
    return Agreement.difference(LocalSpark.collect(actual, column), truth);
  }

  private static Dataset<Row> transformed() {
    StructType schema =
        new StructType()
            .add("features", SQLDataTypes.VectorType())
            .add("label", "string")
            .add("other", SQLDataTypes.VectorType());
    for (String column : OUTPUTS) {
      schema = schema.add(column, SQLDataTypes.VectorType());
    }
    return LocalSpark.SESSION.read().schema(schema).json(FOLDER + "transformed.json");
  }
}
