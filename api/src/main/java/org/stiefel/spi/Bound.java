package org.stiefel.spi;

import org.stiefel.InvalidInputException;

/**
 * The constants that make f an atomic function for one approach.
 *
 * <p>For NPDo, with G = ∇f(P): tr(PᵀG) = γf(P) and tr(P̂ᵀG) ≤ αf(P̂Q) + βf(P). For NEPv the left
 * sides are tr(PᵀHP) and tr(P̂ᵀHP̂). Always γ = α + β.
 */
public final class Bound {
  /** What the bound needs of the atom's operators. */
  public enum Requirement {
    /** Nothing beyond symmetry. */
    NONE,
    /** Each must be positive semidefinite. */
    SEMIDEFINITE,
    /**
     * Each must be semidefinite, but the atom is linear in it, so the engine may shift and negate
     * it: f changes by a constant and a sign.
     */
    SEMIDEFINITE_AFTER_SHIFT,
    /**
     * Each must be semidefinite, but H(P) shifts it by {@link Cores#lowerBound}; what that adds to
     * f meets its own bound with equality.
     */
    SHIFTED_BY_ATOM
  }

  private final double alpha;
  private final double beta;
  private final boolean equality;
  private final Requirement requirement;

  private Bound(double alpha, double beta, boolean equality, Requirement requirement) {
    if (!(alpha > 0 && beta >= 0 && Double.isFinite(alpha + beta))) {
      throw new InvalidInputException(
          "a bound needs α > 0 and β ≥ 0, not α = " + alpha + " and β = " + beta);
    }
    this.alpha = alpha;
    this.beta = beta;
    this.equality = equality;
    this.requirement = requirement;
  }

  /** A bound that may be strict: the atom counts as convex. */
  public static Bound inequality(double alpha, double beta) {
    return new Bound(alpha, beta, false, Requirement.NONE);
  }

  /** A bound that holds with equality for Q = I: the atom counts as affine. */
  public static Bound equality(double alpha, double beta) {
    return new Bound(alpha, beta, true, Requirement.NONE);
  }

  /** This bound, under a condition on the operators. */
  public Bound requiring(Requirement condition) {
    return new Bound(alpha, beta, equality, condition);
  }

  /** The weight of f at the new point. */
  public double alpha() {
    return alpha;
  }

  /** The weight of f at the old point. */
  public double beta() {
    return beta;
  }

  /** The degree α + β. */
  public double gamma() {
    return alpha + beta;
  }

  /** Whether the bound is an equality. */
  public boolean isEquality() {
    return equality;
  }

  /** What it needs of the operators. */
  public Requirement requirement() {
    return requirement;
  }
}
