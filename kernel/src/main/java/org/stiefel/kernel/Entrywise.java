package org.stiefel.kernel;

import java.util.Arrays;

/** Entry-by-entry passes. They are bound by memory, so plain loops on all threads suffice. */
final class Entrywise {
  private static final int PART_ENTRIES = 16_384;
  private static final int TRANSPOSE_BLOCK = 32;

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

  static void combine(double keep, Dense y, double weight, Dense x) {
    requireSameShape(y, x);
    int parts = parts(y);
    if (parts == 1) {
      combinePart(keep, y, weight, x, 0);
    } else {
      Parallel.forEach(
          parts, (long) y.rows * y.columns, part -> combinePart(keep, y, weight, x, part));
    }
  }

  private static void combinePart(double keep, Dense y, double weight, Dense x, int part) {
    int from = part * partRows(y);
    int to = Math.min(y.rows, from + partRows(y));
    int step = x.contiguous() && y.contiguous() ? to - from : 1;
    for (int i = from; i < to; i += step) {
      combine(keep, y.data, y.index(i, 0), weight, x.data, x.index(i, 0), step * y.columns);
    }
  }

  /** y = keep · y + weight · x on one run of entries; with keep = 0, y is not read. */
  static void combine(
      double keep, double[] y, int yt, double weight, double[] x, int xt, int length) {
    if (keep != 0) {
      for (int j = 0; j < length; j++) {
        y[yt + j] = keep * y[yt + j] + weight * x[xt + j];
      }
    } else if (weight == 1) {
      System.arraycopy(x, xt, y, yt, length);
    } else {
      for (int j = 0; j < length; j++) {
        y[yt + j] = weight * x[xt + j];
      }
    }
  }

  static void combineRows(double keep, Dense y, double weight, double[] factors, Dense x) {
    requireSameShape(y, x);
    Parallel.forEach(
        parts(y),
        (long) y.rows * y.columns,
        part -> {
          int to = Math.min(y.rows, (part + 1) * partRows(y));
          for (int i = part * partRows(y); i < to; i++) {
            combine(
                keep, y.data, y.index(i, 0), weight * factors[i], x.data, x.index(i, 0), y.columns);
          }
        });
  }

  static double dot(Dense x, Dense y) {
    requireSameShape(x, y);
    int parts = parts(x);
    if (parts == 1) {
      return dotPart(x, y, 0);
    }
    double[] sums = new double[parts];
    Parallel.forEach(parts, (long) x.rows * x.columns, part -> sums[part] = dotPart(x, y, part));
    double sum = 0;
    for (double partial : sums) {
      sum += partial;
    }
    return sum;
  }

  private static double dotPart(Dense x, Dense y, int part) {
    int from = part * partRows(x);
    int to = Math.min(x.rows, from + partRows(x));
    int step = x.contiguous() && y.contiguous() ? to - from : 1;
    double sum = 0;
    for (int i = from; i < to; i += step) {
      sum += dot(x.data, x.index(i, 0), y.data, y.index(i, 0), step * x.columns);
    }
    return sum;
  }

  static double dot(double[] x, int xt, double[] y, int yt, int length) {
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
    for (int top = 0; top < x.rows; top += TRANSPOSE_BLOCK) {
      int height = Math.min(TRANSPOSE_BLOCK, x.rows - top);
      for (int j = 0; j < x.columns; j++) {
        gather(x.data, x.index(top, j), x.stride, out.data, out.index(j, top), height);
      }
    }
  }

  static void mirrorUpper(Dense a) {
    Parallel.forEach(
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
