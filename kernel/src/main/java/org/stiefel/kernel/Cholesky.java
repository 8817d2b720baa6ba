package org.stiefel.kernel;

import java.util.Optional;

/** The factorization A = UᵀU, recursive so that nearly all its work is in {@link Products}. */
public final class Cholesky implements Factor {
  private static final int LEAF = 12;

  /** Products of more multiply-adds than this are cut into pieces, with a poll before each. */
  private static final double LONGEST_PRODUCT = 5e8;

  /**
   * A piece is as deep as {@link Products} packs at once, so that cutting costs next to nothing.
   */
  private static final int PIECE_DEPTH = 384;

  /**
   * A piece's result has at most this many rows and columns, which is enough to repay the packing.
   */
  private static final int PIECE_SIDE = 1536;

  /** U, with Uᵀ below the diagonal so that both substitutions read along rows. */
  private final Dense upper;

  private Cholesky(Dense upper) {
    this.upper = upper;
  }

  /** Factors the upper triangle of {@code a} in place; empty if a pivot is not positive. */
  public static Optional<Cholesky> overwrite(Dense a) {
    Interruption interruption = Interruption.forWork(Math.pow(a.rows, 3) / 6);
    return factor(a, interruption) ? Optional.of(new Cholesky(a.mirrorUpper())) : Optional.empty();
  }

  @Override
  public int order() {
    return upper.rows;
  }

  @Override
  public int negatives() {
    return 0;
  }

  /** The diagonal of U. */
  public double[] pivots() {
    return upper.diagonal();
  }

  @Override
  public Dense solve(Dense b) {
    return solveUpper(solveLower(b));
  }

  /** Overwrites B with U⁻ᵀB. */
  public Dense solveLower(Dense b) {
    forward(upper, b);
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

  private static boolean factor(Dense a, Interruption interruption) {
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
    if (!factor(head, interruption)) {
      return false;
    }
    solveSide(head, side, interruption);
    Dense tail = a.window(h, h, n - h, n - h);
    subtract(side, side, tail, true, interruption);
    return factor(tail, interruption);
  }

  /** Like {@link #forward}, for a U that is not mirrored yet. */
  private static void solveSide(Dense u, Dense b, Interruption interruption) {
    int n = u.rows;
    if (n <= LEAF) {
      forward(u, b);
      return;
    }
    int h = half(n);
    solveSide(u.window(0, 0, h, h), b.rows(0, h), interruption);
    subtract(u.window(0, h, h, n - h), b.rows(0, h), b.rows(h, n), false, interruption);
    solveSide(u.window(h, h, n - h, n - h), b.rows(h, n), interruption);
  }

  /** C −= AᵀB; if {@code gram}, B is A and only the upper triangle of C counts. */
  private static void subtract(Dense a, Dense b, Dense c, boolean gram, Interruption interruption) {
    if ((double) a.rows * c.rows * c.columns <= LONGEST_PRODUCT) {
      subtractPiece(a, b, c, gram, interruption);
      return;
    }
    for (int top = 0; top < c.rows; top += PIECE_SIDE) {
      int height = Math.min(PIECE_SIDE, c.rows - top);
      for (int left = gram ? top : 0; left < c.columns; left += PIECE_SIDE) {
        int width = Math.min(PIECE_SIDE, c.columns - left);
        for (int from = 0; from < a.rows; from += PIECE_DEPTH) {
          int depth = Math.min(PIECE_DEPTH, a.rows - from);
          subtractPiece(
              a.window(from, top, depth, height),
              b.window(from, left, depth, width),
              c.window(top, left, height, width),
              gram && left == top,
              interruption);
        }
      }
    }
  }

  private static void subtractPiece(
      Dense a, Dense b, Dense c, boolean gram, Interruption interruption) {
    interruption.poll();
    if (gram) {
      Products.addGramUpper(-1, a, c);
    } else {
      Products.multiplyTransposed(-1, a, b, 1, c);
    }
  }

  private static void forward(Dense u, Dense b) {
    int n = u.rows;
    if (n <= LEAF) {
      for (int i = 0; i < n; i++) {
        substitute(b, i, 0, i, u, u.index(0, i), u.stride);
      }
      return;
    }
    int h = half(n);
    forward(u.window(0, 0, h, h), b.rows(0, h));
    Products.multiply(-1, u.window(h, 0, n - h, h), b.rows(0, h), 1, b.rows(h, n));
    forward(u.window(h, h, n - h, n - h), b.rows(h, n));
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
