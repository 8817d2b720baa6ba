package org.stiefel.applications.blocks;

import org.jspecify.annotations.Nullable;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Cholesky;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.matrix.Matrix;

/**
 * An approximate inverse of minus the Hessian of one block, on its tangent space.
 *
 * <p>That Hessian is close to V ↦ HV − VΛ, where H is a multiple of the block's own matrix. In the
 * eigenvectors of H and Λ its inverse is a weighting W of the entries. The weighted matrix is made
 * tangent by the correction W ∘ (PY) for a symmetric Y, which is the least in the norm of W⁻¹; an
 * orthogonal projection would put errors into the stiff directions.
 */
final class BlockPreconditioner {
  /** The system for Y has order k(k + 1)/2. */
  private static final int MOST_COLUMNS = 40;

  /** As a share of the block's terms; it keeps the weights of flat directions finite. */
  private static final double LEAST_DAMPING = 1e-10;

  /** The eigenvectors of Λ, in which all that follows is expressed. */
  private final Dense rotation;

  private final Dense p;
  private final Dense weights;
  private final @Nullable Cholesky schur;

  BlockPreconditioner(Iterate at, Accuracy accuracy, int index) {
    Eigen multiplier = Eigen.of(at.multipliers.get(index));
    rotation = multiplier.vectors;
    p = at.problem.part(at.p, index).times(rotation);
    weights = new Dense(p.rows, p.columns);
    Block block = at.problem.blocks.get(index);
    double[] stiffness = accuracy.stiffness[index];
    double slope = 2 * at.slopes[index + 1];
    // Far from a solution the weights mislead: long steps in soft directions leave the model.
    double damping =
        Math.max(accuracy.slopes[index] + LEAST_DAMPING * at.sizes[index], Math.ulp(at.noise()));
    for (int i = 0; i < p.rows; i++) {
      for (int j = 0; j < p.columns; j++) {
        double own = slope * block.diagonal[i];
        // Without a frame the diagonal tells the rows' sizes, but not where terms cancel.
        double curvature =
            block.hasFrame() ? multiplier.values[j] - own : at.sizes[index] * stiffness[i];
        weights.set(i, j, 1 / (Math.abs(curvature) + damping * Math.min(1, stiffness[i])));
      }
    }
    schur = p.columns > MOST_COLUMNS ? null : factor();
  }

  /** The preconditioned residual; tangent up to rounding, unless there is no Schur complement. */
  Dense apply(Dense residual) {
    Dense z = weigh(residual.times(rotation));
    if (schur != null) {
      z.add(-1, correction(schur, p.transposeTimes(z)));
    }
    return z.timesTranspose(rotation);
  }

  /** The C = W ∘ (PY) with sym(PᵀC) = sym(target). */
  private Dense correction(Cholesky system, Dense target) {
    int k = p.columns;
    Dense packed = new Dense(system.order(), 1);
    for (int a = 0; a < k; a++) {
      for (int j = 0; j < k; j++) {
        packed.data[pack(a, j)] += target.get(a, j);
      }
    }
    system.solve(packed);
    return weigh(p.times(Storage.dense(Matrix.of(k, k, (a, j) -> packed.data[pack(a, j)]))));
  }

  /** Factors the quadratic form Y ↦ Σⱼ yⱼᵀ (Pᵀ diag(wⱼ) P) yⱼ of a symmetric Y. */
  private @Nullable Cholesky factor() {
    int k = p.columns;
    Dense system = new Dense(pack(k, 0), pack(k, 0));
    Dense weighted = new Dense(p.rows, k);
    for (int j = 0; j < k; j++) {
      weighted.combineRows(0, 1, weights.columns(j, j + 1).copy().data, p);
      Dense core = p.transposeTimes(weighted);
      for (int a = 0; a < k; a++) {
        for (int b = 0; b < k; b++) {
          system.increment(pack(a, j), pack(b, j), core.get(a, b));
        }
      }
    }
    return Cholesky.overwrite(system).orElse(null);
  }

  private static int pack(int a, int b) {
    int larger = Math.max(a, b);
    return larger * (larger + 1) / 2 + Math.min(a, b);
  }

  private Dense weigh(Dense x) {
    for (int e = 0; e < weights.data.length; e++) {
      x.data[e] *= weights.data[e];
    }
    return x;
  }
}
