package org.stiefel.spark;

import java.io.Serial;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.stiefel.Optimizer;
import org.stiefel.applications.estimate.Estimate;
import org.stiefel.applications.estimate.FitSettings;
import org.stiefel.applications.estimate.LeastSquares;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.applications.statistics.Pair;
import org.stiefel.applications.statistics.Rereading;
import org.stiefel.applications.statistics.Side;
import org.stiefel.applications.statistics.Summary;
import org.stiefel.applications.statistics.Treatment;
import org.stiefel.data.Model;

/**
 * Orthogonal least squares regression: the orthonormal P that minimizes ‖XP − Y‖²_F for centred X
 * and Y. {@link #labelCol} holds vectors of targets, a {@link #numericTarget}, or classes, which
 * stand for their 0/1 indicators. By default k is the number of targets. There is no denominator,
 * so a ridge is not used.
 */
public final class OrthogonalLeastSquares
    extends OrthogonalEstimator<OrthogonalLeastSquares, OrthogonalLeastSquaresModel>
    implements OrthogonalLeastSquaresParams {
  @Serial private static final long serialVersionUID = 1L;

  /** An estimator with the default params. */
  public OrthogonalLeastSquares() {
    this(Identifiable.randomUID("orthogonalLeastSquares"));
  }

  /** The same with a given identifier, as Spark needs to copy and load it. */
  public OrthogonalLeastSquares(String uid) {
    super(uid);
    setDefault(predictionCol(), "prediction");
    setDefault(numericTarget(), false);
  }

  /** The reader of saved estimators. */
  public static MLReader<OrthogonalLeastSquares> read() {
    return new DefaultParamsReader<>();
  }

  /** The estimator that was saved at this path. */
  public static OrthogonalLeastSquares load(String path) {
    return read().load(path);
  }

  /** Sets {@link #predictionCol}. */
  public OrthogonalLeastSquares setPredictionCol(String value) {
    return with(predictionCol(), value);
  }

  /** Sets {@link #predictedLabelCol}. */
  public OrthogonalLeastSquares setPredictedLabelCol(String value) {
    return with(predictedLabelCol(), value);
  }

  /** Sets {@link #numericTarget}. */
  public OrthogonalLeastSquares setNumericTarget(boolean value) {
    return with(numericTarget(), value);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    StructType vectors =
        VectorColumn.append(
            super.transformSchema(schema), getPredictionCol(), VectorColumn.UNKNOWN_SIZE);
    return withPredictedLabel(schema, vectors, predictedLabelCol());
  }

  @Override
  void requireLabels(StructType schema) {
    if (VectorColumn.isOne(schema, getLabelCol())) {
      return;
    }
    if (getNumericTarget()) {
      TargetColumn.require(schema, getLabelCol());
    } else {
      ClassColumn.require(schema, getLabelCol());
    }
  }

  @Override
  LabelType labelType(StructType schema) {
    return getNumericTarget() ? LabelType.TARGET : super.labelType(schema);
  }

  @Override
  Samples samples(Dataset<?> dataset) {
    Samples samples =
        Samples.of(
            dataset, getFeaturesCol(), getLabelCol(), getNumericTarget(), getAggregationDepth());
    if (isDefined(predictedLabelCol())) {
      PredictedLabel.requireOneTarget(getPredictedLabelCol(), samples.secondWidth());
    }
    return samples;
  }

  @Override
  Estimate estimate(Optimizer optimizer, Route route, FitSettings options, Deadline deadline) {
    Treatment predictors = Treatment.varying(options.standardize());
    Rereading samples = route.rereading();
    if (route.samples().isPaired()) {
      Pair pair = route.pair(predictors, new Treatment(options.standardize(), true, 0));
      return LeastSquares.fit(
          optimizer, pair, samples, tuned(options, route, pair.x(), pair.y().order()), deadline);
    }
    Side side = route.side(predictors);
    int classes = side.summary().classes().size();
    return LeastSquares.fit(
        optimizer, side, samples, tuned(options, route, side, classes), deadline);
  }

  /** With fewer scores than targets the problem has two blocks, and a solver of its own. */
  private static FitSettings tuned(FitSettings options, Route route, Side x, int targets) {
    boolean oneBlock = options.columns().orElse(Math.min(x.order(), targets)) == targets;
    return oneBlock ? route.tuned(options, x, Summary::total) : options;
  }

  @Override
  OrthogonalLeastSquaresModel model(Model fitted, LabelType labels) {
    return new OrthogonalLeastSquaresModel(uid(), fitted, labels);
  }
}
