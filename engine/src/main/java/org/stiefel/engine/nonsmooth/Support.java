package org.stiefel.engine.nonsmooth;

import org.stiefel.engine.manifold.Manifold;
import org.stiefel.engine.manifold.Unknown;
import org.stiefel.engine.model.Block;
import org.stiefel.engine.precondition.EntrywiseTangent;
import org.stiefel.kernel.Dense;

/**
 * Sets some entries of a feasible point to zero, and makes it feasible again by the others. The
 * polar factor would mix the columns, and so fill the zeros in.
 *
 * @param pattern has 0 for those entries, and 1 for the others
 */
record Support(Manifold manifold, Dense pattern) {
  /** Each of Newton's steps squares the error, unless two columns barely overlap. */
  private static final int MOST_STEPS = 12;

  private static final int MOST_INNER_STEPS = 200;

  /** The share of the error at which an inner iteration stops. */
  private static final double FORCING = 1e-4;

  /** An entry of PᵀMP − I that is below this is not worth a step. */
  private static final double NEGLIGIBLE = 1e-13;

  /** An entry that shrinks to this share of itself is one that the other zeros force to zero. */
  private static final double FORCED = 1e-3;

  /** An entry of PᵀMP − I below this is feasible. */
  private static final double FEASIBLE = 1e-12;

  /**
   * Moves X and MX of the block, and returns whether they have become feasible.
   *
   * <p>Two columns that barely overlap can be made orthogonal only by a large change there, or by a
   * tiny entry where one of them is large. That entry is spared if their overlap, as a sum of
   * squares, is below the share {@code slight} of its square.
   */
  boolean impose(Block block, double slight) {
    double allowed = FEASIBLE + manifold.infeasibility(block.x, block.mx).maxAbs();
    Dense sizes = block.x.abs();
    restrict(block.x);
    manifold.applyMetric(block.x, block.mx);
    for (Unknown unknown : block.space.unknowns) {
      Dense squares = unknown.of(block.mx).squares();
      for (int i = 0; i < squares.columns && slight > 0; i++) {
        for (int j = 0; j < i; j++) {
          spare(unknown.of(pattern), squares, i, j, slight);
        }
      }
    }
    if (!(restore(block) <= allowed)) {
      return false;
    }
    for (int i = 0; i < sizes.rows; i++) {
      for (int j = 0; j < sizes.columns; j++) {
        if (block.x.modulus(i, j) < FORCED * sizes.get(i, j)) {
          pattern.set(i, j, 0);
        }
      }
    }
    return restore(block) <= allowed;
  }

  /** Returns the largest entry of PᵀMP − I that is left. */
  private double restore(Block block) {
    // Adding 0 turns −0 into 0.
    restrict(block.x).parts().map(entry -> entry + 0.0);
    double before = Double.POSITIVE_INFINITY;
    for (int step = 0; ; step++) {
      manifold.applyMetric(block.x, block.mx);
      Dense error = Manifold.symmetrize(manifold.infeasibility(block.x, block.mx));
      double size = error.maxAbs();
      if (size <= NEGLIGIBLE || !(size < before / 2) || step == MOST_STEPS) {
        return size;
      }
      before = size;
      block.x.add(-0.5, correction(block.mx, error));
    }
  }

  private static void spare(Dense free, Dense squares, int i, int j, double slight) {
    double overlap = 0;
    double largest = 0;
    int row = 0;
    int column = 0;
    for (int own : new int[] {i, j}) {
      for (int r = 0; r < free.rows; r++) {
        double other = squares.get(r, i + j - own);
        overlap += free.get(r, own) * other;
        if (free.get(r, own) == 0 && other > largest) {
          largest = other;
          row = r;
          column = own;
        }
      }
    }
    if (overlap < slight * largest) {
      free.set(row, column, 1);
    }
  }

  private Dense restrict(Dense x) {
    return EntrywiseTangent.multiplyEntries(pattern, x, x);
  }

  /** The least Z on the support with sym((MP)ᵀZ) equal to the target, by conjugate gradients. */
  private Dense correction(Dense mp, Dense target) {
    Dense z = mp.zerosLike();
    Dense image = mp.zerosLike();
    Dense residual = target.copy();
    Dense direction = target.copy();
    double energy = residual.dot(residual);
    double enough = Math.max(FORCING * FORCING * energy, NEGLIGIBLE * NEGLIGIBLE);
    for (int step = 0; step < MOST_INNER_STEPS && energy > enough; step++) {
      restrict(manifold.multiply(1, mp, direction, 0, image));
      double length = energy / image.dot(image);
      if (!Double.isFinite(length)) {
        break;
      }
      z.add(length, image);
      residual.add(-length, Manifold.symmetrize(manifold.overlap(mp, image)));
      double next = residual.dot(residual);
      direction.combine(next / energy, 1, residual);
      energy = next;
    }
    return z;
  }
}
