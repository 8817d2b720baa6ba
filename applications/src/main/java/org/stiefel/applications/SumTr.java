package org.stiefel.applications;

import static org.stiefel.atoms.trace.TraceAtoms.quad;

import org.stiefel.Objective;
import org.stiefel.Problem;
import org.stiefel.applications.problem.Letters;
import org.stiefel.matrix.Operand;

/** A trace ratio plus a trace. No theorem covers it, so it is solved with a safeguard. */
public final class SumTr {
  private SumTr() {}

  /** Returns tr(PᵀAP) / tr(PᵀBP) + tr(PᵀCP). */
  public static Objective objective(Operand a, Operand b, Operand c) {
    return Olda.objective(a, b).plus(quad(Letters.as("C", c)));
  }

  /** Maximizes {@link #objective} over k columns. */
  public static Problem problem(Operand a, Operand b, Operand c, int k) {
    return Problem.maximize(objective(a, b, c)).columns(k);
  }
}
