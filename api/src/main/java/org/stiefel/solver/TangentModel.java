package org.stiefel.solver;

/** The second-order model f(P) + g·v − ½ v·Bv on the tangent space at the current point. */
public interface TangentModel {
  /**
   * Writes the gradient g = G − MP·sym(PᵀG). Under a metric it is no tangent direction: {@link
   * #precondition} makes one of it.
   */
  Direction gradient(Direction out);

  /**
   * Writes Bv for a tangent v, where B is minus the Hessian, and so semidefinite at a maximum. The
   * result also has a normal part, which no tangent direction sees.
   */
  Direction hessian(Direction v, Direction out);

  /**
   * Removes the normal part of a residual in place, and writes a tangent estimate of B⁻¹ times it.
   */
  Direction precondition(Direction residual, Direction out);

  /** The feasible point that a tangent step leads to. */
  Iterate retract(Direction step);

  /**
   * The point that this model last retracted to or, where the model knows a cure, a better one near
   * it. Ask for it when that point has gained less than the model predicted.
   */
  Iterate corrected();
}
