package org.stiefel.applications.estimate;

import java.util.List;
import org.stiefel.Objective;
import org.stiefel.Optimizer;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.internal.Node;
import org.stiefel.matrix.Operand;

/** MAXBET: tr(PᵀSP), where each block of rows of P has orthonormal columns. */
public final class BlockTraces {
  private BlockTraces() {}

  /** The problem of one block, cut into blocks of these sizes. */
  public static Problem cut(Problem whole, List<Integer> sizes) {
    return like(
        whole, new Node.Blocks(whole.objective(), List.copyOf(sizes), List.of()), whole.isProper());
  }

  private static Problem like(Problem whole, Objective objective, boolean proper) {
    Problem problem = Problem.maximize(objective);
    problem = whole.metric().map(problem::metric).orElse(problem);
    problem = whole.columns().isPresent() ? problem.columns(whole.columns().getAsInt()) : problem;
    problem = proper ? problem.proper() : problem;
    problem = whole.isComplex() ? problem.complex() : problem;
    return whole.isMinimization() ? problem.minimized() : problem;
  }

  /**
   * Solves it, by default from the solution with one constraint for all blocks: an eigenproblem.
   */
  public static Result solve(
      Optimizer optimizer, Problem whole, List<Integer> sizes, Options options) {
    Problem problem = cut(whole, sizes);
    if (sizes.size() == 1 || options.anyStart().isPresent()) {
      return optimizer.solve(problem, options);
    }
    Deadline deadline = new Deadline(options);
    Result relaxed =
        BlockStarts.roughly(optimizer, like(whole, whole.objective(), false), options, deadline);
    Operand start = relaxed.isComplex() ? relaxed.complexPoint() : relaxed.point();
    Result result = optimizer.solve(problem, deadline.impose(options).withStart(start));
    return result.toBuilder().elapsed(deadline.elapsed()).build();
  }
}
