package org.stiefel.kernel;

/**
 * Dense products C = weight · A · B + keep · C, cut into register tiles and shared among threads.
 * If A or B is complex, so must C be, and Aᵀ is the conjugate transpose.
 */
public final class Products {

  /** Operands up to this many columns count as skinny. */
  private static final int SKINNY = 72;

  /** Rows of a skinny product that one thread claims at least. */
  private static final int PART_ROWS = 48;

  /** Rows that one thread overwrites at a time. Their result stays in the second-level cache. */
  private static final int IN_PLACE_ROWS = 96;

  /** Multiply-adds that repay the claim of a part. */
  private static final int PART_WORK = 200_000;

  /** Entries of a skinny B that stay in the second-level cache while the rows of A pass. */
  private static final int SKINNY_ENTRIES = 32_768;

  /** A skinny B with more rows is not copied, which bounds a thread's buffer. */
  private static final int COPIED_DEPTH = 12_288;

  /** Rows of two tall operands that stay in the cache together. */
  private static final int GRAM_DEPTH = 96;

  /** Up to this many entries, AᵀB is summed over rows: a copy of it for each part is cheap. */
  private static final int GRAM_ENTRIES = 16_384;

  /** Rows that a part sums over at least, to repay adding its copy of the result. */
  private static final int GRAM_ROWS = 160;

  /** A walk down rows at least this long is too sparse for the processor to read ahead. */
  private static final int FETCH_COLUMNS = 48;

  /** An operand with this many entries comes from memory, so reading ahead matters. */
  private static final int FETCH_ENTRIES = 1 << 21;

  /** From this depth on, a product with one column is faster along the rows than in tiles. */
  private static final int VECTOR_DEPTH = 24;

  /** The most parts that keep a sum of their own. */
  private static final int GRAM_PARTS = 16;

  /** Below this order a matrix stays in the cache, and reading half of it gains nothing. */
  private static final int TRIANGLE_ORDER = 1000;

  /** Vector work is cheaper than an entry moved by about this factor. */
  static final int VECTOR_GAIN = 8;

  /** Enough rows to repay packing B, and a fraction of a second's work up to order 6,000. */
  private static final int SLICE_ROWS = 8 * PART_ROWS;

  private Products() {}

  /** C = weight · A · B + keep · C. C must not overlap A or B. */
  public static Dense multiply(double weight, Dense a, Dense b, double keep, Dense c) {
    requireShapes(a.rows, a.columns, b, c);
    if (isComplex(a, b, c)) {
      ComplexProducts.multiply(weight, a, b, keep, c);
      return c;
    }
    return new Job(weight, a, false, b, keep, c, false).run();
  }

  /** Returns A · B, in slices between which an {@link Interruption} may end it. */
  public static Dense interruptibly(Dense a, Dense b) {
    Interruption interruption = Interruption.forWork((double) a.rows * a.columns * b.columns);
    Dense c = a.field().with(b.field()).zeros(a.rows, b.columns);
    for (int top = 0; top < a.rows; top += SLICE_ROWS) {
      interruption.poll();
      int bottom = Math.min(a.rows, top + SLICE_ROWS);
      multiply(1, a.rows(top, bottom), b, 0, c.rows(top, bottom));
    }
    return c;
  }

  /** C = weight · Aᵀ · B + keep · C. C must not overlap A or B. */
  public static Dense multiplyTransposed(double weight, Dense a, Dense b, double keep, Dense c) {
    requireShapes(a.columns, a.rows, b, c);
    if (isComplex(a, b, c)) {
      ComplexProducts.multiplyTransposed(weight, a, b, keep, c);
      return c;
    }
    return new Job(weight, a, true, b, keep, c, false).run();
  }

  /** C = A · B for a symmetric A. A single column is bound by memory, so it reads one triangle. */
  public static Dense multiplySymmetric(Dense a, Dense b, Dense c) {
    int n = a.rows;
    if (b.columns > 1 || n < TRIANGLE_ORDER || isComplex(a, b, c)) {
      return multiply(1, a, b, 0, c);
    }
    requireShapes(n, n, b, c);
    Dense x = b.contiguous() ? b : b.copy();
    Dense sums = new Dense(GRAM_PARTS, n, Scratch.PARTIAL_SUMS.get(GRAM_PARTS * n));
    Parallel.sweep(
        GRAM_PARTS,
        (long) n * n,
        part ->
            Tiles.multiplyTriangle(
                a,
                equalArea(n, part),
                equalArea(n, part + 1),
                x,
                sums.rows(part, part + 1).clear()));
    for (int part = 0; part < GRAM_PARTS; part++) {
      c.combine(part == 0 ? 0 : 1, 1, new Dense(n, 1, sums.data, sums.index(part, 0), 1));
    }
    return c;
  }

