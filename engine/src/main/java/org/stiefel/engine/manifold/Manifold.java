package org.stiefel.engine.manifold;

import java.util.ArrayList;
import java.util.List;
import org.stiefel.kernel.Dense;

/**
 * The feasible set, with its inner product and work space for one thread.
 *
 * <p>A point or a direction is one tall matrix, with the unknowns one above the other. It comes
 * with MX, which without a metric is X itself. What is a k×k matrix for one unknown, such as the
 * multiplier Λ, is a <em>stack</em> of one such matrix for each. An unknown with fewer columns than
 * another is padded with zeros, and so is its part of a stack.
 */
public sealed interface Manifold permits StiefelManifold, ProductManifold {
  /** The manifold of these unknowns. */
  static Manifold of(List<Unknown> unknowns) {
    return unknowns.size() == 1
        ? new StiefelManifold(unknowns.get(0))
        : new ProductManifold(unknowns);
  }

  /** Brings MX up to date with X. */
  void applyMetric(Dense x, Dense mx);

  /** direction ≈ M⁻¹ · gradient. */
  void toDirection(Dense gradient, Dense direction);

  /** The norm of a gradient: the square root of tr(GᵀM⁻¹G). */
  double dualNorm(Dense gradient);

  /** Overwrites X with the nearest feasible point, completed if its rank is short, and sets MX. */
  void polar(Dense x, Dense mx);

  /** Overwrites X with a feasible point at the least cost, and sets MX; X may be zero. */
  void makeFeasibleQuickly(Dense x, Dense mx);

  /** Whether orthonormal columns lie on the manifold: not so if they are a forbidden reflection. */
  boolean admits(Dense x);

  /** Returns the stack XᵀMX − I. */
  Dense infeasibility(Dense x, Dense mx);

  /** Writes the stack XᵀY to {@code out}. */
  Dense overlap(Dense x, Dense y, Dense out);

  /** out = keep · out + weight · XS, for a stack S. */
  Dense multiply(double weight, Dense x, Dense stack, double keep, Dense out);

  /** The size of the terms of MX·S, for a stack S. */
  double sizeOfTerms(Dense x, Dense stack);

  /** A stack of zeros, for the columns and the field of X. */
  Dense newStack(Dense x);

  /** Returns the stack XᵀY. */
  default Dense overlap(Dense x, Dense y) {
    return overlap(x, y, newStack(x));
  }

  /** A copy scaled to entries near 1, so that its Gram matrix cannot overflow. */
  static Dense nearUnit(Dense x) {
    return nearUnit(x, x.zerosLike());
  }

  /** The same, written to {@code out}. */
  static Dense nearUnit(Dense x, Dense out) {
    double largest = x.maxAbs();
    return out.combine(
        0, largest >= Double.MIN_NORMAL ? Math.scalb(1.0, -Math.getExponent(largest)) : 1, x);
  }

  /** The square matrices of a stack, as windows on it. */
  static List<Dense> squares(Dense stack) {
    List<Dense> squares = new ArrayList<>();
    for (int top = 0; top < stack.rows; top += stack.columns) {
      squares.add(stack.rows(top, top + stack.columns));
    }
    return squares;
  }

  /** Replaces each matrix of a stack by its symmetric part. */
  static Dense symmetrize(Dense stack) {
    for (Dense square : squares(stack)) {
      square.symmetrize();
    }
    return stack;
  }

  /** Returns the stack (S − Sᵀ) / 2. */
  static Dense skew(Dense stack) {
    Dense skew = stack.copy();
    for (Dense square : squares(skew)) {
      square.combine(0.5, -0.5, square.transpose());
    }
    return skew;
  }
}
