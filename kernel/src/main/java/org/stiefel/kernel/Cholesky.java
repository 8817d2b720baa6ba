package org.stiefel.kernel;

import java.util.Optional;

/** The factorization A = UᵀU, recursive so that nearly all its work is in {@link Products}. */
public final class Cholesky implements Factor {
  /** The order up to which a block is factored row by row. */
  private static final int LEAF = 2 * Triangular.LEAF;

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
    return factor(a, interruption) ? Optional.of(new Cholesky(a)) : Optional.empty();
  }

  @Override
  public int order() {
    return upper.rows;
  }

  @Override
  public Field field() {
    return upper.field();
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
    Triangular.solve(upper, b, true, true, Interruption.forWork(0));
    return b;
  }

  /** Overwrites B with U⁻ᵀB. */
  public Dense solveLower(Dense b) {
    Triangular.solve(upper, b, true, false, Interruption.forWork(0));
    return b;
  }

  /** Overwrites B with U⁻¹B. */
  public Dense solveUpper(Dense b) {
    Triangular.solve(upper, b, false, true, Interruption.forWork(0));
    return b;
  }

  /** Overwrites B with BU⁻¹. If A is BᵀB, that makes its columns orthonormal. */
  public Dense solveRight(Dense b) {
    Triangular.solveRight(upper, b);
    return b;
  }

  /** Leaves U in the upper triangle, and Uᵀ in the lower one. */
  private static boolean factor(Dense a, Interruption interruption) {
    int n = a.rows;
    if (n <= LEAF) {
      for (int i = 0; i < n; i++) {
        for (int p = 0; p < i; p++) {
          Rows.subtract(a, i, a.real(p, i), -a.imaginary(p, i), p, i);
        }
        double pivot = a.real(i, i);
        if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
          return false;
        }
        a.set(i, i, pivot, 0);
        Rows.scale(a, i, 1 / Math.sqrt(pivot), 0, i);
        for (int p = 0; p < i; p++) {
          a.set(i, p, a.real(p, i), -a.imaginary(p, i));
        }
      }
      return true;
    }
    int h = Triangular.half(n);
    Dense head = a.window(0, 0, h, h);
    Dense side = a.window(0, h, h, n - h);
    if (!factor(head, interruption)) {
      return false;
    }
    Triangular.solve(head, side, true, false, interruption);
    Entrywise.transpose(side, a.window(h, 0, n - h, h));
    Dense tail = a.window(h, h, n - h, n - h);
    subtractGram(side, tail, interruption);
    return factor(tail, interruption);
  }

  /** Subtracts AᵀA from the upper triangle of C. */
  private static void subtractGram(Dense a, Dense c, Interruption interruption) {
    if ((double) a.rows * c.rows * c.columns <= LONGEST_PRODUCT) {
      interruption.poll();
      Products.addGramUpper(-1, a, c);
      return;
    }
    for (int top = 0; top < c.rows; top += PIECE_SIDE) {
      int height = Math.min(PIECE_SIDE, c.rows - top);
      for (int left = top; left < c.columns; left += PIECE_SIDE) {
        int width = Math.min(PIECE_SIDE, c.columns - left);
        Dense piece = c.window(top, left, height, width);
        for (int from = 0; from < a.rows; from += PIECE_DEPTH) {
          interruption.poll();
          int depth = Math.min(PIECE_DEPTH, a.rows - from);
          Dense rows = a.window(from, top, depth, height);
          if (left == top) {
            Products.addGramUpper(-1, rows, piece);
          } else {
            Products.multiplyTransposed(-1, rows, a.window(from, left, depth, width), 1, piece);
          }
        }
      }
    }
  }
}
