package org.stiefel.spark;

import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;

/** The params that all the estimators and their models have. */
public interface OrthogonalParams extends Params {
  // Params are equal by owner and name, so each accessor may make its own and no field is needed.

  /** The column of feature vectors. */
  default Param<String> featuresCol() {
    return new Param<>(this, "featuresCol", "the column of feature vectors");
  }

  /** The value of {@link #featuresCol}. */
  default String getFeaturesCol() {
    return getOrDefault(featuresCol());
  }

  /** The column of classes, or of the vectors that the features are paired with. */
  default Param<String> labelCol() {
    return new Param<>(
        this,
        "labelCol",
        "the column of classes, or of the vectors that the features are paired with");
  }

  /** The value of {@link #labelCol}. */
  default String getLabelCol() {
    return getOrDefault(labelCol());
  }

  /** The column of scores to add. */
  default Param<String> outputCol() {
    return new Param<>(this, "outputCol", "the column of scores to add");
  }

  /** The value of {@link #outputCol}. */
  default String getOutputCol() {
    return getOrDefault(outputCol());
  }

  /** The number of scores; if unset, the estimator chooses. */
  default IntParam k() {
    return new IntParam(
        this,
        "k",
        "the number of scores; if unset, the estimator chooses",
        ParamValidators.gtEq(1));
  }

  /** The value of {@link #k}, which must be set. */
  default int getK() {
    return (int) getOrDefault(k());
  }

  /**
   * The share of its mean diagonal entry that is added to a denominator's covariance; if unset, 0
   * unless the problem needs one.
   */
  default DoubleParam ridge() {
    return new DoubleParam(
        this,
        "ridge",
        "the share of its mean diagonal entry that is added to a denominator's covariance; if"
            + " unset, 0 unless the problem needs one",
        ParamValidators.inRange(0, Double.MAX_VALUE));
  }

  /** The value of {@link #ridge}, which must be set. */
  default double getRidge() {
    return (double) getOrDefault(ridge());
  }

  /** Whether each feature is divided by its standard deviation. */
  default BooleanParam standardize() {
    return new BooleanParam(
        this, "standardize", "whether each feature is divided by its standard deviation");
  }

  /** The value of {@link #standardize}. */
  default boolean getStandardize() {
    return (boolean) getOrDefault(standardize());
  }

  /** How covariances are had: moments, operator, or auto to choose by the number of features. */
  default Param<String> route() {
    return new Param<>(
        this,
        "route",
        "how covariances are had: moments, operator, or auto to choose by the number of features",
        ParamValidators.inArray(Route.NAMES));
  }

  /** The value of {@link #route}. */
  default String getRoute() {
    return getOrDefault(route());
  }

  /** The relative KKT residual at which the solver stops. */
  default DoubleParam tol() {
    return new DoubleParam(
        this,
        "tol",
        "the relative KKT residual at which the solver stops",
        ParamValidators.inRange(0, 1, true, false));
  }

  /** The value of {@link #tol}. */
  default double getTol() {
    return (double) getOrDefault(tol());
  }

  /** The most steps of one run. */
  default IntParam maxIter() {
    return new IntParam(this, "maxIter", "the most steps of one run", ParamValidators.gtEq(0));
  }

  /** The value of {@link #maxIter}. */
  default int getMaxIter() {
    return (int) getOrDefault(maxIter());
  }

  /** The number of runs, of which the best is kept. */
  default IntParam restarts() {
    return new IntParam(
        this, "restarts", "the number of runs, of which the best is kept", ParamValidators.gtEq(1));
  }

  /** The value of {@link #restarts}. */
  default int getRestarts() {
    return (int) getOrDefault(restarts());
  }

  /** The seed of random starts. */
  default LongParam seed() {
    return new LongParam(this, "seed", "the seed of random starts");
  }

  /** The value of {@link #seed}. */
  default long getSeed() {
    return (long) getOrDefault(seed());
  }

  /** The depth of the tree in which the partitions' sums are added. */
  default IntParam aggregationDepth() {
    return new IntParam(
        this,
        "aggregationDepth",
        "the depth of the tree in which the partitions' sums are added",
        ParamValidators.gtEq(1));
  }

  /** The value of {@link #aggregationDepth}. */
  default int getAggregationDepth() {
    return (int) getOrDefault(aggregationDepth());
  }
}
