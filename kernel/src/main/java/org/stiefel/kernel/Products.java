package org.stiefel.kernel;

/**
 * Dense products C = weight · A · B + keep · C, cut into register tiles and shared among threads.
 */
public final class Products {

  /** Operands up to this many columns count as skinny. */
  private static final int SKINNY = 72;

  /** Rows of A that stay in the second-level cache while B's panels pass. */
  private static final int PART_ROWS = 48;

  private static final int PART_WORK = 200_000;
  private static final int SKINNY_DEPTH = 1536;
  private static final int PACKED_DEPTH = 384;
  private static final int PACKED_COLUMNS = 4096;

  /** Rows of two skinny operands that stay in the first-level cache together. */
  private static final int GRAM_DEPTH = 96;

  private static final int GRAM_PARTS = 16;

  /** Below this order a matrix stays in the cache, and reading half of it gains nothing. */
  private static final int TRIANGLE_ORDER = 1000;

  /** Vector work is cheaper than an entry moved by about this factor. */
  private static final int VECTOR_GAIN = 8;

  /** Enough rows to repay packing B, and a fraction of a second's work up to order 6,000. */
  private static final int SLICE_ROWS = 8 * PART_ROWS;

  private Products() {}

  /** C = weight · A · B + keep · C. C must not overlap A or B. */
  public static Dense multiply(double weight, Dense a, Dense b, double keep, Dense c) {
    requireShapes(a.rows, a.columns, b, c);
    return new Job(weight, a, false, b, keep, c, false).run();
  }

  /** Returns A · B, in slices between which an {@link Interruption} may end it. */
  public static Dense interruptibly(Dense a, Dense b) {
    Interruption interruption = Interruption.forWork((double) a.rows * a.columns * b.columns);
    Dense c = new Dense(a.rows, b.columns);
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
    return new Job(weight, a, true, b, keep, c, false).run();
  }

  /** C = A · B for a symmetric A. A single column is bound by memory, so it reads one triangle. */
  public static Dense multiplySymmetric(Dense a, Dense b, Dense c) {
    int n = a.rows;
    if (b.columns > 1 || n < TRIANGLE_ORDER) {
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
    Dense padded = padded(z);
    int height = 4 * PART_ROWS;
    Parallel.forEach(
        (x.rows + height - 1) / height,
        (long) x.rows * x.columns * z.columns / VECTOR_GAIN,
        part -> {
          for (int top = part * height;
              top < Math.min(x.rows, (part + 1) * height);
              top += PART_ROWS) {
            int bottom = Math.min(x.rows, top + PART_ROWS);
            Dense rows =
                new Dense(bottom - top, z.columns, Scratch.RESULT.get(PART_ROWS * z.columns));
            Tiles.multiply(1, x.rows(top, bottom), false, padded, 0, rows);
            result.rows(top, bottom).set(rows);
          }
        });
    return result;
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
    return new Job(weight, a, true, a, 1, c, true).run();
  }

  /** Returns AᵀA, exactly symmetric. */
  public static Dense gram(Dense a) {
    return addGramUpper(1, a, new Dense(a.columns, a.columns)).mirrorUpper();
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
      if (c.columns == 1 && !transposed && b.rows >= SKINNY) {
        timesVector(work);
      } else if (transposed && c.rows <= SKINNY && c.columns <= SKINNY) {
        sumOverRows(work);
      } else if (b.columns <= SKINNY) {
        boolean reused = c.rows > PART_ROWS / 2 && b.rows <= 8 * SKINNY_DEPTH;
        new Job(weight, a, transposed, reused ? padded(b) : b, keep, c, false).timesSkinny(work);
      } else {
        timesPacked(work);
      }
      return c;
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
      int parts = (int) Math.min(GRAM_PARTS, 1 + work / PART_WORK);
      if (parts == 1) {
        sumOverRows(0, b.rows, keep, c);
        return;
      }
      int size = c.rows * c.columns;
      int share = (b.rows + parts - 1) / parts;
      double[] sums = Scratch.PARTIAL_SUMS.get(parts * size);
      Parallel.forEach(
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
      for (int from = first; from < last; from += GRAM_DEPTH) {
        int to = Math.min(last, from + GRAM_DEPTH);
        Tiles.multiply(
            weight,
            left(0, c.rows, from, to),
            true,
            b.rows(from, to),
            from == first ? kept : 1,
            sum);
      }
    }

    private void timesSkinny(long work) {
      long rowWork = (long) b.rows * b.columns;
      int height = PART_ROWS * (int) Math.max(1, Math.min(8, PART_WORK / (PART_ROWS * rowWork)));
      int depth = transposed ? GRAM_DEPTH : SKINNY_DEPTH;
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

    /** The general case: B is copied into contiguous panels, and Aᵀ into rows. */
    private void timesPacked(long work) {
      for (int first = 0; first < b.columns; first += PACKED_COLUMNS) {
        for (int from = 0; from < b.rows; from += PACKED_DEPTH) {
          timesPacked(
              first,
              Math.min(b.columns, first + PACKED_COLUMNS),
              from,
              Math.min(b.rows, from + PACKED_DEPTH),
              work);
        }
      }
    }

    private void timesPacked(int first, int last, int from, int to, long work) {
      int width = 2 * Kernels.PLAIN.lanes();
      int depth = to - from;
      Dense[] panels = new Dense[(last - first + width - 1) / width];
      double[] packed = Scratch.PACKED.get(panels.length * depth * width);
      Parallel.forEach(
          panels.length,
          (long) depth * (last - first),
          p -> {
            int columns = Math.min(width, last - first - p * width);
            panels[p] =
                new Dense(depth, columns, packed, p * depth * width, width)
                    .set(b.window(from, first + p * width, depth, columns));
          });
      Parallel.forEach(
          (c.rows + PART_ROWS - 1) / PART_ROWS,
          work / VECTOR_GAIN,
          part -> {
            int top = part * PART_ROWS;
            int height = Math.min(PART_ROWS, c.rows - top);
            Dense rows = left(top, top + height, from, to);
            if (transposed) {
              Dense copy = new Dense(height, depth, Scratch.LEFT.get(PART_ROWS * depth));
              Entrywise.transpose(rows, copy);
              rows = copy;
            }
            for (int p = upperOnly ? Math.max(0, top - first) / width : 0; p < panels.length; p++) {
              Dense out = c.window(top, first + p * width, height, panels[p].columns);
              Tiles.multiply(weight, rows, false, panels[p], from == 0 ? keep : 1, out);
            }
          });
    }
  }
}
