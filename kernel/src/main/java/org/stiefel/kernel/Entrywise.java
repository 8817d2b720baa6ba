package org.stiefel.kernel;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.stiefel.kernel.Kernels.Loops;

/** Entry-by-entry passes, cut into parts for the threads and into blocks for the {@link Kernel}. */
final class Entrywise {
  /** Entries that one thread claims at a time. */
  private static final int PART_ENTRIES = 16_384;

  private static final int TRANSPOSE_BLOCK = 32;
  private static final int LANES = Kernels.PLAIN.lanes();

  /** The vector loops save as much on this many entries as on one multiply-add of a tile. */
  private static final int ENTRIES_PER_WORK = 8;

  /** Below this many entries, choosing and calling a kernel costs more than it saves. */
  private static final int LEAST_ENTRIES = 32;

  /** Below this length, adding up the partial sums of a dot product costs more than they save. */
  private static final int LEAST_DOT = 256;

  /** The partial sums of a long dot product: two of the widest vectors, on every machine. */
  private static final int DOT_SUMS = 16;

  /** Rows that are summed strip by strip, and stay in the first-level cache meanwhile. */
  private static final int SUM_ROWS = 64;

  /** From this width on, one call of arraycopy for each row is as fast as the kernel. */
  private static final int COPY_WIDTH = 64;

  private Entrywise() {}

  private static int partRows(Dense x) {
    return Math.max(1, PART_ENTRIES / Math.max(1, x.columns));
  }

  private static int parts(Dense x) {
    return (x.rows + partRows(x) - 1) / partRows(x);
  }

  private static void requireSameShape(Dense x, Dense y) {
    if (x.rows != y.rows || x.columns != y.columns) {
      throw Refusal.of("the shapes " + x.shape() + " and " + y.shape() + " differ");
    }
  }

  static void clear(Dense y) {
    if (y.contiguous()) {
      Arrays.fill(y.data, y.offset, y.index(y.rows, 0), 0);
      return;
    }
    for (int i = 0; i < y.rows; i++) {
      Arrays.fill(y.data, y.index(i, 0), y.index(i, y.columns), 0);
    }
  }

  /** The loops for a block of this shape. */
  private static Kernel kernel(Loops loops, int rows, int width) {
    long entries = (long) rows * width;
    return width < LANES || entries < LEAST_ENTRIES
        ? Kernels.PLAIN
        : Kernels.get(loops, entries / ENTRIES_PER_WORK);
  }

  static void combine(double keep, Dense y, double weight, Dense x) {
    combineRows(keep, y, weight, null, x);
  }

  /** Y = keep · Y + weight · diag(factors) · X, where null stands for ones. */
  static void combineRows(
      double keep, Dense y, double weight, double @Nullable [] factors, Dense x) {
    requireSameShape(y, x);
    int parts = parts(y);
    if (parts == 1) {
      combinePart(keep, y, weight, factors, x, 0);
    } else {
      Parallel.fromBothEnds(
          parts, (long) y.rows * y.columns, part -> combinePart(keep, y, weight, factors, x, part));
    }
  }

  private static void combinePart(
      double keep, Dense y, double weight, double @Nullable [] factors, Dense x, int part) {
    int top = part * partRows(y);
    int rows = Math.min(partRows(y), y.rows - top);
    int xt = x.index(top, 0);
    int yt = y.index(top, 0);
    if (factors == null && x.contiguous() && y.contiguous()) {
      combine(keep, y.data, yt, weight, x.data, xt, rows * y.columns);
      return;
    }
    // Within one array a row may overlap its copy, which only arraycopy allows.
    boolean copy = factors == null && keep == 0 && weight == 1;
    Kernel kernel =
        copy && (y.columns >= COPY_WIDTH || x.data == y.data)
            ? Kernels.PLAIN
            : kernel(Loops.TILES, rows, y.columns);
    kernel.combineRows(
        rows, y.columns, keep, y.data, yt, y.stride, weight, factors, top, x.data, xt, x.stride);
  }

  /**
   * y = keep · y + weight · x on one run of entries; with keep = 0, y is not read. Unless this is a
   * copy, the runs must be the same or disjoint.
   */
  static void combine(
      double keep, double[] y, int yt, double weight, double[] x, int xt, int length) {
    if (length < LEAST_ENTRIES || (keep == 0 && weight == 1)) {
      PlainKernel.combineRow(keep, y, yt, weight, x, xt, length);
    } else {
      kernel(Loops.TILES, 1, length)
          .combineRows(1, length, keep, y, yt, 0, weight, null, 0, x, xt, 0);
    }
  }

  static double dot(Dense x, Dense y) {
    requireSameShape(x, y);
    int parts = parts(x);
    if (parts == 1) {
      return dotPart(x, y, 0);
    }
    double[] sums = new double[parts];
    Parallel.fromBothEnds(
        parts, (long) x.rows * x.columns, part -> sums[part] = dotPart(x, y, part));
    double sum = 0;
    for (double partial : sums) {
      sum += partial;
    }
    return sum;
  }

  private static double dotPart(Dense x, Dense y, int part) {
    int top = part * partRows(x);
    int rows = Math.min(partRows(x), x.rows - top);
    int xt = x.index(top, 0);
    int yt = y.index(top, 0);
    if (x.contiguous() && y.contiguous()) {
      return dot(x.data, xt, y.data, yt, rows * x.columns);
    }
    if (x.columns < LEAST_DOT) {
      return dotByColumns(rows, x.columns, x.data, xt, x.stride, y.data, yt, y.stride);
    }
    double sum = 0;
    for (int i = 0; i < rows; i++) {
      sum += dot(x.data, xt + i * x.stride, y.data, yt + i * y.stride, x.columns);
    }
    return sum;
  }

