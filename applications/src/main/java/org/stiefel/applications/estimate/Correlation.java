package org.stiefel.applications.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.stiefel.InvalidInputException;
import org.stiefel.Optimizer;
import org.stiefel.Options;
import org.stiefel.Result;
import org.stiefel.applications.blocks.Block;
import org.stiefel.applications.blocks.BlockAscent;
import org.stiefel.applications.blocks.BlockProblem;
import org.stiefel.applications.blocks.Criterion;
import org.stiefel.applications.blocks.Partition;
import org.stiefel.applications.statistics.Covariance;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.applications.statistics.Pair;
import org.stiefel.applications.statistics.Rereading;
import org.stiefel.applications.statistics.Side;
import org.stiefel.applications.statistics.Stack;
import org.stiefel.data.Model;
import org.stiefel.data.View;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Svd;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;

/** Orthogonal canonical correlation analysis of two tables. */
public final class Correlation {
  /** A correlation below this is rounding. */
  private static final double NEGLIGIBLE = 1e-13;

  private Correlation() {}

  /** Fits both sides. */
  public static Estimate fit(
      Optimizer optimizer, Pair whole, Rereading samples, FitSettings options, Deadline deadline) {
    Pair pair = whole.varying(deadline);
    Side x = pair.x();
    Side y = pair.y();
    int k = options.columns().orElse(Math.min(2, Math.min(x.order(), y.order())));
    long count = x.summary().count();
    List<String> notices = new ArrayList<>();
    double ridge = 0;
    for (Side side : pair.sides()) {
      side.requireRoomFor(k);
      Units.requireResolvable(side, k, options);
      notices.addAll(side.notices());
      String name = "the covariance of " + side.schema().name();
      ridge =
          Math.max(
              ridge,
              Ridge.choose(name, side.summary().total(), count - 1, k, options, deadline, notices));
    }
    for (Side side : pair.sides()) {
      Ridge.remarkOnUnits(ridge, side, side.summary().total(), options, notices);
    }
    requireCorrelation(pair, k, notices);
    if (ridge == 0 && x.order() + y.order() >= count) {
      notices.add(
          "%d samples are so few that some scores correlate perfectly by chance; give a --ridge"
              .formatted(count));
    }
    BlockAscent ascent =
        new BlockAscent(optimizer, restricted(pair, k, options.solverOptions()), deadline);
    boolean evened = Units.callForMetric(pair.sides(), k, options);
    List<Matrix> metrics =
        evened ? variances(pair, ridge) : metrics(optimizer, pair, options, deadline);
    BlockProblem problem = problem(pair, k, ridge, metrics, deadline);
    Result result =
        new Revaluation(samples, ridge, options.solverOptions(), deadline)
            .ofCorrelation(ascent.solve(problem, correlation -> correlation), pair);
    List<View> views = new ArrayList<>();
    int top = 0;
    for (Side side : pair.sides()) {
      Matrix p = result.point().rows(top, top + side.order());
      views.add(side.view(evened ? Units.normalized(p) : p));
      Units.remark(result, side, notices);
      top += side.order();
    }
    Model model = Model.of(Model.Method.OCCA, result.objective(), views).withRidge(ridge);
    return Estimate.of(model, result, count, notices);
  }

  /** Scales each side to a total variance of 1, so that no power of a variance overflows. */
  private static BlockProblem problem(
      Pair pair, int k, double ridge, List<Matrix> metrics, Deadline deadline) {
    List<Block.Source> blocks = new ArrayList<>();
    Matrix cross = pair.cross();
    for (Side side : pair.sides()) {
      Covariance total = side.summary().total();
      double variance = total.variances().sum();
      Matrix metric = blocks.size() < metrics.size() ? metrics.get(blocks.size()) : null;
      Covariance ridged = Ridge.add(ridge, side, total);
      blocks.add(
          new Block.Source(ridged.matrix(), ridged.variances(), metric).scaled(1 / variance));
      cross = cross.times(1 / Math.sqrt(variance));
    }
    return BlockProblem.ofTwo(Criterion.CORRELATION, blocks, cross, 0, k, deadline);
  }

  private static void requireCorrelation(Pair pair, int k, List<String> notices) {
    Dense r = pair.correlations();
    if (r.maxAbs() < NEGLIGIBLE) {
      throw new InvalidInputException(
          "no column of %s correlates with any of %s, so there is nothing to fit; check that their rows match"
              .formatted(pair.x().schema().name(), pair.y().schema().name()));
    }
    Dense sketch = r.times(Dense.random(r.columns, k, new SplittableRandom(0)));
    double[] values = new Svd(sketch).values;
    long rank = Arrays.stream(values).filter(value -> value > NEGLIGIBLE * values[0]).count();
    if (rank < k) {
      notices.add(
          "k is %d, but the cross-covariance has rank %d; further scores add no correlation"
              .formatted(k, rank));
    }
  }

  private static Options restricted(Pair pair, int k, Options options) {
    if (options.start().isEmpty()) {
      return options;
    }
    Matrix start = options.start().get();
    int n = pair.x().schema().columns().size();
    BlockAscent.requireShape(start, n + pair.y().schema().columns().size(), k);
    Matrix p = pair.x().restrict(start.rows(0, n));
    return options.withStart(Stack.of(List.of(p, pair.y().restrict(start.rows(n, start.rows())))));
  }

  /** The diagonal of each side's denominator. */
  private static List<Matrix> variances(Pair pair, double ridge) {
    return pair.sides().stream()
        .map(side -> Ridge.add(ridge, side, side.summary().total()).variances().toRowMajor())
        .map(diagonal -> SymmetricOperator.diagonal(diagonal).toDense())
        .toList();
  }

  /** None; that of X alone; or those of both, from a block diagonal matrix. */
  private static List<Matrix> metrics(
      Optimizer optimizer, Pair pair, FitSettings options, Deadline deadline) {
    SymmetricOperator metric = options.metric().orElse(null);
    if (metric == null) {
      return List.of();
    }
    int n = pair.x().schema().columns().size();
    int both = n + pair.y().schema().columns().size();
    if (metric.order() == n) {
      return List.of(Metrics.formed(optimizer, pair.x(), metric, deadline));
    }
    if (metric.order() != both) {
      throw new InvalidInputException(
          "the metric has order %d, but needs %d for the first table, or %d, block diagonal, for both"
              .formatted(metric.order(), n, both));
    }
    Metrics.check(optimizer, metric, deadline);
    List<Matrix> blocks = new Partition(List.of(n, both - n), both).metrics(metric);
    return List.of(
        Metrics.formed(optimizer, pair.x(), SymmetricOperator.of(blocks.get(0)), deadline),
        Metrics.formed(optimizer, pair.y(), SymmetricOperator.of(blocks.get(1)), deadline));
  }
}