  /** The first row of one of the equal parts of a lower triangle. */
  private static int equalArea(int n, int part) {
    return (int) Math.round(n * Math.sqrt((double) part / GRAM_PARTS));
  }

  /** Overwrites the leading columns of X with X · Z, for a Z that is no wider than X. */
  public static Dense multiplyInPlace(Dense x, Dense z) {
    Dense result = x.columns(0, z.columns);
    requireShapes(x.rows, x.columns, z, result);
    if (z.columns == 0) {
      return result;
    }
    if (isComplex(x, z, result)) {
      multiplyInPlace(x.parts(), ComplexProducts.embedding(z));
      return result;
    }
    Dense padded = padded(z);
    Parallel.fromBothEnds(
        (x.rows + IN_PLACE_ROWS - 1) / IN_PLACE_ROWS,
        (long) x.rows * x.columns * z.columns / VECTOR_GAIN,
        part ->
            overwrite(
                x.rows(part * IN_PLACE_ROWS, Math.min(x.rows, (part + 1) * IN_PLACE_ROWS)),
                padded));
    return result;
  }

  private static void overwrite(Dense x, Dense z) {
    Dense result = x.columns(0, z.columns);
    if (z.columns <= Tiles.BAND_COLUMNS) {
      Tiles.multiply(1, x, false, z, 0, result);
    } else {
      Dense rows = new Dense(x.rows, z.columns, Scratch.RESULT.get(x.rows * z.columns));
      Tiles.multiply(1, x, false, z, 0, rows);
      result.set(rows);
    }
  }

  /** A compact copy, with room behind it for a tile to read its last row. */
  private static Dense padded(Dense b) {
    return new Dense(
            b.rows, b.columns, Scratch.PACKED.get(b.rows * b.columns + 2 * Kernels.PLAIN.lanes()))
        .set(b);
  }

  /** Adds weight · AᵀA to the upper triangle of C; what lies below it is left undefined. */
  public static Dense addGramUpper(double weight, Dense a, Dense c) {
    requireShapes(a.columns, a.rows, a, c);
    if (isComplex(a, a, c)) {
      ComplexProducts.addGramUpper(weight, a, c);
      return c;
    }
    return new Job(weight, a, true, a, 1, c, true).run();
  }

  /** Returns AᵀA, exactly symmetric. */
  public static Dense gram(Dense a) {
    return addGramUpper(1, a, a.field().zeros(a.columns, a.columns)).mirrorUpper();
  }

  private static boolean isComplex(Dense a, Dense b, Dense c) {
    if (!c.isComplex() && (a.isComplex() || b.isComplex())) {
      throw new IllegalArgumentException("a real matrix cannot take a complex product");
    }
    return c.isComplex();
  }

  private static void requireShapes(int rows, int depth, Dense b, Dense c) {
    if (depth != b.rows || c.rows != rows || c.columns != b.columns) {
      throw Refusal.of(
          "cannot multiply a " + rows + "×" + depth + " matrix by a " + b.shape() + " matrix");
    }
  }

