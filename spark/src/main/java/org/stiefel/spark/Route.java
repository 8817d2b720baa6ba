package org.stiefel.spark;

import java.util.List;
import java.util.function.Function;
import org.stiefel.applications.estimate.FitSettings;
import org.stiefel.applications.statistics.Covariance;
import org.stiefel.applications.statistics.Pair;
import org.stiefel.applications.statistics.Rereading;
import org.stiefel.applications.statistics.Side;
import org.stiefel.applications.statistics.Summary;
import org.stiefel.applications.statistics.Treatment;

/** A way from distributed samples to the statistics that the estimators need. */
sealed interface Route extends AutoCloseable permits MomentRoute, OperatorRoute {
  String AUTO = "auto";
  String MOMENTS = "moments";
  String OPERATOR = "operator";
  List<String> NAMES = List.of(AUTO, MOMENTS, OPERATOR);

  /** At this width a scatter matrix takes 50 MB, and a driver of the default size holds a few. */
  int WIDEST_FOR_MOMENTS = 2500;

  /** Reads the samples by the route of this name. */
  static Route open(String name, Samples samples) {
    boolean formed =
        name.equals(AUTO) ? samples.width() <= WIDEST_FOR_MOMENTS : name.equals(MOMENTS);
    return formed ? MomentRoute.of(samples) : new OperatorRoute(samples);
  }

  Samples samples();

  /** The statistics of samples with classes. */
  Side side(Treatment treatment);

  /** The statistics of paired samples. */
  Pair pair(Treatment ofX, Treatment ofY);

  /** The samples, for a fit that needs more digits than their statistics have. */
  default Rereading rereading() {
    return new DistributedRereading(samples());
  }

  /** Suits the solver of a problem in one block to the cost of products with this covariance. */
  default FitSettings tuned(
      FitSettings options, Side side, Function<Summary, Covariance> covariance) {
    return options;
  }

  /** Frees what the executors hold. */
  @Override
  default void close() {}
}
