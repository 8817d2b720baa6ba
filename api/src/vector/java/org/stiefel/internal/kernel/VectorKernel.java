package org.stiefel.internal.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The inner loops on the Vector API. Each method is small, because it is slow until compiled. */
final class VectorKernel implements Kernel {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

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
    DoubleVector c0 = DoubleVector.zero(SPECIES);
    DoubleVector c1 = c0;
    DoubleVector c2 = c0;
    DoubleVector c3 = c0;
    DoubleVector c4 = c0;
    DoubleVector c5 = c0;
    for (int p = 0; p < depth; p++, at += along, bt += stride) {
      DoubleVector row = DoubleVector.fromArray(SPECIES, b, bt);
      c0 = DoubleVector.broadcast(SPECIES, a[at]).fma(row, c0);
      c1 = DoubleVector.broadcast(SPECIES, a[at + down]).fma(row, c1);
      c2 = DoubleVector.broadcast(SPECIES, a[at + 2 * down]).fma(row, c2);
      c3 = DoubleVector.broadcast(SPECIES, a[at + 3 * down]).fma(row, c3);
      c4 = DoubleVector.broadcast(SPECIES, a[at + 4 * down]).fma(row, c4);
      c5 = DoubleVector.broadcast(SPECIES, a[at + 5 * down]).fma(row, c5);
    }
    c0.intoArray(tile, 0);
    c1.intoArray(tile, 2 * LANES);
    c2.intoArray(tile, 4 * LANES);
    c3.intoArray(tile, 6 * LANES);
    c4.intoArray(tile, 8 * LANES);
    c5.intoArray(tile, 10 * LANES);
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
      c0 = DoubleVector.fromArray(SPECIES, a, at).fma(v, c0);
      c1 = DoubleVector.fromArray(SPECIES, a, at + down).fma(v, c1);
      c2 = DoubleVector.fromArray(SPECIES, a, at + 2 * down).fma(v, c2);
      c3 = DoubleVector.fromArray(SPECIES, a, at + 3 * down).fma(v, c3);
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
      sum = DoubleVector.fromArray(SPECIES, a, i).fma(x0, sum);
      sum = DoubleVector.fromArray(SPECIES, a, i + down).fma(x1, sum);
      sum = DoubleVector.fromArray(SPECIES, a, i + 2 * down).fma(x2, sum);
      DoubleVector.fromArray(SPECIES, a, i + 3 * down).fma(x3, sum).intoArray(y, yt);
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
      left = x.fma(DoubleVector.fromArray(SPECIES, b, at), left);
      right = x.fma(DoubleVector.fromArray(SPECIES, b, at + LANES), right);
    }
    left.intoArray(row, 0);
    right.intoArray(row, LANES);
  }
}
