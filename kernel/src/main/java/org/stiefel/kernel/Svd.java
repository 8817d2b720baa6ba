package org.stiefel.kernel;

import java.util.stream.IntStream;

/**
 * The thin singular value decomposition of a small matrix with at least as many rows as columns, by
 * one-sided Jacobi rotations. The sweeps are capped, and U is completed where the rank is short.
 */
public final class Svd {
  private static final int MAX_SWEEPS = 60;

  public final Dense left;

  /** The singular values, largest first. */
  public final double[] values;

  public final Dense right;

  /** Decomposes {@code a} = left · diag(values) · rightᵀ. */
  public Svd(Dense a) {
    int k = a.columns;
    double largest = a.maxAbs();
    if (!Double.isFinite(largest)) {
      throw new ArithmeticException("a singular value problem has an entry that is not finite");
    }
    double scale = largest < Double.MIN_NORMAL ? 1 : largest;
    Field field = a.field();
    // The parts of the rows of Aᵀ and Vᵀ.
    double[][] u = rowsOf(a.transpose().divide((i, j) -> scale));
    double[][] v = rowsOf(field.identity(k, k));
    double[] squares = new double[k];
    boolean rotated = k > 0;
    for (int sweep = 0; sweep < MAX_SWEEPS && rotated; sweep++) {
      rotated = sweep(u, v, squares, field);
    }
    int[] order = Eigen.descendingOrder(squares);
    values = new double[k];
    Dense leftRows = field.zeros(k, a.rows);
    Dense rightRows = field.zeros(k, k);
    for (int j = 0; j < k; j++) {
      double norm = Math.sqrt(squares[order[j]]);
      values[j] = scale * norm;
      rightRows.rows(j, j + 1).set(field.over(1, k, v[order[j]]));
      if (norm > 1e-15) {
        leftRows.rows(j, j + 1).combine(0, 1 / norm, field.over(1, a.rows, u[order[j]]));
      } else {
        Interruption.forWork((double) k * k * a.rows).poll();
        complete(leftRows, j);
      }
    }
    left = leftRows.transpose();
    right = rightRows.transpose();
  }

  private static double[][] rowsOf(Dense x) {
    return IntStream.range(0, x.rows)
        .mapToObj(i -> x.rows(i, i + 1).copy().parts().data)
        .toArray(double[][]::new);
  }

  /** Turns the phase of row q so that its product with row p is real, and returns that product. */
  private static double alignPhase(double[][] u, double[][] v, int p, int q) {
    double real = Entrywise.dot(u[p], 0, u[q], 0, u[p].length);
    double imaginary = 0;
    for (int j = 0; j < u[p].length; j += 2) {
      imaginary += u[p][j] * u[q][j + 1] - u[p][j + 1] * u[q][j];
    }
    double size = Complexes.modulus(real, imaginary);
    if (size >= Double.MIN_NORMAL) {
      Complexes.scale(u[q], 0, real / size, -imaginary / size, u[q].length);
      Complexes.scale(v[q], 0, real / size, -imaginary / size, v[q].length);
    }
    return size;
  }

  private static boolean sweep(double[][] u, double[][] v, double[] squares, Field field) {
    Interruption interruption = Interruption.forWork((double) u.length * u.length * u[0].length);
    boolean rotated = false;
    for (int j = 0; j < u.length; j++) {
      squares[j] = Entrywise.dot(u[j], 0, u[j], 0, u[j].length);
    }
    for (int p = 0; p < u.length; p++) {
      interruption.poll();
      for (int q = p + 1; q < u.length; q++) {
        double cross =
            field == Field.REAL
                ? Entrywise.dot(u[p], 0, u[q], 0, u[p].length)
                : alignPhase(u, v, p, q);
        if (Math.min(squares[p], squares[q]) > 1e-32
            && cross * cross > 1e-30 * squares[p] * squares[q]) {
          double zeta = (squares[q] - squares[p]) / (2 * cross);
          double tangent = Math.copySign(1, zeta) / (Math.abs(zeta) + Math.sqrt(1 + zeta * zeta));
          double cosine = 1 / Math.sqrt(1 + tangent * tangent);
          ImplicitQl.rotate(u[p], u[q], cosine, cosine * tangent);
          ImplicitQl.rotate(v[p], v[q], cosine, cosine * tangent);
          squares[p] = Math.max(0, squares[p] - tangent * cross);
          squares[q] = Math.max(0, squares[q] + tangent * cross);
          rotated = true;
        }
      }
    }
    return rotated;
  }

  /** Fills row j with the coordinate vector least covered by the rows above, made orthonormal. */
  private static void complete(Dense basis, int j) {
    Dense above = basis.rows(0, j);
    int best = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < basis.columns; i++) {
      double covered = above.columns(i, i + 1).norm();
      if (covered < least) {
        least = covered;
        best = i;
      }
    }
    Dense row = basis.rows(j, j + 1);
    row.set(0, best, 1, 0);
    for (int pass = 0; pass < 2; pass++) {
      row.add(-1, row.timesTranspose(above).times(above));
    }
    row.scale(1 / row.norm());
  }
}
