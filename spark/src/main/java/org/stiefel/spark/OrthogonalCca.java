package org.stiefel.spark;

import java.io.Serial;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.types.StructType;
import org.stiefel.Optimizer;
import org.stiefel.applications.estimate.Correlation;
import org.stiefel.applications.estimate.Estimate;
import org.stiefel.applications.estimate.FitSettings;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.applications.statistics.Treatment;
import org.stiefel.data.Model;

/**
 * Orthogonal canonical correlation analysis: the orthonormal P and Q that maximize tr(PᵀCxyQ) /
 * √(tr(PᵀCxxP) tr(QᵀCyyQ)). X is in {@link #featuresCol} and Y in {@link #labelCol}, both as
 * vectors. By default k is 2. There may be several local maxima: see {@link #restarts}.
 */
public final class OrthogonalCca extends OrthogonalEstimator<OrthogonalCca, OrthogonalCcaModel>
    implements OrthogonalCcaParams {
  @Serial private static final long serialVersionUID = 1L;

  /** An estimator with the default params. */
  public OrthogonalCca() {
    this(Identifiable.randomUID("orthogonalCca"));
  }

  /** The same with a given identifier, as Spark needs to copy and load it. */
  public OrthogonalCca(String uid) {
    super(uid);
  }

  /** The reader of saved estimators. */
  public static MLReader<OrthogonalCca> read() {
    return new DefaultParamsReader<>();
  }

  /** The estimator that was saved at this path. */
  public static OrthogonalCca load(String path) {
    return read().load(path);
  }

  /** Sets {@link #labelOutputCol}. */
  public OrthogonalCca setLabelOutputCol(String value) {
    return with(labelOutputCol(), value);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    StructType scored = super.transformSchema(schema);
    return isDefined(labelOutputCol())
        ? VectorColumn.append(scored, getLabelOutputCol(), VectorColumn.UNKNOWN_SIZE)
        : scored;
  }

  @Override
  void requireLabels(StructType schema) {
    VectorColumn.require(schema, getLabelCol());
  }

  @Override
  Estimate estimate(Optimizer optimizer, Route route, FitSettings options, Deadline deadline) {
    Treatment treatment = Treatment.varying(options.standardize());
    return Correlation.fit(
        optimizer, route.pair(treatment, treatment), route.rereading(), options, deadline);
  }

  @Override
  OrthogonalCcaModel model(Model fitted, LabelType labels) {
    return new OrthogonalCcaModel(uid(), fitted, labels);
  }
}
