package org.stiefel.kernel;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The symmetric eigenproblem. A matrix is reduced by {@link Tridiagonalization}, solved by {@link
 * DivideAndConquer} and carried back by {@link Reflectors}; a small one goes to {@link SmallEigen}.
 * A complex one is reduced by {@link HermitianReduction}. Every iteration is capped.
 */
public final class Eigen {
  /** Up to this order, blocks save less in a short solve than compiling their code costs. */
  private static final int SMALL_ORDER = 128;

  /** The reduction reads the matrix once for each row, and so is far slower than a product. */
  private static final double COST_PER_CUBE = 4;

  /** The tridiagonal problem takes square roots and divisions for each entry. */
  private static final double COST_PER_SQUARE = 2500;

  /** The eigenvalues, largest first. */
  public final double[] values;

  /** The eigenvectors as columns, in the same order; only as many as were asked for. */
  public final Dense vectors;

  Eigen(double[] values, Dense vectors) {
    this.values = values;
    this.vectors = vectors;
  }

  /**
   * Decomposes the symmetric matrix whose lower triangle is that of {@code a}. All errors are
   * relative to the largest eigenvalue.
   */
  public static Eigen of(Dense a) {
    return top(a, a.rows);
  }

  /** Like {@link #of}, with all eigenvalues but the vectors of the largest {@code count} only. */
  public static Eigen top(Dense a, int count) {
    int n = a.rows;
    if (count < 0 || count > n) {
      throw Refusal.of("a " + a.shape() + " matrix does not have " + count + " eigenvectors");
    }
    double scale = scaleOf(a.maxAbs());
    if (a.isComplex() && n > 0) {
      return hermitian(a, scale, count);
    }
    return n <= SMALL_ORDER ? SmallEigen.decompose(a, scale, count) : blocked(a, scale, count);
  }

  /**
   * Like {@link #of}, but where rows differ widely in size, small eigenvalues keep their own
   * digits.
   */
  public static Eigen ofGraded(Dense a) {
    return GradedEigen.refine(a, of(a));
  }

  /** About how many multiply-adds of a dense product take as long as a decomposition. */
  public static double cost(int order) {
    return (COST_PER_CUBE * order + COST_PER_SQUARE) * order * order;
  }

  /** The eigenvalues alone, largest first. */
  public static double[] valuesOf(Dense a) {
    return top(a, 0).values;
  }

  /**
   * The eigenvalues of a tridiagonal matrix, and the last entry of each eigenvector as one row.
   * Entry i of {@code off} couples i and i + 1.
   */
  public static Eigen ofTridiagonal(double[] diagonal, double[] off, int n) {
    double[][] rows = new double[n][1];
    rows[n - 1][0] = 1;
    double[] d = Arrays.copyOf(diagonal, n);
    double[] e = Arrays.copyOf(off, n);
    e[n - 1] = 0;
    double scale = scaleOf(Math.max(new Dense(1, n, d).maxAbs(), new Dense(1, n, e).maxAbs()));
    new Dense(1, n, d).scale(1 / scale);
    new Dense(1, n, e).scale(1 / scale);
    ImplicitQl.diagonalize(d, e, rows, Interruption.forWork(0));
    int[] order = descendingOrder(d);
    return new Eigen(arranged(d, order, scale), SmallEigen.columnsOf(rows, order, 1, n));
  }

  /** Returns V · diag(f(λ)) · Vᵀ, over the eigenvalues that have vectors. */
  public Dense apply(DoubleUnaryOperator f) {
    double[] mapped = new double[vectors.columns];
    for (int i = 0; i < mapped.length; i++) {
      mapped[i] = f.applyAsDouble(values[i]);
    }
    return vectors.copy().scaleColumns(mapped).timesTranspose(vectors);
  }

  /** A power of two near the largest entry; dividing by it keeps all squares within range. */
  static double scaleOf(double largest) {
    if (!Double.isFinite(largest)) {
      throw new ArithmeticException("an eigenproblem has an entry that is not finite");
    }
    return largest == 0 ? 1 : Math.scalb(1.0, Math.max(-1000, Math.getExponent(largest)));
  }

  private static Eigen blocked(Dense a, double scale, int count) {
    int n = a.rows;
    Interruption interruption = Interruption.forWork((double) n * n * n);
    Tridiagonalization reduced = new Tridiagonalization(a, 1 / scale);
    reduced.run(interruption);
    double[] d = reduced.diagonal;
    if (count == 0) {
      RootFreeQl.diagonalize(d, reduced.off, interruption);
      return new Eigen(arranged(d, descendingOrder(d), scale), new Dense(n, 0));
    }
    Dense rows = new Dense(n, n);
    Dense spare = new Dense(n, n);
    new DivideAndConquer(d, reduced.off, rows, spare, interruption).run(count);
    int[] order = descendingOrder(d);
    Dense chosen = chosen(rows, order, spare.rows(0, count));
    Reflectors.apply(reduced.reflectors(), chosen, interruption);
    Dense vectors = count == n ? rows : new Dense(n, count);
    Entrywise.transpose(chosen, vectors);
    return new Eigen(arranged(d, order, scale), vectors);
  }

  private static Eigen hermitian(Dense a, double scale, int count) {
    int n = a.rows;
    Interruption interruption = Interruption.forWork(4.0 * n * n * n);
    HermitianReduction reduced = new HermitianReduction(a, 1 / scale);
    reduced.run(interruption);
    double[] d = reduced.diagonal;
    if (count == 0) {
      RootFreeQl.diagonalize(d, reduced.off, interruption);
      return new Eigen(arranged(d, descendingOrder(d), scale), a.field().zeros(n, 0));
    }
    Dense rows = new Dense(n, n);
    Dense spare = new Dense(n, n);
    new DivideAndConquer(d, reduced.off, rows, spare, interruption).run(count);
    int[] order = descendingOrder(d);
    Dense chosen = chosen(rows, order, spare.rows(0, count));
    return new Eigen(
        arranged(d, order, scale), reduced.carryBack(chosen.transpose(), interruption));
  }

  /** Fills {@code out} with the first rows in this order. */
  private static Dense chosen(Dense rows, int[] order, Dense out) {
    for (int j = 0; j < out.rows; j++) {
      System.arraycopy(rows.data, order[j] * rows.columns, out.data, j * out.columns, out.columns);
    }
    return out;
  }

  /** The values in this order, times {@code scale}. */
  static double[] arranged(double[] values, int[] order, double scale) {
    double[] result = new double[order.length];
    for (int j = 0; j < order.length; j++) {
      result[j] = scale * values[order[j]];
    }
    return result;
  }

  /** A stable insertion sort, whose n² steps are negligible beside the decomposition's n³. */
  static int[] descendingOrder(double[] keys) {
    int[] order = new int[keys.length];
    for (int i = 0; i < keys.length; i++) {
      int at = i;
      for (; at > 0 && keys[order[at - 1]] < keys[i]; at--) {
        order[at] = order[at - 1];
      }
      order[at] = i;
    }
    return order;
  }
}
