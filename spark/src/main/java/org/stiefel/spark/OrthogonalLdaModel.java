package org.stiefel.spark;

import java.io.Serial;
import org.apache.spark.ml.util.MLReader;
import org.stiefel.data.Model;

/** Adds the discriminant scores that {@link OrthogonalLda} found. */
public final class OrthogonalLdaModel extends OrthogonalModel<OrthogonalLdaModel> {
  @Serial private static final long serialVersionUID = 1L;

  OrthogonalLdaModel(String uid, Model fitted) {
    super(uid, fitted);
  }

  /** The reader of saved models. */
  public static MLReader<OrthogonalLdaModel> read() {
    return new SavedModel.Reader<>(OrthogonalLdaModel.class, OrthogonalLdaModel::new);
  }

  /** The model that was saved at this path. */
  public static OrthogonalLdaModel load(String path) {
    return read().load(path);
  }

  @Override
  OrthogonalLdaModel withoutParams() {
    return new OrthogonalLdaModel(uid(), fitted());
  }
}
