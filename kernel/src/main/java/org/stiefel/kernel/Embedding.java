package org.stiefel.kernel;

/**
 * The real matrix of twice the order in which each entry a + ib is the block [a −b; b a]. That of a
 * Hermitian matrix is symmetric, and has each of its eigenvalues twice. Rows 2i and 2i + 1 of a
 * solution are the parts of row i of the complex one.
 */
final class Embedding {
  private Embedding() {}

  static Csr of(Csr a) {
    int[] starts = new int[2 * a.rows + 1];
    int[] indices = new int[Math.multiplyExact(4, a.entries())];
    Csr result = new Csr(2 * a.rows, 2 * a.columns, starts, indices, new double[indices.length]);
    for (int i = 0; i < a.rows; i++) {
      embedRow(a, i, result);
    }
    return result;
  }

  private static void embedRow(Csr a, int i, Csr result) {
    int length = 2 * (a.starts[i + 1] - a.starts[i]);
    int upper = 4 * a.starts[i];
    result.starts[2 * i + 1] = upper + length;
    result.starts[2 * i + 2] = upper + 2 * length;
    for (int e = a.starts[i]; e < a.starts[i + 1]; e++, upper += 2) {
      int lower = upper + length;
      for (int part = 0; part < 2; part++) {
        result.indices[upper + part] = 2 * a.indices[e] + part;
        result.indices[lower + part] = 2 * a.indices[e] + part;
      }
      result.values[upper] = a.values[e];
      result.values[upper + 1] = -a.imaginary(e);
      result.values[lower] = a.imaginary(e);
      result.values[lower + 1] = a.values[e];
    }
  }
}
