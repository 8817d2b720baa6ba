package org.stiefel.spark;

import org.apache.spark.ml.param.Param;

/** The params of the stages that can predict their label. */
public interface OrthogonalPredictorParams extends OrthogonalParams {
  /**
   * The scalar column to add for the predicted class or single target; if unset, there is none. It
   * has strings if the labels were strings, and otherwise doubles, which Spark's evaluators take.
   */
  default Param<String> predictedLabelCol() {
    return new Param<>(
        this,
        "predictedLabelCol",
        "the scalar column to add for the predicted class or single target; if unset, there is"
            + " none");
  }

  /** The value of {@link #predictedLabelCol}, which must be set. */
  default String getPredictedLabelCol() {
    return getOrDefault(predictedLabelCol());
  }
}