  private record Job(
      double weight,
      Dense a,
      boolean transposed,
      Dense b,
      double keep,
      Dense c,
      boolean upperOnly) {

    Dense run() {
      long work = (long) c.rows * c.columns * b.rows;
      if (work == 0) {
        return keep == 0 ? c.clear() : c.scale(keep);
      }
      if (c.columns == 1 && !transposed && b.rows >= VECTOR_DEPTH) {
        timesVector(work);
      } else if (transposed && hasSmallResult()) {
        sumOverRows(work);
      } else if (b.columns <= SKINNY) {
        boolean reused = c.rows > PART_ROWS / 2 && b.rows <= COPIED_DEPTH;
        new Job(weight, a, transposed, reused ? padded(b) : b, keep, c, false).timesSkinny(work);
      } else {
        new PackedProduct(weight, a, transposed, b, keep, c, upperOnly).run();
      }
      return c;
    }

    /** Whether C is cheap to copy, and either skinny or no longer on a side than the sums. */
    private boolean hasSmallResult() {
      return (long) c.rows * c.columns <= GRAM_ENTRIES
          && Math.max(c.rows, c.columns) <= Math.max(SKINNY, b.rows);
    }

    /** The depths {@code from} to {@code to} of A, for the rows {@code top} to {@code bottom}. */
    private Dense left(int top, int bottom, int from, int to) {
      return transposed
          ? a.window(from, top, to - from, bottom - top)
          : a.window(top, from, bottom - top, to - from);
    }

    private void timesVector(long work) {
      Dense x = b.contiguous() ? b : b.copy();
      Parallel.sweep(
          (c.rows + PART_ROWS - 1) / PART_ROWS,
          work,
          part -> {
            int bottom = Math.min(c.rows, (part + 1) * PART_ROWS);
            Tiles.multiplyVector(
                weight,
                a.rows(part * PART_ROWS, bottom),
                x,
                keep,
                c.rows(part * PART_ROWS, bottom));
          });
    }

    /** A small result from tall operands: each part sums over its own rows. */
    private void sumOverRows(long work) {
      int parts = (int) Math.min(GRAM_PARTS, 1 + Math.min(work / PART_WORK, b.rows / GRAM_ROWS));
      parts -= parts > 1 ? parts % 2 : 0; // an odd part would leave one of two threads idle
      if (parts == 1) {
        sumOverRows(0, b.rows, keep, c);
        return;
      }
      int size = c.rows * c.columns;
      int share = (b.rows + parts - 1) / parts;
      double[] sums = Scratch.PARTIAL_SUMS.get(parts * size);
      Parallel.fromBothEnds(
          parts,
          work / VECTOR_GAIN,
          part -> {
            Dense sum = new Dense(c.rows, c.columns, sums, part * size, c.columns).clear();
            sumOverRows(part * share, Math.min(b.rows, (part + 1) * share), 1, sum);
          });
      for (int part = 0; part < parts; part++) {
        c.combine(
            part == 0 ? keep : 1, 1, new Dense(c.rows, c.columns, sums, part * size, c.columns));
      }
    }

    private void sumOverRows(int first, int last, double kept, Dense sum) {
      boolean fetch =
          b.columns <= 2 * Tiles.WIDTH
              && a.columns >= FETCH_COLUMNS
              && (long) a.rows * a.columns >= FETCH_ENTRIES;
      for (int from = first; from < last; from += GRAM_DEPTH) {
        int to = Math.min(last, from + GRAM_DEPTH);
        if (fetch) {
          Tiles.fetch(a.rows(from, to));
        }
        Tiles.multiply(
            weight,
            left(0, c.rows, from, to),
            true,
            b.rows(from, to),
            Tiles.WIDTH,
            from == first ? kept : 1,
            sum,
            upperOnly ? 0 : Tiles.NO_DIAGONAL);
      }
    }

    private void timesSkinny(long work) {
      long rowWork = (long) b.rows * b.columns;
      int height = PART_ROWS * (int) Math.max(1, Math.min(8, PART_WORK / (PART_ROWS * rowWork)));
      int depth = transposed ? GRAM_DEPTH : SKINNY_ENTRIES / Math.max(Tiles.WIDTH / 2, b.columns);
      int parts = (c.rows + height - 1) / height;
      if (parts == 1) {
        timesSkinny(0, c.rows, depth);
      } else {
        Parallel.sweep(
            parts,
            work / VECTOR_GAIN,
            part -> timesSkinny(part * height, Math.min(c.rows, (part + 1) * height), depth));
      }
    }

    private void timesSkinny(int top, int bottom, int depth) {
      for (int from = 0; from < b.rows; from += depth) {
        int to = Math.min(b.rows, from + depth);
        Tiles.multiply(
            weight,
            left(top, bottom, from, to),
            transposed,
            b.rows(from, to),
            from == 0 ? keep : 1,
            c.rows(top, bottom));
      }
    }
  }
}
