package org.stiefel.applications.estimate;

import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import org.stiefel.Iteration;
import org.stiefel.Options;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.applications.statistics.Covariance;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.applications.statistics.Pair;
import org.stiefel.applications.statistics.Rereading;
import org.stiefel.applications.statistics.Side;
import org.stiefel.kernel.Interruption;
import org.stiefel.matrix.Matrix;

/**
 * Values a ratio from the samples, where a score is a small difference of nearly collinear columns.
 * Its variance from the moments is then off by their rounding. The loadings are off by as much, but
 * at a maximum that costs only its square, so one pass and no further step is needed.
 */
final class Revaluation {
  /** The share of its terms by which a variance from the moments may err. */
  private static final double ROUNDING = 4 * Math.ulp(1.0);

  /** A variance that is not this many times smaller than its terms has lost next to nothing. */
  private static final double CANCELLATION = 1e4;

  private final Rereading samples;
  private final Options options;
  private final Deadline deadline;
  private final double ridge;

  Revaluation(Rereading samples, double ridge, Options options, Deadline deadline) {
    this.samples = samples;
    this.ridge = ridge;
    this.options = options;
    this.deadline = deadline;
  }

  /** The result of olda, with an accurate objective. */
  Result ofDiscriminants(Result result, Side side) {
    Matrix p = result.point();
    Covariance within = side.summary().within();
    double between = square(side.summary().betweenFactor().times(p));
    double cancellation = terms(within, p) * result.objective() / between;
    // The samples give the total variance, and its difference from that between classes cancels
    // too.
    if (!isCoarse(cancellation) || Math.sqrt(cancellation) < result.objective()) {
      return result;
    }
    return revalued(
        result,
        () -> {
          Matrix scores = Residuals.of(samples, Pair.withIndicators(side), p).x();
          double total = square(scores) / side.summary().count();
          return between / (total - between + ridge * side.meanDiagonal(within) * square(p));
        });
  }

  /** The result of occa, with an accurate objective. */
  Result ofCorrelation(Result result, Pair pair) {
    Matrix p = result.point().rows(0, pair.x().order());
    Matrix q = result.point().rows(p.rows(), result.point().rows());
    if (!isCoarse(cancellation(pair.x(), p) + cancellation(pair.y(), q))) {
      return result;
    }
    return revalued(
        result,
        () -> {
          Residuals factor = Residuals.of(samples, pair, p);
          Matrix y = factor.y().times(q);
          return factor.x().dot(y) / norm(pair.x(), factor.x(), p) / norm(pair.y(), y, q);
        });
  }

  private double cancellation(Side side, Matrix p) {
    Covariance ridged = Ridge.add(ridge, side, side.summary().total());
    return terms(ridged, p) / Math.abs(p.dot(ridged.matrix().times(p)));
  }

  /** The norm of the scores, with the ridge. */
  private double norm(Side side, Matrix scores, Matrix p) {
    double shift = ridge * side.meanDiagonal(side.summary().total());
    return Math.sqrt(square(scores) + side.summary().count() * shift * square(p));
  }

  private boolean isCoarse(double cancellation) {
    return cancellation > CANCELLATION
        && ROUNDING * cancellation > options.tolerance()
        && !deadline.isReached();
  }

  /** The history and the bound share the objective's error, and so its correction. */
  private Result revalued(Result result, DoubleSupplier pass) {
    double value = result.objective();
    Status status = result.status();
    try {
      value = Interruption.when(deadline::isReached, pass::getAsDouble);
    } catch (Interruption.Stopped stopped) {
      status = deadline.reached().orElse(Status.CANCELLED);
    }
    double objective = value;
    DoubleUnaryOperator corrected = rough -> rough / result.objective() * objective;
    Result.Builder builder =
        Result.builder(result.point(), objective, result.residual(), status)
            .history(
                result.history().stream()
                    .map(
                        s ->
                            new Iteration(
                                s.index(),
                                corrected.applyAsDouble(s.objective()),
                                s.residual(),
                                s.solver()))
                    .toList())
            .solver(result.solver())
            .guarantee(result.guarantee())
            .runs(result.runs(), result.runsAtBest())
            .blockProducts(result.blockProducts())
            .evaluations(result.evaluations())
            .multipliers(result.multipliers())
            .elapsed(deadline.elapsed())
            .notices(result.notices());
    if (status == result.status()) {
      builder.optimality(result.optimality(), result.optimalityReason());
      result.bound().ifPresent(bound -> builder.bound(corrected.applyAsDouble(bound)));
    }
    return builder.build();
  }

  /** A bound on the sum of the absolute values of the terms of tr(PᵀCP). */
  private static double terms(Covariance covariance, Matrix p) {
    return square(covariance.variances().map(Math::sqrt).times(p.map(Math::abs)));
  }

  private static double square(Matrix x) {
    return x.dot(x);
  }
}
