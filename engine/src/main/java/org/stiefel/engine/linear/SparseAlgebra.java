package org.stiefel.engine.linear;

import java.util.Arrays;
import java.util.List;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;

/** Sums, products and spectral bounds of sparse matrices. */
public final class SparseAlgebra {
  /** A row counts as balanced if its diagonal and the rest differ by this share: rounding. */
  private static final double BALANCED = 1e-13;

  private SparseAlgebra() {}

  public static double[] diagonal(Csr a) {
    double[] diagonal = new double[a.rows];
    for (int i = 0; i < a.rows; i++) {
      diagonal[i] = a.get(i, i);
    }
    return diagonal;
  }

  /** The diagonal matrix with these entries. */
  public static Csr ofDiagonal(double[] entries) {
    int n = entries.length;
    int[] counting = new int[n + 1];
    for (int i = 0; i <= n; i++) {
      counting[i] = i;
    }
    return new Csr(n, n, counting, counting, entries);
  }

  /** Gershgorin's bound on the eigenvalues: from above if side is 1, from below if it is −1. */
  public static double gershgorin(Csr a, int side) {
    double bound = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < a.rows; i++) {
      bound = Math.max(bound, reach(a, i, side));
    }
    return side * bound;
  }

  /** σI − H, with σ just above Gershgorin's bound, so that it is definite. */
  public static Csr shiftedToDefinite(Csr h) {
    double high = gershgorin(h, 1);
    double[] shift = diagonal(h);
    for (int i = 0; i < h.rows; i++) {
      shift[i] = high + 2e-9 * (high - shift[i]);
    }
    return sum(List.of(ofDiagonal(shift), h), List.of(1.0, -1.0));
  }

  /** side · a(i, i) + the absolute sum of the rest of row i. */
  static double reach(Csr a, int i, int side) {
    double sum = 0;
    for (int e = a.starts[i]; e < a.starts[i + 1]; e++) {
      sum += a.indices[e] == i ? side * a.values[e] : a.modulus(e);
    }
    return sum;
  }

  /**
   * If sign · A is weakly diagonally dominant, and so semidefinite, a bound on its nullity: the
   * number of connected components with no strictly dominant row. Otherwise −1.
   */
  static int nullityIfDominant(Csr a, int sign) {
    boolean[] seen = new boolean[a.rows];
    int[] queue = new int[a.rows];
    int nullity = 0;
    for (int root = 0; root < a.rows; root++) {
      if (seen[root]) {
        continue;
      }
      seen[root] = true;
      queue[0] = root;
      boolean strict = false;
      for (int head = 0, tail = 1; head < tail; head++) {
        int i = queue[head];
        double margin = -reach(a, i, -sign);
        double rounding = BALANCED * Math.abs(a.get(i, i));
        if (margin < -rounding) {
          return -1;
        }
        strict |= margin > rounding;
        for (int e = a.starts[i]; e < a.starts[i + 1]; e++) {
          if (a.modulus(e) != 0 && !seen[a.indices[e]]) {
            seen[a.indices[e]] = true;
            queue[tail++] = a.indices[e];
          }
        }
      }
      nullity += strict ? 0 : 1;
    }
    return nullity;
  }

  /** A real factor for each entry. */
  interface Factors {
    double at(int row, int column);
  }

  /** The matrix with the pattern of {@code a}, which it shares, and each entry times its factor. */
  static Csr scaled(Csr a, Factors factors) {
    double[] values = new double[a.entries()];
    for (int i = 0; i < a.rows; i++) {
      for (int e = a.starts[i]; e < a.starts[i + 1]; e++) {
        values[e] = factors.at(i, a.indices[e]) * a.values[e];
      }
    }
    return a.with(values, a.field() == Field.REAL ? null : scaled(a.imaginary(), factors).values);
  }

  /** A + B, with the pattern of A, which must hold that of B. */
  static Csr plusWithin(Csr a, Csr b) {
    double[] values = a.values.clone();
    for (int i = 0; i < b.rows; i++) {
      for (int e = b.starts[i]; e < b.starts[i + 1]; e++) {
        values[a.find(i, b.indices[e])] += b.values[e];
      }
    }
    return a.with(
        values, areReal(List.of(a, b)) ? null : plusWithin(a.imaginary(), b.imaginary()).values);
  }

  private static boolean areReal(List<Csr> matrices) {
    return matrices.stream().allMatch(matrix -> matrix.field() == Field.REAL);
  }

  /** Σ weights[t] · terms[t]. */
  public static Csr sum(List<Csr> terms, List<Double> weights) {
    Csr first = terms.get(0);
    if (terms.size() == 1) {
      double weight = weights.get(0);
      return scaled(first, (i, j) -> weight);
    }
    Rows rows = new Rows(first.rows, first.columns, first.entries());
    for (int i = 0; i < first.rows; i++) {
      for (int t = 0; t < terms.size(); t++) {
        rows.add(weights.get(t), terms.get(t), i);
      }
      rows.finishRow();
    }
    Csr real = rows.build();
    return areReal(terms)
        ? real
        : real.with(real.values, sum(terms.stream().map(Csr::imaginary).toList(), weights).values);
  }

  /** A · B, by Gustavson's method. */
  public static Csr product(Csr a, Csr b) {
    if (!areReal(List.of(a, b))) {
      Csr real =
          sum(
              List.of(product(a.real(), b.real()), product(a.imaginary(), b.imaginary())),
              List.of(1.0, -1.0));
      Csr imaginary =
          plusWithin(product(a.real(), b.imaginary()), product(a.imaginary(), b.real()));
      return real.with(real.values, imaginary.values);
    }
    Rows rows = new Rows(a.rows, b.columns, a.entries());
    for (int i = 0; i < a.rows; i++) {
      for (int e = a.starts[i]; e < a.starts[i + 1]; e++) {
        rows.add(a.values[e], b, a.indices[e]);
      }
      rows.finishRow();
    }
    return rows.build();
  }

  /** Builds a real matrix row by row, each a combination of rows of other matrices. */
  private static final class Rows {
    private final int[] starts;
    private final double[] sums;
    private final boolean[] used;
    private int[] indices;
    private double[] values;
    private int row;
    private int count;

    Rows(int rows, int columns, int expected) {
      starts = new int[rows + 1];
      sums = new double[columns];
      used = new boolean[columns];
      indices = new int[expected + 16];
      values = new double[indices.length];
    }

    void add(double weight, Csr from, int i) {
      int needed = Math.addExact(count, from.starts[i + 1] - from.starts[i]);
      if (needed > indices.length) {
        indices = Arrays.copyOf(indices, (int) Math.min(Dense.MAX_ENTRIES, 3L * needed / 2));
        values = Arrays.copyOf(values, indices.length);
      }
      for (int e = from.starts[i]; e < from.starts[i + 1]; e++) {
        int j = from.indices[e];
        if (!used[j]) {
          used[j] = true;
          indices[count++] = j;
        }
        sums[j] += weight * from.values[e];
      }
    }

    void finishRow() {
      Arrays.sort(indices, starts[row], count);
      for (int e = starts[row]; e < count; e++) {
        values[e] = sums[indices[e]];
        sums[indices[e]] = 0;
        used[indices[e]] = false;
      }
      starts[++row] = count;
    }

    Csr build() {
      return new Csr(row, sums.length, starts, indices, values);
    }
  }
}
