package org.stiefel.spark;

import java.io.Serial;
import java.util.List;
import org.apache.spark.ml.util.MLReader;
import org.jspecify.annotations.Nullable;
import org.stiefel.data.Model;

/** Adds the discriminant scores that {@link OrthogonalLda} found, and on request the class. */
public final class OrthogonalLdaModel extends OrthogonalModel<OrthogonalLdaModel>
    implements OrthogonalLdaParams {
  @Serial private static final long serialVersionUID = 1L;

  /** An empty model, as Spark Connect needs to list the class. Use the estimator, or load. */
  public OrthogonalLdaModel() {
    super("", null, null);
  }

  OrthogonalLdaModel(String uid, Model fitted, @Nullable LabelType labels) {
    super(uid, fitted, labels);
    setDefault(metric(), OrthogonalLda.IDENTITY);
  }

  /** The reader of saved models. */
  public static MLReader<OrthogonalLdaModel> read() {
    return new SavedModel.Reader<>(OrthogonalLdaModel.class, OrthogonalLdaModel::new);
  }

  /** The model that was saved at this path. */
  public static OrthogonalLdaModel load(String path) {
    return read().load(path);
  }

  /** Sets {@link #predictedLabelCol}. */
  public OrthogonalLdaModel setPredictedLabelCol(String value) {
    return with(predictedLabelCol(), value);
  }

  @Override
  List<AddedColumn> addedColumns() {
    return withPredictedLabel(predictedLabelCol(), scores());
  }

  @Override
  OrthogonalLdaModel withoutParams() {
    return new OrthogonalLdaModel(uid(), fitted(), labels());
  }
}
