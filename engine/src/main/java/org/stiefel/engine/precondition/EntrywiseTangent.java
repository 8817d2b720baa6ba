package org.stiefel.engine.precondition;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.stiefel.engine.manifold.Unknown;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Cholesky;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;

/**
 * The tangent preconditioner whose T multiplies each entry by a factor of its own. The equation for
 * S then couples all entries of S, and is solved as a dense system.
 */
public final class EntrywiseTangent implements TangentPreconditioner {
  /** A larger system, as for more than 50 real columns, would cost more than the steps it saves. */
  private static final int LARGEST_ORDER = 1275;

  private final Dense mp;
  private final Dense factors;
  private final Cholesky system;
  private final int k;

  private EntrywiseTangent(Dense mp, Dense factors, Cholesky system) {
    this.mp = mp;
    this.factors = factors;
    this.system = system;
    k = mp.columns;
  }

  /** The preconditioner for these positive factors, which have the shape of P. */
  public static TangentPreconditioner of(Point point, Dense factors) {
    List<ProductTangent.Part> parts = new ArrayList<>();
    for (Unknown unknown : point.maximand.space.unknowns) {
      Dense mp = unknown.of(point.block().mx);
      Dense own = unknown.of(factors);
      TangentPreconditioner tangent =
          system(mp, own)
              .<TangentPreconditioner>map(system -> new EntrywiseTangent(mp, own, system))
              .orElseGet(() -> byRows(mp, own));
      parts.add(new ProductTangent.Part(unknown, tangent, 1, 1));
    }
    return parts.size() == 1 ? parts.get(0).tangent() : new ProductTangent(point, parts);
  }

  /** With the mean of the factors of each row. */
  private static TangentPreconditioner byRows(Dense mp, Dense factors) {
    double[] means = factors.times(new Dense(mp.columns, 1).map(any -> 1.0 / mp.columns)).data;
    return new Uniform((x, y) -> y.combineRows(0, 1, means, x), null, mp, false, mp.zerosLike());
  }

  /** The real numbers in a Hermitian matrix. */
  private static long order(Dense mp) {
    long k = mp.columns;
    return mp.isComplex() ? k * k : k * (k + 1) / 2;
  }

  /** Where the real part of an entry of S lies among those. */
  private static int real(int i, int j) {
    return Math.max(i, j) * (Math.max(i, j) + 1) / 2 + Math.min(i, j);
  }

  /** The same for the imaginary part of the one above the diagonal, for i ≠ j. */
  private static int imaginary(int i, int j, int k) {
    return real(k, 0) + real(i, j) - Math.max(i, j);
  }

  /** Empty if it is too large, or needless because each row has only one factor. */
  private static Optional<Cholesky> system(Dense mp, Dense factors) {
    int k = mp.columns;
    if (order(mp) > LARGEST_ORDER
        || factors.columns(1, k).copy().add(-1, factors.columns(0, k - 1)).maxAbs() == 0) {
      return Optional.empty();
    }
    Dense system = new Dense((int) order(mp), (int) order(mp));
    Dense scaled = mp.zerosLike();
    for (int j = 0; j < k; j++) {
      double[] column = factors.columns(j, j + 1).copy().data;
      add(mp.transposeTimes(scaled.combineRows(0, 1, column, mp)), j, system);
    }
    return Cholesky.overwrite(system);
  }

  /** Adds the quadratic form of column j of S, whose matrix is {@code gram}. */
  private static void add(Dense gram, int j, Dense system) {
    int k = gram.rows;
    for (int i = 0; i < k; i++) {
      for (int l = 0; l < k; l++) {
        system.increment(real(i, j), real(l, j), gram.real(i, l));
        if (gram.isComplex() && i != j) {
          int sign = Integer.signum(j - i);
          system.increment(imaginary(i, j, k), real(l, j), sign * gram.imaginary(i, l));
          system.increment(real(l, j), imaginary(i, j, k), sign * gram.imaginary(i, l));
          if (l != j) {
            system.increment(
                imaginary(i, j, k),
                imaginary(l, j, k),
                sign * Integer.signum(j - l) * gram.real(i, l));
          }
        }
      }
    }
  }

  @Override
  public Dense apply(Dense r, Dense z) {
    Dense s = solve(mp.transposeTimes(weigh(r, z)));
    weigh(Products.multiply(-1, mp, s, 1, r), z);
    return s;
  }

  @Override
  public void reach(Dense target, Dense z) {
    weigh(Products.multiply(1, mp, solve(target), 0, z), z);
  }

  private Dense weigh(Dense x, Dense out) {
    return multiplyEntries(factors, x, out);
  }

  /** Writes X with each entry times a real factor to {@code out}, which may be X. */
  public static Dense multiplyEntries(Dense factors, Dense x, Dense out) {
    Dense from = x.parts();
    Dense to = out.parts();
    int shift = x.isComplex() ? 1 : 0;
    for (int i = 0; i < x.rows; i++) {
      int source = from.index(i, 0);
      int target = to.index(i, 0);
      int factor = factors.index(i, 0);
      for (int j = 0; j < from.columns; j++) {
        to.data[target + j] = factors.data[factor + (j >> shift)] * from.data[source + j];
      }
    }
    return out;
  }

  /** The S with sym((MP)ᵀT(MP·S)) = sym(Y). */
  private Dense solve(Dense y) {
    Dense numbers = new Dense(system.order(), 1);
    for (int i = 0; i < k; i++) {
      for (int j = 0; j < k; j++) {
        numbers.data[real(i, j)] += y.real(i, j);
        if (mp.isComplex() && i != j) {
          numbers.data[imaginary(i, j, k)] += Integer.signum(j - i) * y.imaginary(i, j);
        }
      }
    }
    double[] solved = system.solve(numbers).data;
    Dense s = mp.field().zeros(k, k);
    for (int i = 0; i < k; i++) {
      for (int j = 0; j < k; j++) {
        boolean turns = mp.isComplex() && i != j;
        s.set(
            i,
            j,
            solved[real(i, j)],
            turns ? Integer.signum(j - i) * solved[imaginary(i, j, k)] : 0);
      }
    }
    return s;
  }
}
