package org.stiefel.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.stiefel.Iteration;
import org.stiefel.Options;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.applications.estimate.Discriminants;
import org.stiefel.applications.estimate.FitSettings;
import org.stiefel.applications.statistics.Covariance;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.applications.statistics.Side;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;
import org.stiefel.spark.Directions.Form;
import org.stiefel.spark.Directions.Grams;
import org.stiefel.spark.MetricRatio.Best;

/**
 * Maximizes a {@link MetricRatio} by LOBPCG, at one product with the covariance a step. The engine
 * measures each residual through the metric's inverse, which takes hundreds of products a step and
 * fails on dependent features. Here the preconditioner stands in for that inverse.
 */
final class MetricSearch {
  private static final String NAME = "lobpcg";

  /**
   * Up to this many further discriminants are followed, so that a near tie at k costs few steps.
   */
  private static final int SPARE = 8;

  /**
   * With this many features to a sample, most directions have the ridge alone. Equal weights keep
   * the search out of those, and take several times fewer steps than the inverse variances.
   */
  private static final int WIDE = 2;

  /** A residual this small is as good as rounding allows, whatever the tolerance. */
  private static final double LEAST_TOLERANCE = 1e-13;

  /** The run has stalled after this many steps without a new best ratio or residual. */
  private static final int PATIENCE = 50;

  /** The λ of the first eigenproblem. Any positive one leads to the same maximum. */
  private static final double FIRST_RATIO = 1;

  private final MetricRatio problem;
  private final Side side;
  private final Matrix f;
  private final double[] weights;
  private final int width;
  private double ratio = FIRST_RATIO;
  private long products;

  /** The columns that are being improved, then their last steps; K-orthonormal. */
  private Directions basis;

  /** How many columns are being improved. The first k of them span the loadings. */
  private int followed;

  private MetricSearch(MetricRatio problem, Side side, double[] weights) {
    this.problem = problem;
    this.side = side;
    this.weights = weights;
    f = side.summary().betweenFactor();
    width = Math.max(problem.k(), Math.min(f.rows() - 1, problem.k() + SPARE));
    Matrix none = Matrix.zeros(side.order(), 0);
    basis = new Directions(none, Matrix.zeros(f.rows(), 0), none);
  }

  /** The solver for options that have a data metric. */
  static Discriminants.Solver solver(FitSettings options, Deadline deadline) {
    return (unused, side, k, ridge) -> {
      Covariance within = side.summary().within();
      MetricRatio problem =
          new MetricRatio(
              side.schema().name(),
              options.dataMetric().orElseThrow(),
              ridge * side.meanDiagonal(within),
              k);
      return new MetricSearch(problem, side, preconditioner(side, ridge))
          .run(options.solverOptions(), deadline);
    };
  }

  /** A diagonal that stands in for the inverse of B. */
  private static double[] preconditioner(Side side, double ridge) {
    Covariance within = side.summary().within();
    double[] inverse = OperatorRoute.inverseVariances(side, within, ridge).toRowMajor();
    if (ridge > 0 && side.order() >= WIDE * side.summary().count()) {
      Arrays.fill(inverse, 1 / ((1 + ridge) * side.meanDiagonal(within)));
    }
    return inverse;
  }

  private Result run(Options options, Deadline deadline) {
    start(new SplittableRandom(options.seed()));
    double tolerance = Math.max(options.tolerance(), LEAST_TOLERANCE);
    List<Iteration> history = new ArrayList<>();
    double highest = 0;
    double lowest = Double.POSITIVE_INFINITY;
    for (int step = 0, idle = 0; ; step++) {
      contract();
      Matrix gradient = gradient();
      double residual = residual(gradient);
      if (residual <= tolerance) {
        // Carried images gather rounding, so only fresh ones can confirm the end.
        basis = multiplied(basis.v());
        contract();
        gradient = gradient();
        residual = residual(gradient);
      }
      history.add(new Iteration(step, ratio, residual, NAME));
      idle = ratio > highest || residual < lowest ? 0 : idle + 1;
      highest = Math.max(highest, ratio);
      lowest = Math.min(lowest, residual);
      if (residual <= tolerance) {
        return result(Status.CONVERGED, history, deadline);
      }
      if (idle == PATIENCE) {
        return result(Status.STALLED, history, deadline);
      }
      if (step == options.maxIterations() || deadline.isReached()) {
        return result(deadline.reached().orElse(Status.MAX_ITERATIONS), history, deadline);
      }
      extend(gradient);
    }
  }

