package org.stiefel.solver;

import org.stiefel.matrix.ComplexMatrix;

/**
 * A feasible point P with its value and gradient G. It is a view of storage that the engine reuses:
 * the next point from the same source overwrites it. Its directions are valid only until then; copy
 * them to keep them.
 */
public interface Iterate {
  /** The maximized value; −∞ outside the objective's domain. */
  double value();

  /** Roughly the rounding error in the value. */
  double noise();

  /** This value minus another's. It is accurate even where both are equal but for rounding. */
  double gainOver(Iterate other);

  /** The KKT residual, as {@link org.stiefel.Options#withTolerance} defines it. */
  double residual();

  /** The KKT residual before it is divided by the size of the gradient; it costs less. */
  double defect();

  /** G − MP·PᵀG, the part of the gradient outside the span of P. It cannot be changed. */
  Direction normal();

  /** A copy of the multiplier Λ = PᴴG; for several unknowns, theirs one above the other. */
  ComplexMatrix multiplier();

  /** P itself, as a direction that cannot be changed. */
  Direction position();
}
