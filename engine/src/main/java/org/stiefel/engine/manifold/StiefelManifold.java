package org.stiefel.engine.manifold;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Buffers;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.kernel.Cholesky;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Polar;
import org.stiefel.kernel.Products;

/** The n×k matrices P with PᵀMP = I; or, for k = n, those with one sign of the determinant. */
public final class StiefelManifold implements Manifold {
  /** A pass that amplifies rounding by less than the inverse of this needs no second one. */
  private static final double WELL_CONDITIONED = 1e-4;

  /** Projection loses only the square root of this. */
  private static final double LITTLE_CANCELLED = 1e-7;

  private static final int MAX_PASSES = 4;

  /** The accuracy of M⁻¹ in a norm or a direction; neither needs more. */
  private static final double INVERSE_ACCURACY = 1e-4;

  /** An entry of XᵀMX − I below this is rounding. */
  private static final double ORTHONORMAL = 1e-14;

  /** A column whose squared length is below this is zero. */
  private static final double LEAST_SQUARE = 1e-300;

  /** A direction that keeps this share of its length, or of the largest square, is rounding. */
  private static final double DEPENDENT = 1e-14;

  /** Up to this norm of XᵀMX − I, a few products are cheaper than an eigendecomposition. */
  private static final double NEARLY_ORTHONORMAL = 0.25;

  /** An error whose square is rounding. */
  private static final double SQUARES_TO_ROUNDING = 1e-8;

  /** Down to this share of the largest, the eigenvalues of a Gram matrix give a polar factor. */
  private static final double GRAM_RESOLVES = 1e-5;

  /** Below this, their rounding errors underflow. */
  private static final double LEAST_EIGENVALUE = 1e-280;

  /** Above this share that factor is orthonormal to rounding, and needs no second pass. */
  private static final double ONE_PASS = 0.1;

  /** Each round should add a column; this many may fail before the metric is blamed. */
  private static final int SPARE_ROUNDS = 10;

  /** Each round resolves seven more decades of the singular values of X, so these find all. */
  private static final int ROUNDS_FROM_X = 3;

  private final Unknown unknown;
  private final int n;
  private final @Nullable Symmetric metric;
  private final BlockMap inverse;
  private final Buffers buffers = new Buffers(4);

  public StiefelManifold(int n, @Nullable Symmetric metric) {
    this(new Unknown(0, n, metric));
  }

  StiefelManifold(Unknown unknown) {
    this.unknown = unknown;
    n = unknown.rows();
    metric = unknown.metric();
    inverse = metric == null ? BlockMap.IDENTITY : metric.inverse().solver(INVERSE_ACCURACY);
  }

  @Override
  public void applyMetric(Dense x, Dense mx) {
    if (metric != null) {
      metric.operator().apply(x, mx);
    }
  }

  @Override
  public void toDirection(Dense gradient, Dense direction) {
    inverse.apply(gradient, direction);
  }

  @Override
  public double dualNorm(Dense gradient) {
    double norm = gradient.norm();
    if (metric == null || norm < Double.MIN_NORMAL) {
      return norm;
    }
    Dense unit = buffers.like(0, gradient).combine(0, 1 / norm, gradient);
    Dense direction = buffers.like(1, gradient);
    inverse.apply(unit, direction);
    return norm * Math.sqrt(Math.max(0, unit.dot(direction)));
  }

  /**
   * Makes the columns of X orthonormal, and orthogonal to the orthonormal Q, dropping dependent
   * ones. Each pass works on the Gram matrix and is repeated only if it cancelled much.
   *
   * @return the number of leading columns of X and MX that hold the result
   */
  public int orthonormalize(Dense q, Dense mq, Dense x, Dense mx) {
    int rank = x.columns;
    for (int pass = 0; pass < MAX_PASSES && rank > 0; pass++) {
      Dense live = x.columns(0, rank);
      Dense image = mx.columns(0, rank);
      Dense overlap = mq.transposeTimes(live);
      Products.multiply(-1, q, overlap, 1, live);
      applyMetric(live, image);
      Dense gram = live.transposeTimes(image);
      double[] scaling = overlap.columnSquares(i -> 1);
      for (int j = 0; j < rank; j++) {
        double before = gram.real(j, j) + scaling[j];
        scaling[j] = before > LEAST_SQUARE ? 1 / Math.sqrt(before) : 0;
      }
      Eigen eigen = Eigen.of(gram.combineRows(0, 1, scaling, gram).scaleColumns(scaling));
      double[] inverseRoots = new double[rank];
      int kept = 0;
      while (kept < Math.min(rank, n - q.columns)
          && eigen.values[kept] > Math.max(DEPENDENT * DEPENDENT, DEPENDENT * eigen.values[0])) {
        inverseRoots[kept] = 1 / Math.sqrt(eigen.values[kept]);
        kept++;
      }
      Dense change = eigen.vectors.columns(0, kept).scaleColumns(inverseRoots);
      transform(live, image, change.combineRows(0, 1, scaling, change));
      rank = kept;
      if (kept > 0
          && eigen.values[kept - 1]
              > Math.max(WELL_CONDITIONED * eigen.values[0], LITTLE_CANCELLED)) {
        break;
      }
    }
    return rank;
  }

  @Override
  public Dense overlap(Dense x, Dense y, Dense out) {
    return Products.multiplyTransposed(1, x, y, 0, out);
  }

