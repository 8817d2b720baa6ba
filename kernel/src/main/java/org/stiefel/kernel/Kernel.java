package org.stiefel.kernel;

/**
 * The innermost loops of every product.
 *
 * <p>A tile is {@link #ROWS} rows of A times one or two vectors' width of B. Entry (i, p) of A is
 * {@code a[at + i * down + p * along]}, so one loop serves A and Aᵀ. Row p of B starts at {@code
 * b[bt + p * stride]}. The result goes to {@code tile}, whose rows are two vectors long.
 */
interface Kernel {
  int ROWS = 6;

  /** Doubles in one vector. */
  int lanes();

  /** A tile two vectors wide. */
  void wideTile(
      int depth,
      double[] a,
      int at,
      int down,
      int along,
      double[] b,
      int bt,
      int stride,
      double[] tile);

  /** A tile one vector wide. */
  void narrowTile(
      int depth,
      double[] a,
      int at,
      int down,
      int along,
      double[] b,
      int bt,
      int stride,
      double[] tile);

  /** C = keep · C + weight · tile, on this many whole rows of a wide tile; keep must not be 0. */
  void addTile(int rows, double weight, double[] tile, double keep, double[] c, int ct, int stride);

  /**
   * Four rows of A times a vector x, over {@code steps} whole vectors. Row i leaves one partial sum
   * for each lane in {@code sums}, from index {@code i * lanes()}.
   */
  void fourRows(int steps, double[] a, int at, int down, double[] x, int xt, double[] sums);

  /** Adds to y four rows of A, weighted by four entries of x, over {@code steps} whole vectors. */
  void addFourRows(int steps, double[] a, int at, int down, double[] x, int xt, double[] y, int yt);

  /** Entries {@code from} to {@code to} of a sparse row, times two vectors' width of B. */
  void sparseRow(
      int[] columns,
      double[] values,
      int from,
      int to,
      double[] b,
      int bt,
      int stride,
      double[] row);
}
