package org.stiefel.applications.estimate;

import static org.stiefel.atoms.trace.TraceAtoms.lin;
import static org.stiefel.atoms.trace.TraceAtoms.quad;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.MatrixExpression;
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
import org.stiefel.internal.Storage;
import org.stiefel.internal.Structured;
import org.stiefel.kernel.Polar;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;

/**
 * Orthogonal least squares regression: ‖XPQᵀ − Y‖²_F for centred X and Y. With as many scores as
 * targets Q = I loses nothing, and this is a Procrustes problem; with fewer, Q is a second block.
 */
public final class LeastSquares {
  private final Optimizer optimizer;
  private final Pair pair;
  private final FitSettings options;
  private final Deadline deadline;
  private final int k;

  private LeastSquares(Optimizer optimizer, Pair pair, FitSettings options, Deadline deadline) {
    this.optimizer = optimizer;
    this.pair = pair;
    this.options = options;
    this.deadline = deadline;
    k = options.columns().orElse(Math.min(pair.x().order(), pair.y().order()));
    pair.x().requireRoomFor(k);
    if (k > pair.y().order()) {
      throw new InvalidInputException(
          "k is %d, but there are only %d targets; lower k, or leave it out"
              .formatted(k, pair.y().order()));
    }
  }

  /** Fits labelled samples to the indicators of their classes. */
  public static Estimate fit(
      Optimizer optimizer, Side x, Rereading samples, FitSettings options, Deadline deadline) {
    List<String> notices = new ArrayList<>();
    Classes.check(x, notices);
    Estimate estimate =
        fit(optimizer, Pair.withIndicators(x), samples, options, deadline).after(notices);
    Model model = estimate.model().withClasses(x.summary().classes());
    return new Estimate(model, estimate.result(), estimate.samples());
  }

  /** Fits the first side to the second. */
  public static Estimate fit(
      Optimizer optimizer, Pair pair, Rereading samples, FitSettings options, Deadline deadline) {
    return new LeastSquares(optimizer, pair, options, deadline).fit(samples);
  }

  private Estimate fit(Rereading samples) {
    Side x = pair.x();
    Side y = pair.y();
    List<String> notices = new ArrayList<>(x.notices());
    notices.addAll(y.notices());
    Ridge.ignore(Model.Method.OLSR, options, notices);
    long count = x.summary().count();
    double spread = count * y.totalVariance();
    boolean square = k == y.order();
    SymmetricOperator metric = options.metric().map(m -> x.restrict("the metric", m)).orElse(null);
    Result result;
    if (options.selects()) {
      result = selecting(count, spread);
      Selection.remark(result.point().rows(0, x.order()), x, options, notices);
    } else {
      Result rough = square ? oneSided(count, spread) : twoSided(count, spread, metric);
      result =
          new CloseFit(optimizer, pair, metric, options.solverOptions(), deadline, rough)
              .finish(samples);
    }
    Matrix p = result.point().rows(0, x.order());
    View targets =
        y.view(square ? Matrix.identity(k) : result.point().rows(x.order(), x.order() + y.order()));
    double penalty =
        count
            * options.rowPenalty()
            * IntStream.range(0, p.rows()).mapToDouble(i -> p.rows(i, i + 1).norm()).sum();
    if (result.objective() - penalty > spread) {
      notices.add(
          "the predictions are worse than the targets' means: orthonormal loadings cannot shrink"
              + " the data to the targets' size; scale the data down, or use only the scores");
    }
    double[] scale = targets.scale();
    Matrix coefficients =
        Matrix.of(k, scale.length, (i, j) -> targets.loadings().get(j, i) * scale[j]);
    Model model =
        Model.of(Model.Method.OLSR, result.objective(), List.of(x.view(p)))
            .withRegression(targets.columns(), coefficients, targets.mean());
    return Estimate.of(model, result, count, notices);
  }

  /**
   * Solves with the row penalty, which counts once for each sample. The point is P, or P above Q.
   */
  private Result selecting(long count, double spread) {
    boolean square = k == pair.y().order();
    MatrixExpression p = MatrixExpression.unknown();
    MatrixExpression cross = p.transpose().times(pair.cross().named("Cxy"));
    Objective excess =
        p.transpose()
            .times(pair.x().summary().total().matrix().named("Cxx"))
            .times(p)
            .trace()
            .minus((square ? cross : cross.times(MatrixExpression.unknown("Q"))).trace().times(2))
            .plus(Selection.penalty(options.rowPenalty()));
    Problem problem = Problem.minimize(excess.times((double) count).plus(spread)).columns(k);
    if (square) {
      return OneSided.solve(optimizer, problem, pair.x(), k, options, deadline);
    }
    if (options.metric().isPresent()) {
      throw new InvalidInputException(
          "a metric and a row penalty together need as many scores as targets; leave -k out");
    }
    Options solver = deadline.impose(solver());
    if (solver.start().isPresent()) {
      Matrix both = withTargets(solver.start().get());
      int n = pair.x().order();
      solver = solver.withStarts(Map.of("P", both.rows(0, n), "Q", both.rows(n, both.rows())));
    }
    return optimizer.solve(problem, solver);
  }

  private Result oneSided(long count, double spread) {
    Objective excess =
        quad(pair.x().summary().total().matrix().named("Cxx"))
            .minus(lin(pair.cross().named("Cxy")).times(2));
    Problem problem = Problem.minimize(excess.times((double) count).plus(spread));
    return OneSided.solve(
        optimizer,
        problem,
        pair.x(),
        k,
        options.withSolverOptions(CloseFit.beforehand(pair.x(), solver())),
        deadline);
  }

  /** Minimizes tr(PᵀCxxP) − 2 tr(PᵀCxyQ), which is MAXBET with two blocks. */
  private Result twoSided(long count, double spread, @Nullable SymmetricOperator metric) {
    Side x = pair.x();
    Covariance total = x.summary().total().formedIfSmall();
    List<Integer> sizes = List.of(x.order(), pair.y().order());
    Objective excess =
        quad(new Structured.Embedded(x.order() + pair.y().order(), 0, total.matrix()).named("Cxx"))
            .minus(quad(new Structured.Cross(pair.cross()).named("Cxy")));
    Objective squares =
        new Node.Blocks(
            excess.times((double) count).plus(spread), sizes, Stream.ofNullable(metric).toList());
    Options solver =
        BlockStarts.preconditioned(solver(), List.of(total), x.order() + pair.y().order());
    Matrix start =
        solver.start().isPresent()
            ? withTargets(solver.start().get())
            : BlockStarts.regression(optimizer, total, pair.cross(), metric, k, solver, deadline);
    Result result =
        optimizer.solve(
            Problem.minimize(squares).columns(k), deadline.impose(solver).withStart(start));
    return result.toBuilder().elapsed(deadline.elapsed()).build();
  }

  /** The user's start for P, above the best Q for it. */
  private Matrix withTargets(Matrix start) {
    BlockStarts.requireShape(start, pair.x().schema().columns().size(), k);
    Matrix p = pair.x().restrict(start);
    return Stack.of(
        List.of(p, Storage.matrix(Polar.of(Storage.dense(pair.cross().transposeTimes(p))))));
  }

  /** The solver's options, with a listener that never hears of a negative sum of squares. */
  private Options solver() {
    Options solver = options.solverOptions();
    return solver
        .listener()
        .map(heard -> solver.withListener(step -> heard.accept(Steps.atLeast(0, step))))
        .orElse(solver);
  }
}
