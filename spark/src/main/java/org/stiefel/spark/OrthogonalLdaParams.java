package org.stiefel.spark;

import java.util.List;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;

/** The params of {@link OrthogonalLda} and its model. */
public interface OrthogonalLdaParams extends OrthogonalPredictorParams {
  /**
   * The M of the constraint PᵀMP = I: identity, or the total or within covariance, whose scores
   * classify better.
   */
  default Param<String> metric() {
    return new Param<>(
        this,
        "metric",
        "the inner product in which the loadings are orthonormal: identity, or the total or within"
            + " covariance, whose scores classify better",
        ParamValidators.inArray(List.of(OrthogonalLda.IDENTITY, "total", "within")));
  }

  /** The value of {@link #metric}. */
  default String getMetric() {
    return getOrDefault(metric());
  }
}
