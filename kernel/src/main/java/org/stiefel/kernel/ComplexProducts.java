package org.stiefel.kernel;

import java.util.function.IntConsumer;

/**
 * Products with a complex result, each as one real product on the {@link Dense#parts}. So they run
 * on the same tiles, with the four multiplications that a complex one needs and no more.
 *
 * <p>In AB, the parts of A meet the {@linkplain #embedding embedding} of B, as in Van Zee's 1m
 * method. In AᴴB, the parts of both give all four products of each pair, which are then added up.
 */
final class ComplexProducts {
  /** The doubles of a temporary that is made, and used, while it stays in the last-level cache. */
  private static final int SLAB_PARTS = 1 << 20;

  /** A slab has a multiple of these rows: twice as many are the depth of a packed product. */
  private static final int SLAB_ROWS = 128;

  /** The doubles that one thread writes at a time. */
  private static final int PART_PARTS = 16_384;

  private ComplexProducts() {}

  /** The complex rows of a slab with so many complex columns. */
  private static int slabRows(int columns) {
    return SLAB_ROWS * Math.max(1, SLAB_PARTS / (4 * SLAB_ROWS) / Math.max(1, columns));
  }

  /** C = weight · A · B + keep · C. */
  static void multiply(double weight, Dense a, Dense b, double keep, Dense c) {
    if (!a.isComplex()) {
      Products.multiply(weight, a, c.partsOf(b), keep, c.parts());
      return;
    }
    int depth = slabRows(b.columns);
    for (int from = 0; from == 0 || from < b.rows; from += depth) {
      int to = Math.min(b.rows, from + depth);
      Products.multiply(
          weight,
          a.columns(from, to).parts(),
          embedding(b.rows(from, to)),
          from == 0 ? keep : 1,
          c.parts());
    }
  }

  /** The parts of each row of B above those of i times that row, in this thread's buffer. */
  static Dense embedding(Dense b) {
    Dense from = b.in(Field.COMPLEX).parts();
    Dense to = temporary(2 * b.rows, from.columns);
    forRows(
        b.rows,
        to.columns,
        i -> embedRow(from.data, from.index(i, 0), to.data, to.index(2 * i, 0), to.columns));
    return to;
  }

  private static void embedRow(double[] x, int xt, double[] y, int yt, int length) {
    System.arraycopy(x, xt, y, yt, length);
    for (int j = 0; j < length; j += 2) {
      y[yt + length + j] = -x[xt + j + 1];
      y[yt + length + j + 1] = x[xt + j];
    }
  }

  /** C = weight · Aᴴ · B + keep · C. */
  static void multiplyTransposed(double weight, Dense a, Dense b, double keep, Dense c) {
    Dense right = c.partsOf(b);
    if (!a.isComplex()) {
      Products.multiplyTransposed(weight, a, right, keep, c.parts());
      return;
    }
    int height = slabRows(c.columns);
    for (int top = 0; top < c.rows; top += height) {
      int bottom = Math.min(c.rows, top + height);
      Dense pairs = temporary(2 * (bottom - top), right.columns);
      Products.multiplyTransposed(weight, a.columns(top, bottom).parts(), right, 0, pairs);
      fold(pairs, keep, c.rows(top, bottom).parts());
    }
  }

  /** Adds weight · AᴴA to the upper triangle of C. */
  static void addGramUpper(double weight, Dense given, Dense c) {
    Dense a = given.in(Field.COMPLEX);
    for (int top = 0; top < c.rows; top += SLAB_ROWS) {
      int bottom = Math.min(c.rows, top + SLAB_ROWS);
      Dense own = a.columns(top, bottom);
      Dense pairs = temporary(2 * own.columns, 2 * own.columns).clear();
      Products.addGramUpper(weight, own.parts(), pairs).mirrorUpper();
      fold(pairs, 1, c.rows(top, bottom).columns(top, bottom).parts());
      multiplyTransposed(
          weight,
          own,
          a.columns(bottom, a.columns),
          1,
          c.rows(top, bottom).columns(bottom, c.columns));
    }
  }

  /** Adds up each 2×2 block of products of parts to the two parts of conj(a)·b. */
  private static void fold(Dense pairs, double keep, Dense parts) {
    if (keep == 0) {
      parts.clear();
    } else if (keep != 1) {
      parts.scale(keep);
    }
    forRows(
        parts.rows,
        parts.columns,
        i ->
            foldRow(
                pairs.data, pairs.index(2 * i, 0), parts.data, parts.index(i, 0), parts.columns));
  }

  private static void foldRow(double[] x, int xt, double[] y, int yt, int length) {
    for (int j = 0; j < length; j += 2) {
      y[yt + j] += x[xt + j] + x[xt + length + j + 1];
      y[yt + j + 1] += x[xt + j + 1] - x[xt + length + j];
    }
  }

  /** Room behind it lets a tile read its last row in full. */
  private static Dense temporary(int rows, int columns) {
    return new Dense(
        rows, columns, Scratch.COMPLEX.get(Math.multiplyExact(rows, columns) + Tiles.WIDTH));
  }

  private static void forRows(int rows, int length, IntConsumer body) {
    int height = Math.max(1, PART_PARTS / Math.max(1, length));
    Parallel.fromBothEnds(
        (rows + height - 1) / height,
        (long) rows * length,
        part -> {
          for (int i = part * height; i < Math.min(rows, (part + 1) * height); i++) {
            body.accept(i);
          }
        });
  }
}
