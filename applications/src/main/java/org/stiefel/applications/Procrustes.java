package org.stiefel.applications;

import org.stiefel.Problem;
import org.stiefel.applications.problem.Problems;
import org.stiefel.matrix.Operand;

/** The orthogonal Procrustes problem, balanced (k = n) or not. */
public final class Procrustes {
  private Procrustes() {}

  /**
   * Minimizes ‖CP − B‖²_F = tr(PᵀCᵀCP) − 2 tr(PᵀCᵀB) + ‖B‖²_F. CᵀC is not formed for a wide or
   * sparse C. The value comes from the residuals CP − B, and so do the last steps of a close fit.
   */
  public static Problem problem(Operand c, Operand b) {
    return Problems.procrustes(c, b);
  }
}
