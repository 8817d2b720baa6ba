package org.stiefel.applications;

import static org.stiefel.atoms.trace.TraceAtoms.lin;
import static org.stiefel.atoms.trace.TraceAtoms.quad;

import org.stiefel.Problem;
import org.stiefel.applications.problem.Letters;
import org.stiefel.matrix.Operand;

/** The subproblem of MAXBET: a quadratic plus a linear function. */
public final class MbSub {
  private MbSub() {}

  /** Maximizes tr(PᵀAP + PᵀD), where P has the shape of D. */
  public static Problem problem(Operand a, Operand d) {
    return Problem.maximize(quad(Letters.as("A", a)).plus(lin(Letters.as("D", d))));
  }
}