  static double dot(double[] x, int xt, double[] y, int yt, int length) {
    if (length < LEAST_DOT) {
      return shortDot(x, xt, y, yt, length);
    }
    int whole = length - length % DOT_SUMS;
    return dotByColumns(whole / DOT_SUMS, DOT_SUMS, x, xt, DOT_SUMS, y, yt, DOT_SUMS)
        + shortDot(x, xt + whole, y, yt + whole, length - whole);
  }

  /** Adds the dot product of each column of X with that of Y to its entry of {@code sums}. */
  static void addColumnDots(Dense x, Dense y, double[] sums) {
    requireSameShape(x, y);
    addColumnDots(x.rows, x.columns, x.data, x.offset, x.stride, y.data, y.offset, y.stride, sums);
  }

  private static void addColumnDots(
      int rows,
      int width,
      double[] x,
      int xt,
      int xStride,
      double[] y,
      int yt,
      int yStride,
      double[] sums) {
    Kernel kernel = kernel(Loops.SUMS, rows, width);
    for (int top = 0;
        top < rows;
        top += SUM_ROWS, xt += SUM_ROWS * xStride, yt += SUM_ROWS * yStride) {
      int height = Math.min(SUM_ROWS, rows - top);
      for (int j = 0, strip; j < width; j += strip) {
        strip = Kernel.strip(width - j, LANES);
        kernel.sumRows(height, strip, null, x, xt + j, xStride, y, yt + j, yStride, sums, j);
      }
    }
  }

  /** Each column has its own sum, so the order of additions is the same for every vector width. */
  private static double dotByColumns(
      int rows, int width, double[] x, int xt, int xStride, double[] y, int yt, int yStride) {
    double[] sums = new double[width];
    addColumnDots(rows, width, x, xt, xStride, y, yt, yStride, sums);
    double sum = 0;
    for (double column : sums) {
      sum += column;
    }
    return sum;
  }

  static double[] columnSquares(Dense x, IntToDoubleFunction weight) {
    Kernel kernel = kernel(Loops.SUMS, x.rows, x.columns);
    double[] sums = new double[x.columns];
    double[] weights = new double[Math.min(SUM_ROWS, x.rows)];
    for (int top = 0; top < x.rows; top += SUM_ROWS) {
      int height = Math.min(SUM_ROWS, x.rows - top);
      for (int i = 0; i < height; i++) {
        weights[i] = weight.applyAsDouble(top + i);
      }
      for (int j = 0, strip; j < x.columns; j += strip) {
        strip = Kernel.strip(x.columns - j, LANES);
        int at = x.index(top, j);
        kernel.sumRows(height, strip, weights, x.data, at, x.stride, x.data, at, x.stride, sums, j);
      }
    }
    return sums;
  }

  static double maxAbs(Dense x) {
    int parts = parts(x);
    if (parts == 1) {
      return maxAbsPart(x, 0);
    }
    double[] largest = new double[parts];
    Parallel.fromBothEnds(
        parts, (long) x.rows * x.columns, part -> largest[part] = maxAbsPart(x, part));
    return maxAbs(0, largest, 0, parts);
  }

  private static double maxAbsPart(Dense x, int part) {
    int from = part * partRows(x);
    int to = Math.min(x.rows, from + partRows(x));
    int step = x.contiguous() ? to - from : 1;
    double largest = 0;
    for (int i = from; i < to; i += step) {
      largest = maxAbs(largest, x.data, x.index(i, 0), step * x.columns);
    }
    return largest;
  }

  private static double maxAbs(double largest, double[] x, int xt, int length) {
    for (int j = xt; j < xt + length; j++) {
      double size = Math.abs(x[j]);
      // The branch is rarely taken, so an entry does not wait for the slow maximum of the last.
      if (!(size <= largest)) {
        largest = Math.max(largest, size);
      }
    }
    return largest;
  }

  private static double shortDot(double[] x, int xt, double[] y, int yt, int length) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int j = 0;
    for (; j < length - 3; j += 4) {
      s0 += x[xt + j] * y[yt + j];
      s1 += x[xt + j + 1] * y[yt + j + 1];
      s2 += x[xt + j + 2] * y[yt + j + 2];
      s3 += x[xt + j + 3] * y[yt + j + 3];
    }
    for (; j < length; j++) {
      s0 += x[xt + j] * y[yt + j];
    }
    return (s0 + s1) + (s2 + s3);
  }

  static void transpose(Dense x, Dense out) {
    if (x.isComplex()) {
      Complexes.transpose(x, out);
      return;
    }
    for (int top = 0; top < x.rows; top += TRANSPOSE_BLOCK) {
      int height = Math.min(TRANSPOSE_BLOCK, x.rows - top);
      for (int j = 0; j < x.columns; j++) {
        gather(x.data, x.index(top, j), x.stride, out.data, out.index(j, top), height);
      }
    }
  }

  static void mirrorUpper(Dense a) {
    Parallel.fromBothEnds(
        (a.rows + TRANSPOSE_BLOCK - 1) / TRANSPOSE_BLOCK,
        (long) a.rows * a.rows,
        part -> {
          int top = part * TRANSPOSE_BLOCK;
          for (int j = top + 1; j < a.rows; j++) {
            gather(
                a.data,
                a.index(top, j),
                a.stride,
                a.data,
                a.index(j, top),
                Math.min(TRANSPOSE_BLOCK, j - top));
          }
        });
  }

  private static void gather(double[] x, int xt, int stride, double[] y, int yt, int length) {
    for (int i = 0; i < length; i++, xt += stride) {
      y[yt + i] = x[xt];
    }
  }
}
