package org.stiefel.internal.kernel;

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
