package org.stiefel.engine.model;

import java.util.List;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.linear.Buffers;
import org.stiefel.engine.manifold.Manifold;

/**
 * An objective over a space, always to be maximized, with work space for one thread.
 *
 * <p>Its value is the user's times {@link #scale}: negative for a minimization, and a power of two
 * that brings gradients near 1, so that no solver meets overflow whatever the units of the input.
 */
public final class Maximand {
  /** The solvers add up squares of a normalized maximand's gradient, which must not overflow. */
  private static final double SQUARABLE = 1e145;

  /** What a step costs whatever its size, before its code is compiled: about a millisecond. */
  private static final double STEP_OVERHEAD = 1e7;

  /** A reduced problem of order m takes as long as this many m³: a dozen eigendecompositions. */
  private static final double REDUCED_PROBLEM = 400;

  /**
   * The products of an n×k block with a small matrix that P, and each of its images, takes part in.
   */
  private static final double PASSES = 8;

  /** Keeps the scale itself within the range of doubles. */
  private static final int LARGEST_EXPONENT = 1000;

  public final Formula formula;
  public final Space space;
  public final Manifold manifold;
  public final int k;
  public final double scale;
  public final List<Leaf> leaves;
  private final boolean invariant;
  private final boolean dear;

  /** A gradient beyond this counts as an overflow. */
  final double largestGradient;

  /** Work space of {@link Point} and {@link Adjoint}; no content outlives a call. */
  final Buffers buffers = new Buffers(2);

  public Maximand(Formula formula, Space space) {
    this(formula, space, formula.minimizes() ? -1 : 1, Double.MAX_VALUE);
  }

  private Maximand(Formula formula, Space space, double scale, double largestGradient) {
    this.largestGradient = largestGradient;
    this.formula = formula;
    this.space = space;
    this.scale = scale;
    manifold = Manifold.of(space.unknowns);
    k = formula.k();
    leaves = formula.root().leaves();
    dear = leaves.stream().anyMatch(leaf -> leaf.declaration.hasDearEvaluations());
    invariant = leaves.stream().allMatch(leaf -> leaf.isInvariant(formula.k()));
  }

  /** The same objective and scale in other coordinates. */
  public Maximand in(Space other) {
    return of(formula, other);
  }

  /** Another form of the same objective, at the same scale. */
  public Maximand of(Formula form, Space inputs) {
    return new Maximand(form, inputs, scale, largestGradient);
  }

  /** The user's objective where the maximand has this value. */
  public double objective(double value) {
    return formula.wrapping().apply(value / scale);
  }

  /**
   * What an error in the maximand's value is measured against: the objective's size, in its units.
   */
  public double span(double value) {
    return Math.abs(scale) * formula.wrapping().span(value / scale);
  }

  /** Whether f(PQ) = f(P) for every orthogonal Q. */
  public boolean isInvariant() {
    return invariant;
  }

  /** Whether an atom says that its evaluations cost more than an eigendecomposition of H(P). */
  public boolean hasDearEvaluations() {
    return dear;
  }

  /** The same objective, scaled so that a quantity of this size comes near 1. */
  public Maximand normalized(double size) {
    int exponent =
        size > 0
            ? Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, Math.getExponent(size)))
            : 0;
    return new Maximand(formula, space, Math.scalb(scale, -exponent), SQUARABLE);
  }

  /** Roughly what one step of LOCG costs, with its small problem, in dense multiply-adds. */
  public double stepCost() {
    return cost() + STEP_OVERHEAD + REDUCED_PROBLEM * Math.pow(Math.min(3.0 * k, space.n), 3);
  }

  /** Roughly what one gradient at a new point costs, in dense multiply-adds. */
  public double cost() {
    return k
        * (space.cost()
            + PASSES * space.n * k * (1 + (double) space.inputs.size() / space.unknowns.size()));
  }
}
