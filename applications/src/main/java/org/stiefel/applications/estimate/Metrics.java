package org.stiefel.applications.estimate;

import static org.stiefel.atoms.trace.TraceAtoms.lin;

import org.stiefel.Optimizer;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.applications.statistics.Side;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;

/** Metrics for block ascent, whose optimizer never sees them and so could not check them. */
final class Metrics {
  private Metrics() {}

  /** The metric of a side's variables, checked and formed. */
  static Matrix formed(
      Optimizer optimizer, Side side, SymmetricOperator metric, Deadline deadline) {
    SymmetricOperator restricted = side.restrict("the metric", metric);
    check(optimizer, restricted, deadline);
    return restricted.toDense();
  }

  /** Has the optimizer refuse a metric that is not finite, symmetric and definite. */
  static void check(Optimizer optimizer, SymmetricOperator metric, Deadline deadline) {
    Problem trivial = Problem.maximize(lin(Matrix.zeros(metric.order(), 1))).metric(metric);
    optimizer.solve(trivial, deadline.impose(Options.defaults().withMaxIterations(0)));
  }
}
