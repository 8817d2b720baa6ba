package org.stiefel.internal.kernel;

import java.util.Optional;

/** The factorization A = UᵀU, recursive so that nearly all its work is in {@link Products}. */
public final class Cholesky {
  private static final int LEAF = 12;

  /** U, with Uᵀ below the diagonal so that both substitutions read along rows. */
  private final Dense upper;

  private Cholesky(Dense upper) {
    this.upper = upper;
  }

  /** Factors the upper triangle of {@code a} in place; empty if a pivot is not positive. */
  public static Optional<Cholesky> overwrite(Dense a) {
    return factor(a) ? Optional.of(new Cholesky(a.mirrorUpper())) : Optional.empty();
  }

  public int order() {
    return upper.rows;
  }

  /** The diagonal of U. */
  public double[] pivots() {
    return upper.diagonal();
  }

  /** Overwrites B with A⁻¹B. */
  public Dense solve(Dense b) {
    return solveUpper(solveLower(b));
  }

  /** Overwrites B with U⁻ᵀB. */
  public Dense solveLower(Dense b) {
    forward(upper, true, b);
    return b;
  }

  /** Overwrites B with U⁻¹B. */
  public Dense solveUpper(Dense b) {
    backward(upper, b);
    return b;
  }

  private static int half(int n) {
    return (n / 2 + LEAF - 1) / LEAF * LEAF;
  }

  private static boolean factor(Dense a) {
    int n = a.rows;
    if (n <= LEAF) {
      for (int i = 0; i < n; i++) {
        for (int p = 0; p < i; p++) {
          Entrywise.combine(1, a.data, a.index(i, i), -a.get(p, i), a.data, a.index(p, i), n - i);
        }
        double pivot = a.get(i, i);
        if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
          return false;
        }
        Entrywise.combine(
            0, a.data, a.index(i, i), 1 / Math.sqrt(pivot), a.data, a.index(i, i), n - i);
      }
      return true;
    }
    int h = half(n);
    Dense head = a.window(0, 0, h, h);
    Dense side = a.window(0, h, h, n - h);
    if (!factor(head)) {
      return false;
    }
    forward(head, false, side);
    return factor(Products.addGramUpper(-1, side, a.window(h, h, n - h, n - h)));
  }

  private static void forward(Dense u, boolean mirrored, Dense b) {
    int n = u.rows;
    if (n <= LEAF) {
      for (int i = 0; i < n; i++) {
        substitute(b, i, 0, i, u, u.index(0, i), u.stride);
      }
      return;
    }
    int h = half(n);
    forward(u.window(0, 0, h, h), mirrored, b.rows(0, h));
    if (mirrored) {
      Products.multiply(-1, u.window(h, 0, n - h, h), b.rows(0, h), 1, b.rows(h, n));
    } else {
      Products.multiplyTransposed(-1, u.window(0, h, h, n - h), b.rows(0, h), 1, b.rows(h, n));
    }
    forward(u.window(h, h, n - h, n - h), mirrored, b.rows(h, n));
  }

  private static void backward(Dense u, Dense b) {
    int n = u.rows;
    if (n <= LEAF) {
      for (int i = n - 1; i >= 0; i--) {
        substitute(b, i, i + 1, n, u, u.index(i, 0), 1);
      }
      return;
    }
    int h = half(n);
    backward(u.window(h, h, n - h, n - h), b.rows(h, n));
    Products.multiply(-1, u.window(0, h, h, n - h), b.rows(h, n), 1, b.rows(0, h));
    backward(u.window(0, 0, h, h), b.rows(0, h));
  }

  /** Solves for row i of B, given its rows {@code from} to {@code to} and a line of U. */
  private static void substitute(Dense b, int i, int from, int to, Dense u, int line, int step) {
    int row = b.index(i, 0);
    for (int p = from; p < to; p++) {
      Entrywise.combine(1, b.data, row, -u.data[line + p * step], b.data, b.index(p, 0), b.columns);
    }
    Entrywise.combine(0, b.data, row, 1 / u.get(i, i), b.data, row, b.columns);
  }
}
