package org.stiefel.engine.iterate;

import java.util.ArrayList;
import java.util.List;
import org.stiefel.Approach;
import org.stiefel.engine.analysis.Plan;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.model.Adjoint;
import org.stiefel.engine.model.Block;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.kernel.Dense;
import org.stiefel.spi.Bound;

/**
 * One plain step of the self-consistent-field iteration, as the paper states it: find the P̂ that
 * maximizes a model of f at P, then rotate it to P̃ = P̂Q. It does not look at whether f rose.
 */
abstract class ScfStep {
  /** Some thousand times the rounding unit. */
  private static final double TIE = 3e-13;

  final Maximand maximand;
  final Alignment alignment;

  /** The atoms that enter through their gradient. */
  final List<Leaf> byGradient = new ArrayList<>();

  private final Adjoint adjoint;

  ScfStep(Maximand maximand, Plan plan) {
    this.maximand = maximand;
    alignment = new Alignment(maximand, plan.groups());
    adjoint = new Adjoint(maximand);
    for (Leaf leaf : maximand.leaves) {
      if (plan.usesGradient(leaf, maximand.k)) {
        byGradient.add(leaf);
      }
    }
  }

  /**
   * Sets {@code next} to P̃ and returns η, the gain in the model.
   *
   * @param level σ ≥ 0, which adds σP to the gradient, or 2σPPᵀ to H; it shortens the step
   */
  final double take(Point at, double level, Point next) {
    double eta = maximizeModel(at, level, next.block());
    alignGroups(next.block(), at);
    next.block().multiply();
    next.evaluate();
    return eta;
  }

  /** Writes P̂, with its MP̂, to {@code hat} and returns η. */
  abstract double maximizeModel(Point at, double level, Block hat);

  void alignGroups(Block hat, Point at) {
    alignment.align(hat, at);
  }

  /** The gradient of some atoms, written to {@code out}. */
  final Dense gradient(Point at, List<Leaf> leaves, Dense out) {
    return adjoint.of(at, leaves).apply(at.block(), 0, out);
  }

  /**
   * The k×k matrix S for which G + MP·S is the gradient after each shiftable A has become ±A + σM,
   * just semidefinite. That changes f by a constant.
   */
  final Dense shifts(Point at, List<Leaf> leaves) {
    Dense sum = new Dense(maximand.k, maximand.k);
    for (Leaf leaf : leaves) {
      Bound bound = leaf.declaration.bound(Approach.NPDO).orElse(null);
      if (bound == null || bound.requirement() != Bound.Requirement.SEMIDEFINITE_AFTER_SHIFT) {
        continue;
      }
      adjoint.of(at, List.of(leaf));
      for (int input : leaf.inputs.values()) {
        Dense factor = adjoint.factor(input);
        if (factor != null && maximand.space.inputs.get(input).operator().isPresent()) {
          Space.Range range = maximand.space.range(input);
          sum.add(factor.trace() >= 0 ? -range.low() : -range.high(), factor);
        }
      }
    }
    return sum;
  }

  /**
   * A level for each column, too small to slow anything, which settles ties in favour of staying.
   * It is above the rounding of that column's own terms, and follows no larger column's.
   */
  static Dense tieBreak(Point at) {
    int k = at.maximand.k;
    double[] terms = at.multiplier().columnSquares(i -> 1);
    double[] residuals = at.normal().columnSquares(i -> 1);
    Dense levels = new Dense(k, k);
    for (int j = 0; j < k; j++) {
      levels.set(
          j,
          j,
          TIE * Math.sqrt(terms[j] + (at.maximand.space.metric == null ? residuals[j] : 0))
              + 1e-150);
    }
    return levels;
  }
}
