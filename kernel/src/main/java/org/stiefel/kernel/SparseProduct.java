package org.stiefel.kernel;

/**
 * Y = weight · A · X + shift · X + keep · Y for a sparse A, cut into runs of rows and strips of
 * columns. A term whose factor is 0 is not read, so with shift = 0 the matrix need not be square. X
 * and Y are real, or are the {@link Dense#parts} of complex matrices, as they must be for a complex
 * A.
 */
record SparseProduct(double weight, Csr a, Dense x, double shift, double keep, Dense y) {
  /** Rows that one thread claims at a time. */
  private static final int PART_ROWS = 1024;

  /** Rows of one kernel call. Their entries stay in the first-level cache for the next strip. */
  private static final int RUN_ROWS = 64;

  /** Up to this many columns, plain loops beat a whole vector whose surplus is dropped. */
  private static final int PLAIN_COLUMNS = 2;

  /** A sparse multiply-add in plain Java costs as much as this many of a dense tile. */
  private static final int COST = 4;

  void run() {
    long work = (long) a.entries() * x.columns;
    Parallel.fromBothEnds((a.rows + PART_ROWS - 1) / PART_ROWS, work / 2, this::runPart);
  }

  private void runPart(int part) {
    int first = part * PART_ROWS;
    int last = first + Math.min(PART_ROWS, a.rows - first);
    long work = (long) (a.starts[last] - a.starts[first]) * x.columns;
    Kernel kernel =
        x.columns > PLAIN_COLUMNS ? Kernels.get(Kernels.Loops.SPARSE, COST * work) : Kernels.PLAIN;
    if (a.field() == Field.COMPLEX && x.columns == 2) {
      oneComplexColumn(first, last);
      return;
    }
    for (int top = first; top < last; top += RUN_ROWS) {
      run(kernel, top, Math.min(last, top + RUN_ROWS));
      if (a.field() == Field.COMPLEX) {
        addImaginary(kernel, top, Math.min(last, top + RUN_ROWS));
      }
    }
  }

  /** Adds i · weight · Im(A) · X on some rows, while those of X and Y are still in the cache. */
  private void addImaginary(Kernel kernel, int top, int bottom) {
    int width = x.columns;
    double[] buffer = Scratch.COMPLEX.get((bottom - top) * width);
    Dense sums = new Dense(bottom, width, buffer, -top * width, width);
    new SparseProduct(1, a.imaginary(), x, 0, 0, sums).run(kernel, top, bottom);
    for (int i = top; i < bottom; i++) {
      Complexes.addMultiple(y.data, y.index(i, 0), 0, weight, buffer, sums.index(i, 0), width);
    }
  }

  /** The product with the real part of A on some rows, with these loops. */
  void run(Kernel kernel, int top, int bottom) {
    int lanes = kernel.lanes();
    if (x.columns == 1) {
      oneColumn(top, bottom);
    } else if (kernel instanceof PlainKernel || (x.columns < lanes && !roomy(top, bottom, lanes))) {
      Kernels.PLAIN.sparseRows(this, top, bottom, 0, x.columns);
    } else if (x.columns < lanes) {
      partOfVector(kernel, top, bottom);
    } else {
      for (int j = 0, width; j < x.columns; j += width) {
        width = Kernel.strip(x.columns - j, lanes);
        kernel.sparseRows(this, top, bottom, j, width);
      }
    }
  }

  private void oneColumn(int top, int bottom) {
    int[] starts = a.starts;
    int[] indices = a.indices;
    double[] values = a.values;
    double[] data = x.data;
    int offset = x.offset;
    int stride = x.stride;
    for (int i = top; i < bottom; i++) {
      double sum = 0;
      for (int e = starts[i], end = starts[i + 1]; e < end; e++) {
        sum += values[e] * data[offset + indices[e] * stride];
      }
      store(i, 0, sum);
    }
  }

  private void oneComplexColumn(int top, int bottom) {
    int[] indices = a.indices;
    double[] real = a.values;
    double[] imaginary = a.imaginary().values;
    double[] data = x.data;
    for (int i = top; i < bottom; i++) {
      double first = 0;
      double second = 0;
      for (int e = a.starts[i], end = a.starts[i + 1]; e < end; e++) {
        int at = x.offset + indices[e] * x.stride;
        first += real[e] * data[at] - imaginary[e] * data[at + 1];
        second += real[e] * data[at + 1] + imaginary[e] * data[at];
      }
      store(i, 0, first);
      store(i, 1, second);
    }
  }

  /** Whether X's array holds a whole vector at each row of X that these rows of A refer to. */
  private boolean roomy(int top, int bottom, int lanes) {
    for (int i = top; i < bottom; i++) {
      int end = a.starts[i + 1];
      if (end > a.starts[i] && x.index(a.indices[end - 1], 0) > x.data.length - lanes) {
        return false;
      }
    }
    return true;
  }

  /** Sums a whole vector's width into a buffer, reading past X's rows, and drops the surplus. */
  private void partOfVector(Kernel kernel, int top, int bottom) {
    int lanes = kernel.lanes();
    double[] buffer = Scratch.TILE.get((bottom - top) * lanes);
    Dense sums = new Dense(bottom, lanes, buffer, -top * lanes, lanes);
    kernel.sparseRows(new SparseProduct(1, a, x, 0, 0, sums), top, bottom, 0, lanes);
    for (int j = 0; j < x.columns; j++) {
      for (int i = top; i < bottom; i++) {
        store(i, j, sums.get(i, j));
      }
    }
  }

  /** Completes entry (i, j) of Y from that of A · X, rounding as the vector loops do. */
  void store(int i, int j, double sum) {
    double value = weight * sum;
    if (shift != 0) {
      value += shift * x.get(i, j);
    }
    y.set(i, j, keep == 0 ? value : value + keep * y.get(i, j));
  }
}
