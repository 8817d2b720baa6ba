package org.stiefel.atoms.frobenius;

import org.stiefel.Objective;
import org.stiefel.atoms.frobenius.internal.FrobLin;
import org.stiefel.atoms.frobenius.internal.FrobQuad;
import org.stiefel.matrix.Operand;

/** The Frobenius-norm atoms, for a static import: {@code frobquad(a).minus(froblin(d))}. */
public final class FrobeniusAtoms {
  private FrobeniusAtoms() {}

  /** Returns ‖PᵀAP‖²_F, for a symmetric A. */
  public static Objective frobquad(Operand a) {
    return Objective.call(new FrobQuad(), a);
  }

  /** Returns ‖PᵀD‖²_F. */
  public static Objective froblin(Operand d) {
    return Objective.call(new FrobLin(), d);
  }
}
