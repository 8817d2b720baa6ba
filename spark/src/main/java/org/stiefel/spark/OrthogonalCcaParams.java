package org.stiefel.spark;

import org.apache.spark.ml.param.Param;

/** The params of {@link OrthogonalCca} and its model. */
public interface OrthogonalCcaParams extends OrthogonalParams {
  /** The column to add for the scores of the second view; if unset, there is none. */
  default Param<String> labelOutputCol() {
    return new Param<>(
        this,
        "labelOutputCol",
        "the column to add for the scores of the second view; if unset, there is none");
  }

  /** The value of {@link #labelOutputCol}, which must be set. */
  default String getLabelOutputCol() {
    return getOrDefault(labelOutputCol());
  }
}
