package org.stiefel.spark;

import org.apache.spark.ml.param.Param;

/** The params of {@link OrthogonalLeastSquares} and its model. */
public interface OrthogonalLeastSquaresParams extends OrthogonalParams {
  /** The column to add for the vectors of predicted targets. */
  default Param<String> predictionCol() {
    return new Param<>(
        this, "predictionCol", "the column to add for the vectors of predicted targets");
  }

  /** The value of {@link #predictionCol}. */
  default String getPredictionCol() {
    return getOrDefault(predictionCol());
  }
}
