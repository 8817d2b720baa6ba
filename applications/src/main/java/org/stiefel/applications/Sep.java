package org.stiefel.applications;

import static org.stiefel.atoms.trace.TraceAtoms.quad;

import org.stiefel.Objective;
import org.stiefel.Problem;
import org.stiefel.applications.problem.Letters;
import org.stiefel.matrix.Operand;

/** The symmetric eigenvalue problem: the k eigenvectors of A with the largest eigenvalues. */
public final class Sep {
  private Sep() {}

  /** Returns tr(PᵀAP). */
  public static Objective objective(Operand a) {
    return quad(Letters.as("A", a));
  }

  /** Maximizes {@link #objective} over k columns. */
  public static Problem problem(Operand a, int k) {
    return Problem.maximize(objective(a)).columns(k);
  }
}
