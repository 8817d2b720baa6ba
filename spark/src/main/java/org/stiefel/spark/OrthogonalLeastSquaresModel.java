package org.stiefel.spark;

import java.io.Serial;
import java.util.List;
import org.apache.spark.ml.util.MLReader;
import org.jspecify.annotations.Nullable;
import org.stiefel.data.Model;

/**
 * Adds scores, and predictions: one entry for each target, or for each class in the order of {@code
 * fitted().classes()}. On request it also adds the class, or a single target, as a scalar.
 */
public final class OrthogonalLeastSquaresModel extends OrthogonalModel<OrthogonalLeastSquaresModel>
    implements OrthogonalLeastSquaresParams {
  @Serial private static final long serialVersionUID = 1L;

  /** An empty model, as Spark Connect needs to list the class. Use the estimator, or load. */
  public OrthogonalLeastSquaresModel() {
    super("", null, null);
  }

  OrthogonalLeastSquaresModel(String uid, Model fitted, @Nullable LabelType labels) {
    super(uid, fitted, labels);
    setDefault(numericTarget(), false);
  }

  /** The reader of saved models. */
  public static MLReader<OrthogonalLeastSquaresModel> read() {
    return new SavedModel.Reader<>(
        OrthogonalLeastSquaresModel.class, OrthogonalLeastSquaresModel::new);
  }

  /** The model that was saved at this path. */
  public static OrthogonalLeastSquaresModel load(String path) {
    return read().load(path);
  }

  /** Sets {@link #predictionCol}. */
  public OrthogonalLeastSquaresModel setPredictionCol(String value) {
    return with(predictionCol(), value);
  }

  /** Sets {@link #predictedLabelCol}. */
  public OrthogonalLeastSquaresModel setPredictedLabelCol(String value) {
    return with(predictedLabelCol(), value);
  }

  @Override
  List<AddedColumn> addedColumns() {
    Model.Regression regression = fitted().regression().orElseThrow();
    return withPredictedLabel(
        predictedLabelCol(),
        scores(),
        Projection.of(
            getOutputCol(), getPredictionCol(), regression.coefficients(), regression.intercept()));
  }

  @Override
  OrthogonalLeastSquaresModel withoutParams() {
    return new OrthogonalLeastSquaresModel(uid(), fitted(), labels());
  }
}