  /** Starts from the differences of the class means, and from noise only if those are too few. */
  private void start(SplittableRandom random) {
    extend(f.transposeTimes(Storage.matrix(Dense.random(f.rows(), width, random))));
    if (basis.count() < problem.k()) {
      Dense noise = Dense.random(side.order(), width, random);
      extend(Matrix.of(noise.rows, width, (i, j) -> noise.get(i, j) / Math.sqrt(weights[i])));
    }
    followed = Math.min(width, basis.count());
  }

  /** Adds what is new in the preconditioned gradient, in one product. */
  private void extend(Matrix gradient) {
    double[] sizes = norms(gradient);
    Matrix fresh =
        Matrix.of(
            gradient.rows(),
            gradient.columns(),
            (i, j) -> sizes[j] > 0 ? weights[i] * gradient.get(i, j) / sizes[j] : 0);
    Form definite = problem.definite(ratio);
    Matrix image = basis.image(definite, f);
    // The second pass removes the rounding of the first.
    for (int pass = 0; pass < 2; pass++) {
      fresh = fresh.minus(basis.v().times(image.transposeTimes(fresh)));
    }
    Directions added = multiplied(fresh);
    basis = basis.and(added.times(MetricRatio.orthonormalizing(added.grams().of(definite))));
  }

  /** Moves to the best columns in the basis, and keeps of the rest only where they came from. */
  private void contract() {
    Grams grams = basis.grams();
    Best best = problem.best(grams, ratio);
    ratio = best.ratio();
    Matrix all = best.vectors();
    int kept = Math.min(width, all.columns());
    Matrix rest = all.columns(kept, all.columns());
    Matrix old = rest.transposeTimes(grams.of(problem.definite(ratio)).columns(0, followed));
    Matrix steps = rest.times(old.times(MetricRatio.whitening(old.transposeTimes(old))));
    basis = basis.times(Directions.beside(all.columns(0, kept), steps));
    followed = kept;
  }

  /** HP − KP · PᵀHP, for the followed columns P. */
  private Matrix gradient() {
    Directions p = basis.first(followed);
    Matrix image = p.image(problem.h(ratio), f);
    return image.minus(p.image(problem.definite(ratio), f).times(p.v().transposeTimes(image)));
  }

  /** The largest share that one of the k columns' gradients has of its two terms. */
  private double residual(Matrix gradient) {
    Directions p = basis.first(problem.k());
    Form h = problem.h(ratio);
    double[] between = norms(p.image(new Form(h.between(), 0, 0), f));
    double[] within = norms(p.image(new Form(0, h.within(), h.identity()), f));
    double[] left = norms(gradient);
    double worst = 0;
    for (int j = 0; j < problem.k(); j++) {
      worst = Math.max(worst, left[j] / (between[j] + within[j]));
    }
    return worst;
  }

  /** The norms of the columns of a gradient, with its rows weighted by the preconditioner. */
  private double[] norms(Matrix gradient) {
    return Arrays.stream(Storage.dense(gradient).columnSquares(i -> weights[i]))
        .map(Math::sqrt)
        .toArray();
  }

  private Directions multiplied(Matrix v) {
    products++;
    return new Directions(v, f.times(v), side.summary().within().matrix().times(v));
  }

  private Result result(Status status, List<Iteration> history, Deadline deadline) {
    Matrix loadings = problem.loadings(basis.first(problem.k()), ratio);
    return Result.builder(loadings, ratio, history.get(history.size() - 1).residual(), status)
        .history(history)
        .solver(NAME)
        .blockProducts(products)
        .elapsed(deadline.elapsed())
        .build();
  }
}
