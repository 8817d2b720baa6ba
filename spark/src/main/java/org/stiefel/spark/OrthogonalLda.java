package org.stiefel.spark;

import java.io.Serial;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.types.StructType;
import org.stiefel.Optimizer;
import org.stiefel.applications.FitOptions;
import org.stiefel.applications.blocks.Limits;
import org.stiefel.applications.estimate.Discriminants;
import org.stiefel.applications.estimate.Estimate;
import org.stiefel.applications.statistics.Side;
import org.stiefel.applications.statistics.Summary;
import org.stiefel.applications.statistics.Treatment;
import org.stiefel.data.Model;

/**
 * Orthogonal linear discriminant analysis: the orthonormal P that maximizes tr(PᵀAP) / tr(PᵀBP),
 * for the between- and within-class covariances A and B. Labels are strings, booleans or whole
 * numbers. By default k is one less than the number of classes.
 */
public final class OrthogonalLda extends OrthogonalEstimator<OrthogonalLda, OrthogonalLdaModel> {
  @Serial private static final long serialVersionUID = 1L;

  /** An estimator with the default params. */
  public OrthogonalLda() {
    this(Identifiable.randomUID("orthogonalLda"));
  }

  /** The same with a given identifier, as Spark needs to copy and load it. */
  public OrthogonalLda(String uid) {
    super(uid);
  }

  /** The reader of saved estimators. */
  public static MLReader<OrthogonalLda> read() {
    return new DefaultParamsReader<>();
  }

  /** The estimator that was saved at this path. */
  public static OrthogonalLda load(String path) {
    return read().load(path);
  }

  @Override
  void requireLabels(StructType schema) {
    ClassColumn.require(schema, getLabelCol());
  }

  @Override
  Estimate estimate(Optimizer optimizer, Route route, FitOptions options, Limits limits) {
    Side side = route.side(Treatment.varying(options.standardize()));
    return Discriminants.fit(
        optimizer, side, route.rereading(), route.tuned(options, side, Summary::within), limits);
  }

  @Override
  OrthogonalLdaModel model(Model fitted) {
    return new OrthogonalLdaModel(uid(), fitted);
  }
}
