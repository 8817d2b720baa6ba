package org.stiefel.engine.precondition;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Products;

/**
 * A preconditioner T restricted to the tangent space at one point: z = T(r − MP·S), with the
 * symmetric S that makes sym(PᵀMz) = 0. Where f ignores rotations, S is free and PᵀMz = 0.
 */
public interface TangentPreconditioner {
  /** Subtracts MP·S from r, writes T·r to z, and returns S. */
  Dense apply(Dense r, Dense z);

  /** Writes the z of least norm, in the sense of T, with sym(PᵀMz) equal to a symmetric target. */
  void reach(Dense target, Dense z);

  /** Whether T is near the inverse of the Hessian itself, and not only of some multiple. */
  default boolean isToScale() {
    return false;
  }

  /** Whether it is the identity, so that the polar factor is its cheapest way to the manifold. */
  default boolean isOrthogonal() {
    return false;
  }

  /** No preconditioner, and no metric: the orthogonal projection at P. */
  record Orthogonal(Dense p, boolean invariant) implements TangentPreconditioner {
    @Override
    public Dense apply(Dense r, Dense z) {
      Dense s = invariant ? p.transposeTimes(r) : p.transposeTimes(r).symmetrize();
      z.set(Products.multiply(-1, p, s, 1, r));
      return s;
    }

    @Override
    public void reach(Dense target, Dense z) {
      Products.multiply(1, p, target, 0, z);
    }

    @Override
    public boolean isOrthogonal() {
      return true;
    }
  }

  /**
   * No metric, and a division of each column by its own stiffness. A rotation of two columns is
   * then divided by the sum of theirs.
   */
  final class ByColumns implements TangentPreconditioner {
    private final Dense p;
    private final double[] inverses;

    private ByColumns(Dense p, double[] inverses) {
      this.p = p;
      this.inverses = inverses;
    }

    /**
     * With the diagonal of Λ as the stiffnesses; empty if their signs differ, and so say nothing of
     * scale.
     */
    static Optional<TangentPreconditioner> of(Dense p, Dense multiplier) {
      double[] diagonal = multiplier.diagonal();
      double mean = multiplier.trace() / diagonal.length;
      double[] inverses = Arrays.stream(diagonal).map(entry -> mean / entry).toArray();
      return Arrays.stream(inverses).allMatch(inverse -> inverse > 0 && Double.isFinite(inverse))
          ? Optional.of(new ByColumns(p, inverses))
          : Optional.empty();
    }

    @Override
    public Dense apply(Dense r, Dense z) {
      Dense s = solve(p.transposeTimes(r).scaleColumns(inverses));
      z.set(Products.multiply(-1, p, s, 1, r)).scaleColumns(inverses);
      return s;
    }

    @Override
    public void reach(Dense target, Dense z) {
      Products.multiply(1, p, solve(target.copy()).scaleColumns(inverses), 0, z);
    }

    /** Overwrites Y with the symmetric S for which sym(S·diag(inverses)) = sym(Y). */
    private Dense solve(Dense y) {
      return y.symmetrize().divide((i, j) -> 0.5 * (inverses[i] + inverses[j]));
    }
  }

  /**
   * One T for all columns, or V ↦ T·V·N⁻¹ for a weight N of the columns. It makes the equation for
   * S a small Lyapunov equation.
   */
  final class Uniform implements TangentPreconditioner {
    /** An eigenvalue this far below zero, as a share of the largest, is no rounding. */
    private static final double INDEFINITE = 1e-10;

    /** No eigenvalue counts as smaller than this share of the largest. */
    private static final double ROUNDING = 1e-15;

    private final BlockMap map;
    private final Dense mp;
    private final Dense tmp;
    private final boolean invariant;
    private final @Nullable Dense inverseWeight;

    /** Turns C = (MP)ᵀT(MP) into the diagonal matrix of the values, and N⁻¹ into I. */
    private final Dense axes;

    private final double[] values;

    /** Prepares T at a point; {@code storage} is n×k and is kept. */
    public Uniform(BlockMap map, Point point, boolean invariant, Dense storage) {
      this(map, null, point.block().mx, invariant, storage);
    }

    /** The same with a definite N, which an invariant objective does not have. */
    Uniform(BlockMap map, @Nullable Eigen weight, Dense mp, boolean invariant, Dense storage) {
      this.map = map;
      this.invariant = invariant;
      this.mp = mp;
      tmp = storage;
      map.apply(mp, tmp);
      inverseWeight = weight == null ? null : weight.apply(value -> 1 / value);
      Dense root = weight == null ? null : weight.apply(Math::sqrt);
      Dense c = mp.transposeTimes(tmp);
      Eigen gram = Eigen.of((root == null ? c : root.times(c).times(root)).symmetrize());
      axes = root == null ? gram.vectors : root.times(gram.vectors);
      values = gram.values;
      if (!(values[values.length - 1] > -INDEFINITE * values[0] && values[0] > 0)) {
        throw new InvalidInputException("the preconditioner is not positive definite");
      }
    }

    @Override
    public Dense apply(Dense r, Dense z) {
      Dense s = solve(weighed(tmp.transposeTimes(r)));
      map.apply(Products.multiply(-1, mp, s, 1, r), z);
      weighed(z);
      Products.multiply(-1, tmp, weighed(solve(mp.transposeTimes(z))), 1, z); // what rounding left
      return s;
    }

    @Override
    public void reach(Dense target, Dense z) {
      Products.multiply(1, tmp, weighed(solve(target)), 0, z);
    }

    /** Overwrites X with X·N⁻¹. */
    private Dense weighed(Dense x) {
      return inverseWeight == null ? x : Products.multiplyInPlace(x, inverseWeight);
    }

    /** Solves sym(CSN⁻¹) = sym(Y), or CS = Y. */
    private Dense solve(Dense y) {
      Dense s = axes.transposeTimes(y.times(axes));
      if (!invariant) {
        s.symmetrize();
      }
      double floor = ROUNDING * values[0];
      s.divide((i, j) -> Math.max(floor, invariant ? values[i] : 0.5 * (values[i] + values[j])));
      return axes.times(s).timesTranspose(axes);
    }
  }
}
