package org.stiefel.kernel;

/**
 * The supernodes of an ordering, which are groups of rows of U stored with one common pattern, and
 * what they will cost. They are numbered in postorder, with the heaviest child of each node last.
 */
final class AssemblyTree {
  static final int ROOT = -1;

  /** The permutation, its inverse, the signs and the two vectors of the test for growth. */
  private static final int BYTES_PER_ROW = 32;

  /** A panel's place in the tables of the analysis, and the headers of its three index arrays. */
  private static final int BYTES_PER_PANEL = 100;

  /** A border column has its index, a row in solves, and at most one update to an ancestor. */
  private static final int BYTES_PER_BORDER_COLUMN = 3 * Integer.BYTES;

  /** The supernode of each vertex. */
  final int[] nodes;

  final int[] parents;

  /** The rows of each supernode. */
  final int[] widths;

  final double multiplyAdds;

  /** The entries on and above the diagonal of U, with the zeros that supernodes store. */
  final double entries;

  final double bytes;

  /** A supernode's border is the number of its columns to the right of its diagonal block. */
  AssemblyTree(int[] nodes, int[] parents, int[] widths, int[] borders) {
    this.nodes = nodes;
    this.parents = parents;
    this.widths = widths;
    double work = 0;
    double count = 0;
    double memory = (double) BYTES_PER_ROW * nodes.length;
    for (int s = 0; s < widths.length; s++) {
      work += Allowance.multiplyAdds(widths[s], borders[s]);
      count += Allowance.entries(widths[s], borders[s]);
      memory += bytes(widths[s], borders[s]);
    }
    multiplyAdds = work;
    entries = count;
    bytes = memory;
  }

  private static double bytes(int width, int border) {
    double sum = 0;
    for (int left = width; left > 0; left -= Panels.MOST_ROWS) {
      double rows = Math.min(left, Panels.MOST_ROWS);
      double length = (double) left + border;
      sum += Double.BYTES * rows * length;
      sum += BYTES_PER_BORDER_COLUMN * (length - rows) + BYTES_PER_PANEL;
    }
    return sum;
  }
}
