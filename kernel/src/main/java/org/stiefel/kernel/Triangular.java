package org.stiefel.kernel;

import java.util.function.IntConsumer;

/**
 * Solves with an upper triangle U that has Uᵀ stored below its diagonal, so that both substitutions
 * read along rows. They are recursive, which leaves nearly all their work to {@link Products}, and
 * they invert no block, which keeps them backward stable.
 *
 * <p>Many right-hand sides are cut into slabs. One thread takes a slab through the whole recursion,
 * in a compact copy that stays in its cache.
 */
final class Triangular {
  /** Rows that are solved one by one. */
  static final int LEAF = 6;

  /** Right-hand sides in a slab: whole tiles, and few enough for the products to pack nothing. */
  private static final int SLAB = 48;

  /** Multiply-adds that a thread takes at once, where slabs are smaller than that. */
  private static final int PART_WORK = 200_000;

  /** Vector work is cheaper than an entry moved by about this factor. */
  private static final int VECTOR_GAIN = 8;

  private Triangular() {}

  /** Where to cut a triangle of this order in two, between leaves. */
  static int half(int n) {
    return (n / 2 + LEAF - 1) / LEAF * LEAF;
  }

  /** Overwrites B with U⁻ᵀB if {@code lower}, and then with U⁻¹B if {@code upper}. */
  static void solve(Dense u, Dense b, boolean lower, boolean upper, Interruption interruption) {
    requireOrder(u, b.rows, b);
    if (b.isComplex() && !u.isComplex()) {
      solve(u, b.parts(), lower, upper, interruption);
      return;
    }
    if (b.columns <= SLAB) {
      substitute(u, b, lower, upper);
      return;
    }
    forSlabs(
        u.rows,
        b.columns,
        first -> {
          interruption.poll();
          Dense columns = b.columns(first, Math.min(b.columns, first + SLAB));
          Dense slab = slab(u.rows, columns.columns, b.field()).set(columns);
          substitute(u, slab, lower, upper);
          columns.set(slab);
        });
  }

  /** Overwrites B with BU⁻¹. */
  static void solveRight(Dense u, Dense b) {
    requireOrder(u, b.columns, b);
    forSlabs(
        u.rows,
        b.rows,
        first -> {
          Dense rows = b.rows(first, Math.min(b.rows, first + SLAB));
          Dense slab = slab(u.rows, rows.rows, b.field());
          Entrywise.transpose(rows, slab);
          forward(u, slab);
          Entrywise.transpose(slab, rows);
        });
  }

  private static void requireOrder(Dense u, int order, Dense b) {
    if (order != u.rows) {
      throw Refusal.of("a " + u.shape() + " factor cannot solve for a " + b.shape() + " matrix");
    }
    if (u.isComplex() && !b.isComplex()) {
      throw new IllegalArgumentException("a real matrix cannot take a complex solution");
    }
  }

  /** Room behind the slab lets every tile read a whole row, whatever the buffer held before. */
  private static Dense slab(int rows, int columns, Field field) {
    return field.over(rows, columns, Scratch.RESULT.get(field.parts() * rows * columns + SLAB));
  }

  /** Gives {@code body} the first of each slab of right-hand sides. */
  private static void forSlabs(int order, int sides, IntConsumer body) {
    long slabWork = Math.max(1, (long) order * (order / 2 + VECTOR_GAIN) * SLAB);
    int share = SLAB * (int) Math.max(1, PART_WORK / slabWork);
    int parts = (sides + share - 1) / share;
    int threads = parts == 1 ? Parallel.threads() : 1;
    Parallel.forEach(
        parts,
        slabWork * sides / SLAB / VECTOR_GAIN,
        part ->
            Parallel.limitedTo(
                threads,
                () -> {
                  int end = Math.min(sides, (part + 1) * share);
                  for (int first = part * share; first < end; first += SLAB) {
                    body.accept(first);
                  }
                  return end;
                }));
  }

  private static void substitute(Dense u, Dense b, boolean lower, boolean upper) {
    if (lower) {
      forward(u, b);
    }
    if (upper) {
      backward(u, b);
    }
  }

  private static void forward(Dense u, Dense b) {
    int n = u.rows;
    if (n <= LEAF) {
      for (int i = 0; i < n; i++) {
        solveRow(u, b, i, 0, i);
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
        solveRow(u, b, i, i + 1, n);
      }
      return;
    }
    int h = half(n);
    backward(u.window(h, h, n - h, n - h), b.rows(h, n));
    Products.multiply(-1, u.window(0, h, h, n - h), b.rows(h, n), 1, b.rows(0, h));
    backward(u.window(0, 0, h, h), b.rows(0, h));
  }

  /** Solves for row i of B, given its rows {@code from} to {@code to}. */
  private static void solveRow(Dense u, Dense b, int i, int from, int to) {
    for (int p = from; p < to; p++) {
      Rows.subtract(b, i, u.real(i, p), u.imaginary(i, p), p, 0);
    }
    Rows.scale(b, i, 1 / u.real(i, i), 0, 0);
  }
}