  @Override
  public Dense multiply(double weight, Dense x, Dense stack, double keep, Dense out) {
    return Products.multiply(weight, x, stack, keep, out);
  }

  @Override
  public double sizeOfTerms(Dense x, Dense stack) {
    return metric == null
        ? stack.norm()
        : stack.copy().scaleColumns(metric.sizes().ofColumns(x, false)).norm();
  }

  @Override
  public Dense newStack(Dense x) {
    return x.field().zeros(x.columns, x.columns);
  }

  @Override
  public void makeFeasibleQuickly(Dense x, Dense mx) {
    if (x.maxAbs() == 0 || !choleskyQr(x, mx)) {
      x.clear().addDiagonal(1);
      if (metric != null) {
        choleskyQr(x, mx);
      }
    }
    if (!admits(x)) {
      x.columns(0, 1).scale(-1);
    }
    applyMetric(x, mx);
  }

  @Override
  public boolean admits(Dense x) {
    return unknown.admits(x);
  }

  @Override
  public Dense infeasibility(Dense x, Dense mx) {
    return overlap(x, mx).addDiagonal(-1);
  }

  /** Twice, unless X is orthonormal sooner; false if its rank is short. */
  private boolean choleskyQr(Dense x, Dense mx) {
    for (int pass = 0; pass < 2; pass++) {
      applyMetric(x, mx);
      Dense gram = x.transposeTimes(mx);
      if (gram.copy().addDiagonal(-1).maxAbs() < ORTHONORMAL) {
        break;
      }
      Cholesky factor = Cholesky.overwrite(gram).orElse(null);
      if (factor == null) {
        return false;
      }
      factor.solveRight(x);
    }
    return true;
  }

  /** The nearest rotation is the polar factor, reflected along the least singular vector of X. */
  @Override
  public void polar(Dense x, Dense mx) {
    Dense given = unknown.orientation() == 0 ? x : x.copy();
    polarOfAnySign(x, mx);
    if (!admits(x)) {
      transform(x, mx, weakestReflection(Eigen.of(mx.transposeTimes(given).symmetrize())));
    }
  }

  /** I − 2vvᵀ, for the eigenvector v of the least eigenvalue. */
  public static Dense weakestReflection(Eigen eigen) {
    Dense axis = eigen.vectors.columns(eigen.vectors.columns - 1, eigen.vectors.columns);
    return axis.timesTranspose(axis).scale(-2).addDiagonal(1);
  }

  private void polarOfAnySign(Dense x, Dense mx) {
    for (int pass = 0; pass < MAX_PASSES; pass++) {
      applyMetric(x, mx);
      Dense gram = x.transposeTimes(mx);
      Dense error = gram.copy().addDiagonal(-1);
      if (error.norm() < NEARLY_ORTHONORMAL) {
        transform(x, mx, inverseRoot(gram, error));
        return;
      }
      Eigen eigen = Eigen.of(gram);
      double least = eigen.values[x.columns - 1];
      if (least > GRAM_RESOLVES * eigen.values[0] && least > LEAST_EIGENVALUE) {
        transform(x, mx, eigen.apply(value -> 1 / Math.sqrt(value)));
        if (least > ONE_PASS * eigen.values[0]) {
          return;
        }
      } else {
        polarOfIllConditioned(x);
      }
    }
    applyMetric(x, mx);
  }

  /**
   * G^(−1/2) for a G near I, by the iteration of Newton and Schulz; each step squares the error.
   */
  private static Dense inverseRoot(Dense gram, Dense firstError) {
    Dense root = firstError.copy().scale(-0.5).addDiagonal(1);
    for (Dense error = firstError; error.norm() > SQUARES_TO_ROUNDING; ) {
      error = root.times(gram).times(root).symmetrize().addDiagonal(-1);
      root = root.times(error.copy().scale(-0.5).addDiagonal(1)).symmetrize();
    }
    return root;
  }

  /** A Gram matrix would lose the small singular values, so this goes through a basis. */
  private void polarOfIllConditioned(Dense x) {
    int k = x.columns;
    Dense basis = buffers.like(2, x);
    Dense image = metric == null ? basis : buffers.like(3, basis);
    SplittableRandom random = new SplittableRandom(k);
    // What a pass drops is taken up by the next, from X at first and at random in the end.
    for (int rank = 0, round = 0; rank < k; round++) {
      Dense fresh = basis.columns(rank, k);
      if (round < ROUNDS_FROM_X) {
        Products.multiply(
            1,
            x,
            round == 0 ? Dense.identity(k, k) : x.field().random(k, k - rank, random),
            0,
            fresh);
      } else {
        fresh.set(x.field().random(n, k - rank, random));
      }
      rank +=
          orthonormalize(
              basis.columns(0, rank), image.columns(0, rank), fresh, image.columns(rank, k));
      if (round > k + SPARE_ROUNDS) {
        throw new InvalidInputException(
            "the metric is too close to singular for " + k + " orthonormal columns");
      }
    }
    Products.multiply(1, basis, Polar.of(image.transposeTimes(x)), 0, x);
  }

  /** Overwrites the leading columns of X and MX with their products with Z. */
  public void transform(Dense x, Dense mx, Dense z) {
    Products.multiplyInPlace(x, z);
    if (metric != null) {
      Products.multiplyInPlace(mx, z);
    }
  }
}
