package org.stiefel.applications.estimate;

import org.stiefel.Optimizer;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.applications.statistics.Side;
import org.stiefel.matrix.Matrix;

/** Solves for the loadings of one table. */
final class OneSided {
  private OneSided() {}

  /** Solves a problem in the side's variables, given options that speak of its table's columns. */
  static Result solve(
      Optimizer optimizer,
      Problem problem,
      Side side,
      int k,
      FitSettings options,
      Deadline deadline) {
    Options solver = options.solverOptions();
    if (solver.start().isPresent()) {
      Matrix start = solver.start().get();
      BlockStarts.requireShape(start, side.schema().columns().size(), k);
      solver = solver.withStart(side.restrict(start));
    }
    if (solver.preconditioner().isPresent()) {
      solver =
          solver.withPreconditioner(
              side.restrict("the preconditioner", solver.preconditioner().get()));
    }
    return optimizer.solve(
        options.metric().map(m -> problem.metric(side.restrict("the metric", m))).orElse(problem),
        deadline.impose(solver));
  }
}
