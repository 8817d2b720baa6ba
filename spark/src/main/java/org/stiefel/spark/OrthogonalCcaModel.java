package org.stiefel.spark;

import java.io.Serial;
import java.util.List;
import org.apache.spark.ml.util.MLReader;
import org.jspecify.annotations.Nullable;
import org.stiefel.data.Model;

/** Adds the scores of the first view, and on request those of the second. */
public final class OrthogonalCcaModel extends OrthogonalModel<OrthogonalCcaModel>
    implements OrthogonalCcaParams {
  @Serial private static final long serialVersionUID = 1L;

  /** An empty model, as Spark Connect needs to list the class. Use the estimator, or load. */
  public OrthogonalCcaModel() {
    super("", null, null);
  }

  OrthogonalCcaModel(String uid, Model fitted, @Nullable LabelType labels) {
    super(uid, fitted, labels);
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
  List<AddedColumn> addedColumns() {
    return isDefined(labelOutputCol())
        ? List.of(
            scores(), Projection.of(getLabelCol(), getLabelOutputCol(), fitted().views().get(1)))
        : List.of(scores());
  }

  @Override
  OrthogonalCcaModel withoutParams() {
    return new OrthogonalCcaModel(uid(), fitted(), labels());
  }
}
