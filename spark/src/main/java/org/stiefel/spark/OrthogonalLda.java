package org.stiefel.spark;

import java.io.Serial;
import java.util.Locale;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.types.StructType;
import org.stiefel.Optimizer;
import org.stiefel.applications.estimate.Discriminants;
import org.stiefel.applications.estimate.Estimate;
import org.stiefel.applications.estimate.FitSettings;
import org.stiefel.applications.estimate.Scatter;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.applications.statistics.Rereading;
import org.stiefel.applications.statistics.Side;
import org.stiefel.applications.statistics.Summary;
import org.stiefel.applications.statistics.Treatment;
import org.stiefel.data.Model;

/**
 * Orthogonal linear discriminant analysis: the orthonormal P that maximizes tr(PᵀAP) / tr(PᵀBP),
 * for the between- and within-class covariances A and B. Labels are strings, booleans or whole
 * numbers. By default k is one less than the number of classes. To classify, set the {@link
 * #metric}.
 */
public final class OrthogonalLda extends OrthogonalEstimator<OrthogonalLda, OrthogonalLdaModel>
    implements OrthogonalLdaParams {
  @Serial private static final long serialVersionUID = 1L;

  /** The metric of orthonormal loadings. */
  static final String IDENTITY = "identity";

  /** An estimator with the default params. */
  public OrthogonalLda() {
    this(Identifiable.randomUID("orthogonalLda"));
  }

  /** The same with a given identifier, as Spark needs to copy and load it. */
  public OrthogonalLda(String uid) {
    super(uid);
    setDefault(metric(), IDENTITY);
  }

  /** The reader of saved estimators. */
  public static MLReader<OrthogonalLda> read() {
    return new DefaultParamsReader<>();
  }

  /** The estimator that was saved at this path. */
  public static OrthogonalLda load(String path) {
    return read().load(path);
  }

  /** Sets {@link #metric}. */
  public OrthogonalLda setMetric(String value) {
    return with(metric(), value);
  }

  /** Sets {@link #predictedLabelCol}. */
  public OrthogonalLda setPredictedLabelCol(String value) {
    return with(predictedLabelCol(), value);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return withPredictedLabel(schema, super.transformSchema(schema), predictedLabelCol());
  }

  @Override
  void requireLabels(StructType schema) {
    ClassColumn.require(schema, getLabelCol());
  }

  @Override
  Estimate estimate(Optimizer optimizer, Route route, FitSettings options, Deadline deadline) {
    Side side = route.side(Treatment.varying(options.standardize()));
    Rereading samples = route.rereading();
    if (getMetric().equals(IDENTITY)) {
      return Discriminants.fit(
          optimizer, side, samples, route.tuned(options, side, Summary::within), deadline);
    }
    FitSettings asked =
        options.withDataMetric(Scatter.valueOf(getMetric().toUpperCase(Locale.ROOT)));
    return side.summary().within().isFormed()
        ? Discriminants.fit(optimizer, side, samples, asked, deadline)
        : Discriminants.fit(MetricSearch.solver(asked, deadline), side, samples, asked, deadline);
  }

  @Override
  OrthogonalLdaModel model(Model fitted, LabelType labels) {
    return new OrthogonalLdaModel(uid(), fitted, labels);
  }
}
