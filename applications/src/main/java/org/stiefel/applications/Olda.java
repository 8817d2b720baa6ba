package org.stiefel.applications;

import static org.stiefel.atoms.trace.TraceAtoms.quad;

import org.stiefel.Objective;
import org.stiefel.Problem;
import org.stiefel.matrix.Operand;

/** Orthogonal linear discriminant analysis: the trace ratio. */
public final class Olda {
  private Olda() {}

  /** Returns tr(PᵀAP) / tr(PᵀBP), for a semidefinite B of rank above n − k. */
  public static Objective objective(Operand a, Operand b) {
    return quad(Letters.as("A", a)).dividedBy(quad(Letters.as("B", b)));
  }

  /** Maximizes the ratio of the between- to the within-class scatter of k scores. */
  public static Problem problem(Operand between, Operand within, int k) {
    return Problem.maximize(objective(between, within)).columns(k);
  }
}
