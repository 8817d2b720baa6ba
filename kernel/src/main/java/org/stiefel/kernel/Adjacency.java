package org.stiefel.kernel;

/**
 * The graph of a symmetric pattern, without loops: the neighbours of v are {@code
 * neighbours[starts[v]]} up to {@code neighbours[starts[v + 1]]} exclusive.
 */
final class Adjacency {
  /**
   * A hub has more than this many times the mean degree. Meshes, however graded, stay well below.
   */
  private static final int HUB_RATIO = 10;

  /** A list no longer than this is cheap to scan again and again, so its vertex is never a hub. */
  private static final int SHORT_LIST = 100;

  final int order;
  final int[] starts;
  final int[] neighbours;
  private final double hubDegree;

  private Adjacency(Csr pattern) {
    order = pattern.rows;
    starts = new int[order + 1];
    neighbours = new int[pattern.entries()];
    for (int v = 0; v < order; v++) {
      starts[v + 1] = copyRow(pattern, v);
    }
    hubDegree = Math.max(SHORT_LIST, HUB_RATIO * (double) starts[order] / Math.max(1, order));
  }

  /** An entry stored on one side only, such as an explicit zero, still makes an edge. */
  static Adjacency of(Csr pattern) {
    return new Adjacency(isSymmetric(pattern) ? pattern : withMirrorImage(pattern));
  }

  int degree(int v) {
    return starts[v + 1] - starts[v];
  }

  /** Whether v is a dense row, which an ordering should leave to the end. */
  boolean isHub(int v) {
    return degree(v) > hubDegree;
  }

  /** Whether v and v − 1 are neighbours, and have all their other neighbours in common. */
  boolean repeatsPrevious(int v) {
    if (v == 0 || degree(v) != degree(v - 1)) {
      return false;
    }
    boolean joined = false;
    for (int e = starts[v], previous = starts[v - 1]; e < starts[v + 1]; e++, previous++) {
      if (neighbours[e] == v - 1 && neighbours[previous] == v) {
        joined = true;
      } else if (neighbours[e] != neighbours[previous]) {
        return false;
      }
    }
    return joined;
  }

  private int copyRow(Csr pattern, int v) {
    int end = starts[v];
    for (int e = pattern.starts[v]; e < pattern.starts[v + 1]; e++) {
      if (pattern.indices[e] != v) {
        neighbours[end++] = pattern.indices[e];
      }
    }
    return end;
  }

  /** Rows are sorted, so a sweep by rows meets the mirror images within each row in order. */
  private static boolean isSymmetric(Csr pattern) {
    int[] next = pattern.starts.clone();
    for (int i = 0; i < pattern.rows; i++) {
      if (!isMirrored(pattern, i, next)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isMirrored(Csr pattern, int i, int[] next) {
    for (int e = pattern.starts[i]; e < pattern.starts[i + 1]; e++) {
      int j = pattern.indices[e];
      if (next[j] == pattern.starts[j + 1] || pattern.indices[next[j]++] != i) {
        return false;
      }
    }
    return true;
  }

  private static Csr withMirrorImage(Csr pattern) {
    int count = Math.multiplyExact(2, pattern.entries());
    int[] row = new int[count];
    int[] column = new int[count];
    for (int i = 0; i < pattern.rows; i++) {
      for (int e = pattern.starts[i]; e < pattern.starts[i + 1]; e++) {
        row[2 * e] = i;
        column[2 * e] = pattern.indices[e];
        row[2 * e + 1] = pattern.indices[e];
        column[2 * e + 1] = i;
      }
    }
    return Csr.assemble(pattern.rows, pattern.rows, count, row, column, new double[count]);
  }
}
