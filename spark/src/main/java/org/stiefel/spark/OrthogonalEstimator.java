package org.stiefel.spark;

import java.io.Serial;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.stiefel.InvalidInputException;
import org.stiefel.Optimizer;
import org.stiefel.Options;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.applications.estimate.Estimate;
import org.stiefel.applications.estimate.FitSettings;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.data.Model;
import org.stiefel.engine.Stiefel;

/**
 * What the estimators share: executors reduce the samples, and the driver solves.
 *
 * @param <E> the estimator itself, which its setters return
 * @param <M> its model
 */
public abstract sealed class OrthogonalEstimator<
        E extends OrthogonalEstimator<E, M>, M extends OrthogonalModel<M>>
    extends Estimator<M> implements OrthogonalParams, DefaultParamsWritable
    permits OrthogonalLda, OrthogonalCca, OrthogonalLeastSquares {
  @Serial private static final long serialVersionUID = 1L;
  private static final Logger LOG = LoggerFactory.getLogger(OrthogonalEstimator.class);

  private final String uid;

  OrthogonalEstimator(String uid) {
    this.uid = uid;
    Options solver = Options.defaults();
    setDefault(featuresCol(), "features");
    setDefault(labelCol(), "label");
    setDefault(outputCol(), "scores");
    setDefault(standardize(), false);
    setDefault(route(), Route.AUTO);
    setDefault(tol(), solver.tolerance());
    setDefault(maxIter(), solver.maxIterations());
    setDefault(restarts(), solver.restarts());
    setDefault(seed(), solver.seed());
    setDefault(aggregationDepth(), 2);
  }

  /** The engine, with the services that this thread's class loader offers. */
  static Optimizer engine() {
    return Stiefel.load();
  }

  /** Solves the estimator's problem. */
  abstract Estimate estimate(
      Optimizer optimizer, Route route, FitSettings options, Deadline deadline);

  abstract M model(Model fitted, LabelType labels);

  /** The samples of a data set whose schema has been accepted. */
  Samples samples(Dataset<?> dataset) {
    return Samples.of(dataset, getFeaturesCol(), getLabelCol(), false, getAggregationDepth());
  }

  /** What the predictions of this schema's labels are like. */
  LabelType labelType(StructType schema) {
    return LabelType.of(Columns.field(schema, getLabelCol()));
  }

  /** Refuses a column of labels that is missing, or of a type that the estimator cannot use. */
  abstract void requireLabels(StructType schema);

  /**
   * Fits a model. A run that does not converge is no error: it is logged, and {@link
   * OrthogonalModel#result} tells.
   *
   * @throws InvalidInputException if the samples allow no sound fit
   */
  @Override
  public M fit(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    Estimate estimate;
    try (Route route = Route.open(getRoute(), samples(dataset))) {
      FitSettings options = fitOptions();
      estimate = estimate(engine(), route, options, new Deadline(options.solverOptions()));
    } catch (InvalidInputException refusal) {
      throw Wording.of(refusal);
    }
    Result result = Wording.of(estimate.result());
    result.notices().forEach(notice -> LOG.warn("{}: {}", uid, notice));
    if (result.status() != Status.CONVERGED) {
      LOG.warn("{} did not converge: {}", uid, result);
    }
    M model = model(estimate.model(), labelType(dataset.schema()));
    return copyValues(model, ParamMap.empty()).foundBy(result).setParent(this);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    requireLabels(schema);
    VectorColumn.require(schema, getFeaturesCol());
    return VectorColumn.append(schema, getOutputCol(), VectorColumn.UNKNOWN_SIZE);
  }

  @Override
  public E copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public String uid() {
    return uid;
  }

  /** Sets {@link #featuresCol}. */
  public E setFeaturesCol(String value) {
    return with(featuresCol(), value);
  }

  /** Sets {@link #labelCol}. */
  public E setLabelCol(String value) {
    return with(labelCol(), value);
  }

  /** Sets {@link #outputCol}. */
  public E setOutputCol(String value) {
    return with(outputCol(), value);
  }

  /** Sets {@link #k}. */
  public E setK(int value) {
    return with(k(), value);
  }

  /** Sets {@link #ridge}. */
  public E setRidge(double value) {
    return with(ridge(), value);
  }

  /** Sets {@link #standardize}. */
  public E setStandardize(boolean value) {
    return with(standardize(), value);
  }

  /** Sets {@link #route}. */
  public E setRoute(String value) {
    return with(route(), value);
  }

  /** Sets {@link #tol}. */
  public E setTol(double value) {
    return with(tol(), value);
  }

  /** Sets {@link #maxIter}. */
  public E setMaxIter(int value) {
    return with(maxIter(), value);
  }

  /** Sets {@link #restarts}. */
  public E setRestarts(int value) {
    return with(restarts(), value);
  }

  /** Sets {@link #seed}. */
  public E setSeed(long value) {
    return with(seed(), value);
  }

  /** Sets {@link #aggregationDepth}. */
  public E setAggregationDepth(int value) {
    return with(aggregationDepth(), value);
  }

  @SuppressWarnings("unchecked") // each permitted subclass is its own E
  final <T> E with(Param<T> param, T value) {
    set(param, value);
    return (E) this;
  }

  /** The schema with the column of predicted labels, if this param names one. */
  final StructType withPredictedLabel(StructType schema, StructType added, Param<String> column) {
    return isDefined(column) ? labelType(schema).append(added, getOrDefault(column)) : added;
  }

  private FitSettings fitOptions() {
    Options solver =
        Options.defaults()
            .withTolerance(getTol())
            .withMaxIterations(getMaxIter())
            .withRestarts(getRestarts())
            .withSeed(getSeed());
    FitSettings options =
        FitSettings.DEFAULTS.withStandardize(getStandardize()).withSolverOptions(solver);
    if (isDefined(k())) {
      options = options.withColumns(getK());
    }
    return isDefined(ridge()) ? options.withRidge(getRidge()) : options;
  }
}
