package org.stiefel.spark;

import java.io.Serial;
import java.util.List;
import org.apache.spark.ml.util.MLReader;
import org.stiefel.data.Model;

/**
 * Adds scores, and predictions: one entry for each target, or for each class in the order of {@code
 * fitted().classes()}.
 */
public final class OrthogonalLeastSquaresModel extends OrthogonalModel<OrthogonalLeastSquaresModel>
    implements OrthogonalLeastSquaresParams {
  @Serial private static final long serialVersionUID = 1L;

  OrthogonalLeastSquaresModel(String uid, Model fitted) {
    super(uid, fitted);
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

  @Override
  List<Projection> projections() {
    return List.of(
        scores(),
        Projection.of(getOutputCol(), getPredictionCol(), fitted().regression().orElseThrow()));
  }

  @Override
  OrthogonalLeastSquaresModel withoutParams() {
    return new OrthogonalLeastSquaresModel(uid(), fitted());
  }
}
