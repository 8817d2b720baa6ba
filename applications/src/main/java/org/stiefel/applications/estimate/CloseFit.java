package org.stiefel.applications.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.stiefel.Certify;
import org.stiefel.Optimizer;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.applications.problem.Problems;
import org.stiefel.applications.statistics.Covariance;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.applications.statistics.Pair;
import org.stiefel.applications.statistics.Rereading;
import org.stiefel.applications.statistics.Side;
import org.stiefel.applications.statistics.Span;
import org.stiefel.applications.statistics.Stack;
import org.stiefel.internal.Storage;
import org.stiefel.internal.Text;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Interruption;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;

/**
 * Finishes a least-squares fit on its {@link Residuals}, where the moments are too coarse for it.
 *
 * <p>With Q held, P solves a Procrustes problem, and so does Q with P held. Only the residuals
 * couple the two, so in a close fit a few turns are enough. A covariance that is too large to form
 * has no affordable factor either; each turn then searches a small subspace, as in LOCG.
 */
final class CloseFit {
  /** The share of its terms by which the expansion in the moments may err. */
  private static final double ROUNDING = 16 * Math.ulp(1.0);

  /** Most solves on an unformed covariance end within this many steps, and need no factor. */
  private static final int LEAST_STEPS = 100;

  /** An entry that is large enough to leave a saddle, and small enough to keep the fit. */
  private static final double LEAN = 1e-2;

  private final Optimizer optimizer;
  private final Pair pair;
  private final @Nullable SymmetricOperator metric;
  private final Options options;
  private final Deadline deadline;
  private final Result rough;
  private final boolean square;
  private final boolean whole;

  private Matrix p;
  private Matrix q;
  private double value;
  private double noise;
  private long products;
  private long evaluations;

  /** The latest solve for P; at first the rough one. */
  private Result latest;

  /** Takes over from a solve on the moments, whose point is P, or P above Q. */
  CloseFit(
      Optimizer optimizer,
      Pair pair,
      @Nullable SymmetricOperator metric,
      Options options,
      Deadline deadline,
      Result rough) {
    this.optimizer = optimizer;
    this.pair = pair;
    this.metric = metric;
    this.options = options;
    this.deadline = deadline;
    this.rough = rough;
    int n = pair.x().order();
    Matrix point = rough.point();
    square = point.rows() == n;
    whole = n <= Covariance.WIDEST_FORMED || pair.x().summary().within().matrix() instanceof Matrix;
    p = point.rows(0, n);
    q = square ? Matrix.identity(point.columns()) : point.rows(n, point.rows());
    value = Math.max(0, rough.objective());
    products = rough.blockProducts();
    evaluations = rough.evaluations();
    latest = rough;
  }

  /**
   * Limits the solve for P on an unformed covariance, which can crawl where units differ widely.
   * After as many products as it has columns, the factor costs less than going on may.
   */
  static Options beforehand(Side x, Options options) {
    boolean unformed = !(x.summary().within().matrix() instanceof Matrix);
    int steps = Math.min(options.maxIterations(), Math.max(LEAST_STEPS, x.order()));
    return unformed && x.order() <= Covariance.WIDEST_FORMED
        ? options.withMaxIterations(steps)
        : options;
  }

  /** The finished result; the rough one, if that is accurate. */
  Result finish(Rereading samples) {
    Matrix deviations = pair.x().summary().variances().map(Math::sqrt);
    double terms = deviations.times(p.map(Math::abs)).norm() + Math.sqrt(pair.y().totalVariance());
    long count = pair.x().summary().count();
    double doubt = ROUNDING * count * terms * terms;
    try {
      boolean handedOver =
          rough.status() == Status.MAX_ITERATIONS && rough.iterations() < options.maxIterations();
      if (!handedOver && doubt <= options.tolerance() * value && !mayHideAFit()) {
        return rough;
      }
      return Interruption.when(deadline::isReached, () -> refine(samples));
    } catch (CancellationException stopped) {
      Status status = deadline.reached().orElseThrow(() -> stopped);
      String notice =
          "there was no time to compute the residuals, so the objective may be off by "
              + Text.number(doubt);
      return result(status, new Steps(rough, value, options), List.of(notice));
    }
  }

  /** Whether large columns are so nearly collinear that the moments lose their difference. */
  private boolean mayHideAFit() {
    long count = pair.x().summary().count();
    return ROUNDING * count * pair.x().totalVariance() > options.tolerance() * value
        && pair.x().summary().total().nullity(count - 1, deadline) > 0;
  }

  private Result refine(Rereading samples) {
    Interruption.forWork(Double.POSITIVE_INFINITY).poll();
    Residuals residuals = Residuals.of(samples, pair, whole ? null : subspace(p));
    value = residuals.value(residuals.enter(p), q);
    Steps steps = new Steps(rough, value, options);
    try {
      return result(descend(samples, residuals, steps), steps, List.of());
    } catch (Interruption.Stopped stopped) {
      return result(deadline.reached().orElse(Status.CANCELLED), steps, List.of());
    }
  }

