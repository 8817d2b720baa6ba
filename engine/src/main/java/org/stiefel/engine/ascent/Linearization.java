package org.stiefel.engine.ascent;

import java.util.ArrayList;
import java.util.List;
import org.stiefel.Approach;
import org.stiefel.engine.analysis.Plan;
import org.stiefel.engine.formula.Compiled;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.linear.Buffers;
import org.stiefel.engine.model.Adjoint;
import org.stiefel.engine.model.Block;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.NepvOperator;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Polar;
import org.stiefel.kernel.Products;
import org.stiefel.spi.Bound;

/**
 * The model of f at P that a step of SCF maximizes: tr(P̂ᵀG) for NPDo and tr(P̂ᵀHP̂) for NEPv. With
 * it comes the rotation Q that turns a gain η in the model into a gain in f.
 *
 * <p>A level σ ≥ 0 adds σP to the gradient, or 2σPPᵀ to H; it shortens the step.
 */
final class Linearization {
  /** Some thousand times the rounding unit. */
  private static final double TIE = 3e-13;

  /** Keeps a column in place whose gradient is exactly zero; its square does not underflow. */
  private static final double LEAST_TIE = 1e-150;

  final Alignment alignment;

  /** The atoms that enter through their gradient. */
  final List<Leaf> byGradient = new ArrayList<>();

  private final List<Leaf> byMatrix = new ArrayList<>();
  private final Maximand maximand;
  private final boolean guaranteed;
  private final Adjoint adjoint;
  private final Buffers buffers = new Buffers(1);

  Linearization(Maximand maximand, Plan plan) {
    this.maximand = maximand;
    guaranteed = plan.holds();
    alignment = new Alignment(maximand, plan.groups());
    adjoint = new Adjoint(maximand);
    for (Leaf leaf : maximand.leaves) {
      (plan.usesGradient(leaf, maximand.k) ? byGradient : byMatrix).add(leaf);
    }
  }

  /** The Λ of the gradient with its shifts and its level. */
  Dense shiftedMultiplier(Point at, double level) {
    return shifts(at, byGradient).add(1, at.multiplier()).add(1, tieBreak(at)).addDiagonal(level);
  }

  /** Writes M⁻¹G for the gradient with this Λ, scaled to about unit length. */
  Dense direction(Point at, Dense multiplier, Dense out) {
    // M⁻¹G = PΛ + M⁻¹(G − MPΛ), so an inexact M⁻¹ errs only in proportion to the residual.
    maximand.manifold.toDirection(at.normal(), out);
    return Products.multiply(1, at.x(), multiplier, 1, out)
        .scale(1 / (multiplier.norm() + at.defect()));
  }

  /** The η of NPDo: tr(P̂ᵀG) − tr(PᵀG), for the gradient with this Λ. */
  static double gain(Point at, Dense multiplier, Dense hat) {
    return at.normal().dot(hat) + at.block().mx.transposeTimes(hat).addDiagonal(-1).dot(multiplier);
  }

  /** Makes {@code h} the H(P) at this level. It is valid until a call at another point or level. */
  NepvOperator matrix(Point at, double level, NepvOperator h) {
    h.of(at, byMatrix).addGeneric(genericGradient(at, level));
    return h;
  }

  private Dense genericGradient(Point at, double level) {
    Dense shifts = shifts(at, byGradient).add(1, tieBreak(at)).addDiagonal(level);
    return Products.multiply(
        1, at.block().mx, shifts, 1, gradient(at, byGradient, buffers.like(0, at.x())));
  }

  /**
   * The first part of the Q of NEPv. An eigensolver's basis is arbitrary, and the generic atoms
   * depend on it.
   */
  void rotateToGradient(Block hat, Point at, double level) {
    hat.rotate(
        Polar.of(
            hat.x.transposeTimes(
                byGradient.isEmpty() ? at.block().mx : genericGradient(at, level))));
  }

  /** The gradient of some atoms, written to {@code out}. */
  Dense gradient(Point at, List<Leaf> leaves, Dense out) {
    return adjoint.of(at, leaves).apply(at.block(), 0, out);
  }

  /**
   * The k×k matrix S for which G + MP·S is the gradient after each shiftable A has become ±A + σM,
   * just semidefinite, and each compiled atom has been shifted to be convex. That changes f by a
   * constant.
   */
  Dense shifts(Point at, List<Leaf> leaves) {
    Dense sum = maximand.square();
    for (Leaf leaf : leaves) {
      if (leaf.atom instanceof Compiled.Scalar compiled && compiled.needsShift() && guaranteed) {
        sum.addDiagonal(Math.max(0, at.evaluation().weightOf(leaf)) * compiled.shift());
      }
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
  private Dense tieBreak(Point at) {
    int k = maximand.k;
    double[] terms = at.multiplier().columnSquares(i -> 1);
    double[] residuals =
        maximand.space.metric == null ? at.normal().columnSquares(i -> 1) : new double[k];
    Dense levels = new Dense(k, k);
    for (int j = 0; j < k; j++) {
      levels.set(j, j, TIE * Math.sqrt(terms[j] + residuals[j]) + LEAST_TIE);
    }
    return levels;
  }
}
