package org.stiefel.spark;

import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.Param;

/** The params of {@link OrthogonalLeastSquares} and its model. */
public interface OrthogonalLeastSquaresParams extends OrthogonalPredictorParams {
  /** The column to add for the vectors of predicted targets. */
  default Param<String> predictionCol() {
    return new Param<>(
        this, "predictionCol", "the column to add for the vectors of predicted targets");
  }

  /** The value of {@link #predictionCol}. */
  default String getPredictionCol() {
    return getOrDefault(predictionCol());
  }

  /** Whether a number in {@link #labelCol} is the target of a regression, and not a class. */
  default BooleanParam numericTarget() {
    return new BooleanParam(
        this,
        "numericTarget",
        "whether a numeric label is the target of a regression, and not a class");
  }

  /** The value of {@link #numericTarget}. */
  default boolean getNumericTarget() {
    return (boolean) getOrDefault(numericTarget());
  }
}
