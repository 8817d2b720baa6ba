package org.stiefel.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The inner loops on the Vector API. Each method is small, because it is slow until compiled.
 *
 * <p>The choice between fused and separate multiplication is spelled out at each use, where the JIT
 * folds it away. A helper method might not be inlined, and would then allocate every vector.
 */
final class VectorKernel implements Kernel {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final boolean FUSED = Platform.FMA;

  @Override
  public int lanes() {
    return LANES;
  }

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
    if (!FUSED) {
      // Twice the operations in one loop are more than JDK 17 inlines, so the halves take turns.
      for (int column = 0; column < 2 * LANES; column += LANES) {
        halfTile(depth, a, at, down, along, b, bt + column, stride, tile, column);
      }
      return;
    }
    DoubleVector c0 = DoubleVector.zero(SPECIES);
    DoubleVector c1 = c0;
    DoubleVector c2 = c0;
    DoubleVector c3 = c0;
    DoubleVector c4 = c0;
    DoubleVector c5 = c0;
    DoubleVector d0 = c0;
    DoubleVector d1 = c0;
    DoubleVector d2 = c0;
    DoubleVector d3 = c0;
    DoubleVector d4 = c0;
    DoubleVector d5 = c0;
    for (int p = 0; p < depth; p++, at += along, bt += stride) {
      DoubleVector left = DoubleVector.fromArray(SPECIES, b, bt);
      DoubleVector right = DoubleVector.fromArray(SPECIES, b, bt + LANES);
      int i = at;
      DoubleVector x = DoubleVector.broadcast(SPECIES, a[i]);
      c0 = x.fma(left, c0);
      d0 = x.fma(right, d0);
      i += down;
      x = DoubleVector.broadcast(SPECIES, a[i]);
      c1 = x.fma(left, c1);
      d1 = x.fma(right, d1);
      i += down;
      x = DoubleVector.broadcast(SPECIES, a[i]);
      c2 = x.fma(left, c2);
      d2 = x.fma(right, d2);
      i += down;
      x = DoubleVector.broadcast(SPECIES, a[i]);
      c3 = x.fma(left, c3);
      d3 = x.fma(right, d3);
      i += down;
      x = DoubleVector.broadcast(SPECIES, a[i]);
      c4 = x.fma(left, c4);
      d4 = x.fma(right, d4);
      i += down;
      x = DoubleVector.broadcast(SPECIES, a[i]);
      c5 = x.fma(left, c5);
      d5 = x.fma(right, d5);
    }
    c0.intoArray(tile, 0);
    d0.intoArray(tile, LANES);
    c1.intoArray(tile, 2 * LANES);
    d1.intoArray(tile, 3 * LANES);
    c2.intoArray(tile, 4 * LANES);
    d2.intoArray(tile, 5 * LANES);
    c3.intoArray(tile, 6 * LANES);
    d3.intoArray(tile, 7 * LANES);
    c4.intoArray(tile, 8 * LANES);
    d4.intoArray(tile, 9 * LANES);
    c5.intoArray(tile, 10 * LANES);
    d5.intoArray(tile, 11 * LANES);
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
    halfTile(depth, a, at, down, along, b, bt, stride, tile, 0);
  }

  /** One vector's width of a tile, from this column of it. */
  private static void halfTile(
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
    DoubleVector c0 = DoubleVector.zero(SPECIES);
    DoubleVector c1 = c0;
    DoubleVector c2 = c0;
    DoubleVector c3 = c0;
    DoubleVector c4 = c0;
    DoubleVector c5 = c0;
    for (int p = 0; p < depth; p++, at += along, bt += stride) {
      DoubleVector row = DoubleVector.fromArray(SPECIES, b, bt);
      DoubleVector entry = DoubleVector.broadcast(SPECIES, a[at]);
      c0 = FUSED ? entry.fma(row, c0) : entry.mul(row).add(c0);
      entry = DoubleVector.broadcast(SPECIES, a[at + down]);
      c1 = FUSED ? entry.fma(row, c1) : entry.mul(row).add(c1);
      entry = DoubleVector.broadcast(SPECIES, a[at + 2 * down]);
      c2 = FUSED ? entry.fma(row, c2) : entry.mul(row).add(c2);
      entry = DoubleVector.broadcast(SPECIES, a[at + 3 * down]);
      c3 = FUSED ? entry.fma(row, c3) : entry.mul(row).add(c3);
      entry = DoubleVector.broadcast(SPECIES, a[at + 4 * down]);
      c4 = FUSED ? entry.fma(row, c4) : entry.mul(row).add(c4);
      entry = DoubleVector.broadcast(SPECIES, a[at + 5 * down]);
      c5 = FUSED ? entry.fma(row, c5) : entry.mul(row).add(c5);
    }
    c0.intoArray(tile, column);
    c1.intoArray(tile, column + 2 * LANES);
    c2.intoArray(tile, column + 4 * LANES);
    c3.intoArray(tile, column + 6 * LANES);
    c4.intoArray(tile, column + 8 * LANES);
    c5.intoArray(tile, column + 10 * LANES);
  }

  @Override
  public void addTile(
      int rows, double weight, double[] tile, double keep, double[] c, int ct, int stride) {
    for (int v = 0; v < 2 * rows; v++) {
      int at = ct + (v >> 1) * stride + (v & 1) * LANES;
      DoubleVector.fromArray(SPECIES, c, at)
          .mul(keep)
          .add(DoubleVector.fromArray(SPECIES, tile, v * LANES).mul(weight))
          .intoArray(c, at);
    }
  }

  @Override
  public void fourRows(int steps, double[] a, int at, int down, double[] x, int xt, double[] sums) {
    DoubleVector c0 = DoubleVector.zero(SPECIES);
    DoubleVector c1 = c0;
    DoubleVector c2 = c0;
    DoubleVector c3 = c0;
    for (int p = 0; p < steps; p++, at += LANES, xt += LANES) {
      DoubleVector v = DoubleVector.fromArray(SPECIES, x, xt);
      DoubleVector entries = DoubleVector.fromArray(SPECIES, a, at);
      c0 = FUSED ? entries.fma(v, c0) : entries.mul(v).add(c0);
      entries = DoubleVector.fromArray(SPECIES, a, at + down);
      c1 = FUSED ? entries.fma(v, c1) : entries.mul(v).add(c1);
      entries = DoubleVector.fromArray(SPECIES, a, at + 2 * down);
      c2 = FUSED ? entries.fma(v, c2) : entries.mul(v).add(c2);
      entries = DoubleVector.fromArray(SPECIES, a, at + 3 * down);
      c3 = FUSED ? entries.fma(v, c3) : entries.mul(v).add(c3);
    }
    c0.intoArray(sums, 0);
    c1.intoArray(sums, LANES);
    c2.intoArray(sums, 2 * LANES);
    c3.intoArray(sums, 3 * LANES);
  }

  @Override
  public void addFourRows(
      int steps, double[] a, int at, int down, double[] x, int xt, double[] y, int yt) {
    DoubleVector x0 = DoubleVector.broadcast(SPECIES, x[xt]);
    DoubleVector x1 = DoubleVector.broadcast(SPECIES, x[xt + 1]);
    DoubleVector x2 = DoubleVector.broadcast(SPECIES, x[xt + 2]);
    DoubleVector x3 = DoubleVector.broadcast(SPECIES, x[xt + 3]);
    for (int p = 0, i = at; p < steps; p++, i += LANES, yt += LANES) {
      DoubleVector sum = DoubleVector.fromArray(SPECIES, y, yt);
      DoubleVector entries = DoubleVector.fromArray(SPECIES, a, i);
      sum = FUSED ? entries.fma(x0, sum) : entries.mul(x0).add(sum);
      entries = DoubleVector.fromArray(SPECIES, a, i + down);
      sum = FUSED ? entries.fma(x1, sum) : entries.mul(x1).add(sum);
      entries = DoubleVector.fromArray(SPECIES, a, i + 2 * down);
      sum = FUSED ? entries.fma(x2, sum) : entries.mul(x2).add(sum);
      entries = DoubleVector.fromArray(SPECIES, a, i + 3 * down);
      sum = FUSED ? entries.fma(x3, sum) : entries.mul(x3).add(sum);
      sum.intoArray(y, yt);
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
    DoubleVector left = DoubleVector.zero(SPECIES);
    DoubleVector right = left;
    for (int e = from; e < to; e++) {
      DoubleVector x = DoubleVector.broadcast(SPECIES, values[e]);
      int at = bt + columns[e] * stride;
      DoubleVector entries = DoubleVector.fromArray(SPECIES, b, at);
      left = FUSED ? x.fma(entries, left) : x.mul(entries).add(left);
      entries = DoubleVector.fromArray(SPECIES, b, at + LANES);
      right = FUSED ? x.fma(entries, right) : x.mul(entries).add(right);
    }
    left.intoArray(row, 0);
    right.intoArray(row, LANES);
  }
}
