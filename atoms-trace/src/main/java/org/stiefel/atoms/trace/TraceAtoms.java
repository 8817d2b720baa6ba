package org.stiefel.atoms.trace;

import org.stiefel.Objective;
import org.stiefel.atoms.trace.internal.Density;
import org.stiefel.atoms.trace.internal.Lin;
import org.stiefel.atoms.trace.internal.Quad;
import org.stiefel.matrix.Operand;

/** The trace atoms, for a static import: {@code quad(a).plus(lin(d))}. */
public final class TraceAtoms {
  private TraceAtoms() {}

  /** Returns tr(PᵀAP), for a symmetric A. */
  public static Objective quad(Operand a) {
    return Objective.call(new Quad(), a);
  }

  /** Returns tr((PᵀAP)^m), for a symmetric A and 1 ≤ m ≤ 64. */
  public static Objective quad(Operand a, int m) {
    return quad(a).with("m", m);
  }

  /** Returns tr(PᵀD). */
  public static Objective lin(Operand d) {
    return Objective.call(new Lin(), d);
  }

  /** Returns tr((PᵀD)^m), for 1 ≤ m ≤ 64. */
  public static Objective lin(Operand d, int m) {
    return lin(d).with("m", m);
  }

  /** Returns the vector ρ = diag(PPᵀ). */
  public static Objective density() {
    return Objective.call(new Density());
  }
}
