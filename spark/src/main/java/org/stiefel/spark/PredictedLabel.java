package org.stiefel.spark;

import static org.apache.spark.sql.functions.udf;

import java.io.Serial;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.stiefel.data.Classifier;
import org.stiefel.data.Model;

/** Computes from the scores what {@link Model#classify} gives, or a single predicted target. */
final class PredictedLabel implements AddedColumn, UDF1<Vector, Object> {
  @Serial private static final long serialVersionUID = 1L;

  /** From scores to the target, or to a number for each class, of which the largest wins. */
  private final Projection evidence;

  private final LabelType type;

  /** Empty where a target is predicted. */
  private final Serializable[] classes;

  private PredictedLabel(Projection evidence, LabelType type, List<String> classes) {
    this.evidence = evidence;
    this.type = type;
    this.classes = classes.stream().map(type::cell).toArray(Serializable[]::new);
  }

  /** Refuses a model that has no scalar to predict. */
  static PredictedLabel of(String scores, String output, Model model, LabelType type) {
    if (model.classifier().isPresent()) {
      Classifier rule = model.classifier().get();
      return new PredictedLabel(
          Projection.of(scores, output, rule.coefficients(), rule.intercept()),
          type,
          model.classes());
    }
    if (model.regression().isEmpty()) {
      throw Columns.refusal(
          output,
          "cannot be added: this model lacks the class means and the covariance of its scores,"
              + " which release 0.1.0 did not save; fit it again, or leave predictedLabelCol"
              + " unset");
    }
    Model.Regression regression = model.regression().get();
    if (model.classes().isEmpty()) {
      requireOneTarget(output, regression.targets().size());
    }
    return new PredictedLabel(
        Projection.of(scores, output, regression.coefficients(), regression.intercept()),
        type,
        model.classes());
  }

  static void requireOneTarget(String output, int targets) {
    if (targets > 1) {
      throw Columns.refusal(
          output,
          "is scalar, but there are %d targets; leave predictedLabelCol unset, and read the vectors in predictionCol"
              .formatted(targets));
    }
  }

  @Override
  public StructType addTo(StructType schema) {
    return type.append(schema, evidence.output());
  }

  @Override
  public Dataset<Row> addTo(Dataset<Row> rows) {
    String output = evidence.output();
    Column label = udf(this, type.field(output).dataType()).apply(evidence.inputOf(rows));
    return rows.withColumn(output, label.as(output, type.metadata()));
  }

  @Override
  public Object call(@Nullable Vector scores) {
    double[] values = evidence.call(scores).toArray();
    int best = 0;
    for (int c = 0; c < values.length; c++) {
      if (!Double.isFinite(values[c])) {
        throw Columns.refusal(
            evidence.output(),
            "cannot be computed for a sample so far from those that the model was fitted to; check"
                + " its units");
      }
      best = values[c] > values[best] ? c : best;
    }
    return classes.length == 0 ? values[0] : classes[best];
  }
}
