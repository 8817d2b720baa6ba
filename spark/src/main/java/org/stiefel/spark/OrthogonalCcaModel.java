package org.stiefel.spark;

import java.io.Serial;
import java.util.List;
import org.apache.spark.ml.util.MLReader;
import org.stiefel.data.Model;

/** Adds the scores of the first view, and on request those of the second. */
public final class OrthogonalCcaModel extends OrthogonalModel<OrthogonalCcaModel>
    implements OrthogonalCcaParams {
  @Serial private static final long serialVersionUID = 1L;

  OrthogonalCcaModel(String uid, Model fitted) {
    super(uid, fitted);
  }

  /** The reader of saved models. */
  public static MLReader<OrthogonalCcaModel> read() {
    return new SavedModel.Reader<>(OrthogonalCcaModel.class, OrthogonalCcaModel::new);
  }

  /** The model that was saved at this path. */
  public static OrthogonalCcaModel load(String path) {
    return read().load(path);
  }

  /** Sets {@link #labelCol}. */
  public OrthogonalCcaModel setLabelCol(String value) {
    return with(labelCol(), value);
  }

  /** Sets {@link #labelOutputCol}. */
  public OrthogonalCcaModel setLabelOutputCol(String value) {
    return with(labelOutputCol(), value);
  }

  @Override
  List<Projection> projections() {
    return isDefined(labelOutputCol())
        ? List.of(
            scores(), Projection.of(getLabelCol(), getLabelOutputCol(), fitted().views().get(1)))
        : List.of(scores());
  }

  @Override
  OrthogonalCcaModel withoutParams() {
    return new OrthogonalCcaModel(uid(), fitted());
  }
}
