package org.stiefel.applications.estimate;

import static org.stiefel.atoms.trace.TraceAtoms.quad;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.Optimizer;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.applications.statistics.Covariance;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.applications.statistics.Pair;
import org.stiefel.applications.statistics.Rereading;
import org.stiefel.applications.statistics.Side;
import org.stiefel.applications.statistics.Stack;
import org.stiefel.data.Model;
import org.stiefel.data.View;
import org.stiefel.internal.Node;
import org.stiefel.internal.Structured;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Svd;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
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
    boolean evened = Units.callForMetric(pair.sides(), k, options);
    List<Covariance> denominators = denominators(pair, ridge);
    Problem problem = problem(pair, k, denominators, evened, options.metric().orElse(null));
    Options solver =
        BlockStarts.preconditioned(options.solverOptions(), denominators, x.order() + y.order());
    Matrix start =
        solver.start().isPresent()
            ? restricted(pair, k, solver.start().get())
            : BlockStarts.canonical(
                optimizer,
                denominators.get(0),
                denominators.get(1),
                pair.cross(),
                k,
                solver,
                deadline);
    Result solved = optimizer.solve(problem, deadline.impose(solver).withStart(start));
    Result result =
        new Revaluation(samples, ridge, solver, deadline)
            .ofCorrelation(solved.toBuilder().elapsed(deadline.elapsed()).build(), pair);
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

  private static List<Covariance> denominators(Pair pair, double ridge) {
    return pair.sides().stream()
        .map(side -> Ridge.add(ridge, side, side.summary().total()).formedIfSmall())
        .toList();
  }

  /**
   * The correlation, as a function of P above Q.
   *
   * @param evened whether each side's metric is its denominator
   * @param metric the user's: that of the first table, or a block diagonal one of both
   */
  private static Problem problem(
      Pair pair,
      int k,
      List<Covariance> denominators,
      boolean evened,
      @Nullable SymmetricOperator metric) {
    int order = pair.x().order() + pair.y().order();
    Matrix cross = pair.cross();
    // The trace with [0 C; Cᵀ 0] is twice tr(PᵀCQ).
    Objective scaling = Objective.constant(0.5);
    List<SymmetricOperator> metrics = new ArrayList<>();
    int top = 0;
    for (Covariance ridged : denominators) {
      // With a total variance of 1 on each side, no power of a variance overflows.

      double variance = ridged.variances().sum();
      Operand own =
          ridged.matrix() instanceof Matrix formed
              ? formed.times(1 / variance)
              : SymmetricOperator.of(ridged.matrix()).scaled(1 / variance);
      scaling =
          scaling.dividedBy(
              quad(new Structured.Embedded(order, top, own).named(top == 0 ? "Cxx" : "Cyy"))
                  .power(0.5));
      cross = cross.times(1 / Math.sqrt(variance));
      if (evened) {
        metrics.add(SymmetricOperator.of(ridged.matrix()));
      }
      top += own.rows();
    }
    boolean ofFirst = metric != null && metric.order() == pair.x().schema().columns().size();
    if (metric != null && ofFirst) {
      metrics.add(pair.x().restrict("the metric", metric));
    }
    Objective correlation = quad(new Structured.Cross(cross).named("Cxy")).times(scaling);
    Problem problem =
        Problem.maximize(
                new Node.Blocks(correlation, List.of(pair.x().order(), pair.y().order()), metrics))
            .columns(k);
    return metric == null || ofFirst ? problem : problem.metric(ofBoth(pair, metric));
  }

  /** A metric of both tables' columns as one of both sides' variables. */
  private static SymmetricOperator ofBoth(Pair pair, SymmetricOperator metric) {
    int n = pair.x().schema().columns().size();
    int both = n + pair.y().schema().columns().size();
    if (metric.order() != both) {
      throw new InvalidInputException(
          "the metric has order %d, but needs %d for the first table, or %d, block diagonal, for both"
              .formatted(metric.order(), n, both));
    }
    int first = pair.x().order();
    int order = first + pair.y().order();
    if (order == both) {
      return metric;
    }
    Matrix identity = Matrix.identity(order);
    Matrix lift =
        Stack.of(
            List.of(
                pair.x().lift(identity.rows(0, first)),
                pair.y().lift(identity.rows(first, order))));
    return SymmetricOperator.of(restricted(pair, metric.times(lift)));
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

  private static Matrix restricted(Pair pair, int k, Matrix start) {
    BlockStarts.requireShape(
        start, pair.x().schema().columns().size() + pair.y().schema().columns().size(), k);
    return restricted(pair, start);
  }

  /** Rows for both tables' columns as rows for both sides' variables. */
  private static Matrix restricted(Pair pair, Matrix rows) {
    int n = pair.x().schema().columns().size();
    return Stack.of(
        List.of(pair.x().restrict(rows.rows(0, n)), pair.y().restrict(rows.rows(n, rows.rows()))));
  }
}
