package org.stiefel.applications;

import static org.stiefel.atoms.trace.TraceAtoms.quad;

import org.stiefel.Objective;
import org.stiefel.Problem;
import org.stiefel.applications.problem.Letters;
import org.stiefel.matrix.Operand;

/** The θ-trace ratio, which has OLDA, OCCA and the MAXBET subproblem as special cases. */
public final class ThetaTr {
  private ThetaTr() {}

  /**
   * Maximizes tr(PᵀAP + PᵀD) / tr(PᵀBP)^θ, where P has the shape of D. Convergence is guaranteed
   * for 0 ≤ θ ≤ 1 and a semidefinite B of rank above n − k.
   */
  public static Problem problem(Operand a, Operand b, Operand d, double theta) {
    Objective numerator = MbSub.problem(a, d).objective();
    return Problem.maximize(numerator.dividedBy(quad(Letters.as("B", b)).power(theta)));
  }
}
