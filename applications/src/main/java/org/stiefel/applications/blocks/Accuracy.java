package org.stiefel.applications.blocks;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.stiefel.kernel.Dense;

/**
 * Says how far a point is from accurate.
 *
 * <p>The KKT residual is measured against the whole gradient, so one large entry or two cancelling
 * terms would let a random point pass. Therefore each block's gradient must also be small against
 * that block's own terms, and against the objective. It is taken in a norm that divides each row by
 * the root of its stiffness, and so does not depend on the rows' units.
 */
final class Accuracy {
  /** The blocks' tests bound the objective's error, which may be this many times the tolerance. */
  private static final double ALLOWANCE = 100;

  /** A gradient within this factor of its rounding error counts as rounding. */
  private static final double MARGIN = 16;

  /** The same once no step gains: the steps add rounding of their own. */
  private static final double STANDSTILL_MARGIN = 100;

  private static final double ULP = Math.ulp(1.0);

  private final Iterate at;

  /** The norm of each block's gradient, in the objective's units. */
  final double[] slopes;

  /** For each row of each block, the size of the Hessian's terms against that of the block's. */
  final double[][] stiffness;

  Accuracy(Iterate at) {
    this.at = at;
    stiffness = new double[at.sizes.length][];
    Arrays.setAll(stiffness, i -> stiffness(at, i));
    slopes = norms(at.gradient);
  }

  /** The largest of the blocks' gradients against their own terms. */
  double relative() {
    double worst = 0;
    for (int i = 0; i < slopes.length; i++) {
      worst = Math.max(worst, slopes[i] == 0 ? 0 : slopes[i] / at.sizes[i]);
    }
    return worst;
  }

  /** The worst of all tests, in the units of the tolerance. */
  double error() {
    double worst = at.residual;
    for (int i = 0; i < slopes.length; i++) {
      worst = Math.max(worst, error(i));
    }
    return worst;
  }

  private double error(int block) {
    double objective = Math.max(Math.abs(at.objective()), ULP * at.sizes[block]);
    double reference = ALLOWANCE * Math.min(at.sizes[block], objective);
    return slopes[block] == 0 ? 0 : Math.min(Double.MAX_VALUE, slopes[block] / reference);
  }

  /**
   * Whether each test passes, or fails by no more than rounding. That is measured, as the change of
   * the gradient when the last digits of P change.
   *
   * @param standstill whether no step gains any more. A small block may then be held back by the
   *     rounding in a large one, so it need only be accurate against the whole.
   */
  boolean isAtFloor(double tolerance, boolean standstill) {
    double margin = standstill ? STANDSTILL_MARGIN : MARGIN;
    double whole = Math.min(Math.abs(at.value), Math.abs(at.objective()));
    double harmless = standstill ? ALLOWANCE * tolerance * whole : 0;
    SplittableRandom random = new SplittableRandom(0);
    // An entry below u is as good as zero, and changes as if it were u.
    Dense nearby =
        at.p.copy().map(p -> p + ULP * Math.max(Math.abs(p), ULP) * random.nextDouble(-2, 2));
    Dense change = new Iterate(at.problem, nearby).gradient.add(-1, at.gradient);
    double[] floors = norms(change);
    boolean allRounding = true;
    for (int i = 0; i < slopes.length; i++) {
      boolean rounding = slopes[i] <= margin * Math.max(floors[i], ULP * at.sizes[i]);
      if (!rounding && error(i) > tolerance && slopes[i] > harmless) {
        return false;
      }
      allRounding &= rounding;
    }
    return allRounding || at.residual <= tolerance || at.gradient.norm() <= margin * change.norm();
  }

  /** For each block √(Σ gᵢⱼ²/Wᵢ), where Wᵢ is row i's {@link #stiffness}. */
  private double[] norms(Dense gradient) {
    double[] norms = new double[stiffness.length];
    for (int b = 0; b < norms.length; b++) {
      double[] factors = Arrays.stream(stiffness[b]).map(w -> 1 / Math.sqrt(w)).toArray();
      Dense rows = at.problem.part(gradient, b);
      norms[b] = new Dense(rows.rows, rows.columns).combineRows(0, 1, factors, rows).norm();
    }
    return norms;
  }

  /**
   * A step of unit length bounds what a soft row can gain, so none counts as softer than 1. A ratio
   * has no such bound, since shrinking its stiff rows is as good as growing its soft ones; only the
   * spread of its multiplier, whose trace is zero, resists that.
   */
  private static double[] stiffness(Iterate at, int index) {
    Block block = at.problem.blocks.get(index);
    double size = Math.max(at.sizes[index], Double.MIN_NORMAL);
    Dense multiplier = at.multipliers.get(index);
    double spread = multiplier.copy().addDiagonal(-multiplier.trace() / multiplier.rows).norm();
    double least = at.problem.criterion == Criterion.SUM ? 1 : ULP * ULP + spread / size;
    double slope = 2 * Math.abs(at.slopes[index + 1]);
    double[] rows = new double[block.order()];
    Arrays.setAll(rows, i -> least + Math.min(slope * block.rowSize(i) / size, Double.MAX_VALUE));
    return rows;
  }
}