  private Status descend(Rereading samples, Residuals first, Steps steps) {
    Residuals residuals = first;
    if (!(square && whole) && value <= first.noise(first.enter(p), value)) {
      return Status.CONVERGED;
    }
    double lastGain = Double.POSITIVE_INFINITY;
    while (steps.left() > 0 && !deadline.isReached()) {
      double before = value;
      Matrix previous = p;
      Status status = improveP(residuals, steps);
      if (square && whole) {
        return status;
      }
      if (value <= noise) {
        return Status.CONVERGED;
      }
      if (!square && steps.left() > 0) {
        Status other = improveQ(residuals, steps);
        status = other == Status.CONVERGED ? status : other;
      }
      // Gains that shrink by a constant factor add up to a geometric series. The noise is
      // a worst case, and gains far below it are still real.
      double gain = before - value;
      boolean settled = gain <= 0 || gain <= (1 - gain / lastGain) * options.tolerance() * value;
      if (settled
          && (status == Status.STALLED || (status == Status.CONVERGED && steps.left() > 0))) {
        return status;
      }
      lastGain = gain;
      residuals = whole ? residuals : Residuals.of(samples, pair, subspace(previous));
    }
    return deadline.reached().orElse(Status.MAX_ITERATIONS);
  }

  private Status improveP(Residuals residuals, Steps steps) {
    Problem problem = Problems.procrustes(residuals.x(), residuals.y().times(q));
    // The moments may have ranked the runs by their rounding, or have hidden a saddle.
    boolean again = latest == rough && whole;
    Options inner = inner(again ? leaning() : residuals.enter(p), steps);
    latest =
        optimizer.solve(
            metric == null ? problem : problem.metric(metric),
            again ? inner.withRestarts(options.restarts()) : inner);
    return offer(latest, residuals, latest.point(), q, steps);
  }

  /** P, moved into the variables without variance that wide data has. No gradient leads there. */
  private Matrix leaning() {
    Matrix variances = pair.x().summary().variances();
    return Matrix.of(
        p.rows(),
        p.columns(),
        (i, j) -> {
          boolean lean = variances.get(0, i) == 0 && i % p.columns() == j;
          return lean && Math.abs(p.get(i, j)) < LEAN ? LEAN : p.get(i, j);
        });
  }

  /** ‖ZQᵀ − Y‖ is ‖YW − [Z 0]‖, for an orthogonal W whose first columns are Q. */
  private Status improveQ(Residuals residuals, Steps steps) {
    int targets = q.rows();
    int k = q.columns();
    Matrix z = residuals.enter(p);
    Matrix scores = residuals.x().times(z).times(Storage.matrix(Dense.identity(k, targets)));
    Dense start = Eigen.of(Storage.dense(q.times(q.transpose()))).vectors.copy();
    start.columns(0, k).set(Storage.dense(q));
    Result result =
        optimizer.solve(
            Problems.procrustes(residuals.y(), scores),
            inner(Storage.matrix(start), steps).withCertify(Certify.NEVER));
    return offer(result, residuals, z, result.point().columns(0, k), steps);
  }

  private Options inner(Matrix start, Steps steps) {
    return deadline
        .impose(Options.defaults())
        .withTolerance(options.tolerance())
        .withThreads(options.threads())
        .withSeed(options.seed())
        .withCertify(options.certify())
        .withMaxIterations(steps.left())
        .withStart(start);
  }

  /** Moves to the outcome of a solve, unless that is worse. */
  private Status offer(Result solve, Residuals residuals, Matrix z, Matrix nextQ, Steps steps) {
    double next = residuals.value(z, nextQ);
    if (next <= value) {
      p = residuals.leave(z);
      q = nextQ;
      value = next;
    }
    noise = residuals.noise(residuals.enter(p), value);
    products += solve.blockProducts();
    evaluations += solve.evaluations();
    steps.add(solve, value);
    return solve.status();
  }

  /** The span of P, of its last step, and of the gradient and P divided by the variances. */
  private Matrix subspace(Matrix previous) {
    Matrix gradient = pair.x().summary().total().matrix().times(p).minus(pair.cross().times(q));
    Matrix variances = pair.x().summary().variances();
    int k = p.columns();
    List<Matrix> parts = List.of(p, p.minus(previous), gradient, p);
    Dense vectors = new Dense(p.rows(), parts.size() * k);
    for (int j = 0; j < vectors.columns; j++) {
      Dense column = vectors.columns(j, j + 1);
      for (int i = 0; i < vectors.rows; i++) {
        column.set(i, 0, parts.get(j / k).get(i, j % k) / (j < 2 * k ? 1 : variances.get(0, i)));
      }
      column.scale(1 / Math.max(column.norm(), Double.MIN_NORMAL));
    }
    return Storage.matrix(Span.basisOf(vectors));
  }

  /** What was proved on the moments is void, and a solve in one block or a subspace proves less. */
  private Result result(Status status, Steps steps, List<String> notices) {
    List<String> all = new ArrayList<>(rough.notices());
    all.addAll(notices);
    boolean proved = square && whole && latest != rough;
    Result runs = proved ? latest : rough;
    Result.Builder result =
        Result.builder(square ? p : Stack.of(List.of(p, q)), value, latest.residual(), status)
            .history(steps.history())
            .solver(steps.solvers(rough))
            .guarantee(rough.guarantee())
            .runs(runs.runs(), runs.runsAtBest())
            .blockProducts(products)
            .evaluations(evaluations)
            .multipliers(runs.multipliers())
            .elapsed(deadline.elapsed())
            .notices(all);
    if (proved) {
      result.optimality(latest.optimality(), latest.optimalityReason());
      latest.bound().ifPresent(bound -> result.bound(Math.max(0, Math.min(bound, value))));
    }
    return result.build();
  }
}
