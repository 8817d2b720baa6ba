package org.stiefel.kernel;

/**
 * The inner loops in plain Java. They add in the order that the vector loops do, and fuse
 * multiplication with addition where those do, so both give the same bits.
 *
 * @param lanes the vector width to imitate, an even number
 * @param fused whether to use {@link Math#fma}, which is very slow without hardware support
 */
record PlainKernel(int lanes, boolean fused) implements Kernel {
  @Override
  public void wideTile(
      int depth,
      double[] a,
      int at,
      int down,
      int along,
      double[] b,
      int bt,
      int stride,
      double[] tile) {
    for (int j = 0; j < 2 * lanes; j += 2) {
      columnPair(depth, a, at, down, along, b, bt + j, stride, tile, j);
    }
  }

  @Override
  public void narrowTile(
      int depth,
      double[] a,
      int at,
      int down,
      int along,
      double[] b,
      int bt,
      int stride,
      double[] tile) {
    for (int j = 0; j < lanes; j += 2) {
      columnPair(depth, a, at, down, along, b, bt + j, stride, tile, j);
    }
  }

  private void columnPair(
      int depth,
      double[] a,
      int at,
      int down,
      int along,
      double[] b,
      int bt,
      int stride,
      double[] tile,
      int column) {
    for (int i = 0; i < ROWS; i += 3) {
      double c0 = 0;
      double c1 = 0;
      double c2 = 0;
      double d0 = 0;
      double d1 = 0;
      double d2 = 0;
      int ai = at + i * down;
      for (int p = 0, bi = bt; p < depth; p++, ai += along, bi += stride) {
        double left = b[bi];
        double right = b[bi + 1];
        double x = a[ai];
        double y = a[ai + down];
        double z = a[ai + 2 * down];
        c0 = multiplyAdd(x, left, c0);
        d0 = multiplyAdd(x, right, d0);
        c1 = multiplyAdd(y, left, c1);
        d1 = multiplyAdd(y, right, d1);
        c2 = multiplyAdd(z, left, c2);
        d2 = multiplyAdd(z, right, d2);
      }
      int out = 2 * lanes * i + column;
      tile[out] = c0;
      tile[out + 1] = d0;
      tile[out + 2 * lanes] = c1;
      tile[out + 2 * lanes + 1] = d1;
      tile[out + 4 * lanes] = c2;
      tile[out + 4 * lanes + 1] = d2;
    }
  }

  @Override
  public void addTile(
      int rows, double weight, double[] tile, double keep, double[] c, int ct, int stride) {
    for (int r = 0; r < rows; r++) {
      Entrywise.combine(keep, c, ct + r * stride, weight, tile, 2 * lanes * r, 2 * lanes);
    }
  }

  @Override
  public void fourRows(int steps, double[] a, int at, int down, double[] x, int xt, double[] sums) {
    for (int lane = 0; lane < lanes; lane++) {
      double c0 = 0;
      double c1 = 0;
      double c2 = 0;
      double c3 = 0;
      for (int p = lane; p < steps * lanes; p += lanes) {
        c0 = multiplyAdd(a[at + p], x[xt + p], c0);
        c1 = multiplyAdd(a[at + down + p], x[xt + p], c1);
        c2 = multiplyAdd(a[at + 2 * down + p], x[xt + p], c2);
        c3 = multiplyAdd(a[at + 3 * down + p], x[xt + p], c3);
      }
      sums[lane] = c0;
      sums[lanes + lane] = c1;
      sums[2 * lanes + lane] = c2;
      sums[3 * lanes + lane] = c3;
    }
  }

  @Override
  public void addFourRows(
      int steps, double[] a, int at, int down, double[] x, int xt, double[] y, int yt) {
    for (int r = 0; r < 4; r++) {
      for (int p = 0; p < steps * lanes; p++) {
        y[yt + p] = multiplyAdd(a[at + r * down + p], x[xt + r], y[yt + p]);
      }
    }
  }

  @Override
  public void sparseRow(
      int[] columns,
      double[] values,
      int from,
      int to,
      double[] b,
      int bt,
      int stride,
      double[] row) {
    for (int j = 0; j < 2 * lanes; j += 2) {
      double left = 0;
      double right = 0;
      for (int e = from; e < to; e++) {
        int at = bt + columns[e] * stride + j;
        left = multiplyAdd(values[e], b[at], left);
        right = multiplyAdd(values[e], b[at + 1], right);
      }
      row[j] = left;
      row[j + 1] = right;
    }
  }

  double multiplyAdd(double x, double y, double sum) {
    return fused ? Math.fma(x, y, sum) : x * y + sum;
  }
}
