package org.stiefel.applications;

import static org.stiefel.atoms.trace.TraceAtoms.lin;
import static org.stiefel.atoms.trace.TraceAtoms.quad;

import org.stiefel.Problem;
import org.stiefel.matrix.Operand;

/** Orthogonal canonical correlation analysis. */
public final class Occa {
  private Occa() {}

  /** One side of it: maximizes tr(PᵀD) / √tr(PᵀBP), where P has the shape of D. */
  public static Problem problem(Operand d, Operand b) {
    return Problem.maximize(lin(Letters.as("D", d)).dividedBy(quad(Letters.as("B", b)).power(0.5)));
  }
}
