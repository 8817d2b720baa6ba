package org.stiefel.internal.kernel;

/**
 * One thread's product, tile by tile.
 *
 * <p>Tiles have a fixed size. At an edge they read past the operand, into whatever the array holds
 * there, and the surplus of the result is dropped; only the end of an array needs care. So tall
 * operands are never packed.
 */
final class Tiles {
  private static final int ROWS = Kernel.ROWS;

  private Tiles() {}

  /** C = weight · A · B + keep · C, with Aᵀ in place of A if {@code transposed}. */
  static void multiply(double weight, Dense a, boolean transposed, Dense b, double keep, Dense c) {
    Kernel kernel = Kernels.dense((long) c.rows * c.columns * b.rows);
    int lanes = kernel.lanes();
    double[] tile = Scratch.TILE.get(2 * lanes * ROWS);
    int down = transposed ? 1 : a.stride;
    int along = transposed ? a.stride : 1;
    for (int j = 0; j < c.columns; j += 2 * lanes) {
      int width = Math.min(2 * lanes, c.columns - j);
      int bt = b.index(0, j);
      // The last rows of B may lie too near the end of its array to be read a full tile wide.
      int room = b.data.length - bt - (width > lanes ? 2 * lanes : lanes);
      int depth = room < 0 ? 0 : Math.min(b.rows, room / b.stride + 1);
      for (int i = 0; i < c.rows; ) {
        int at = a.offset + i * down;
        // Near the end of A's array, a tile repeats one row instead of reading six.
        boolean whole = at + (ROWS - 1L) * down + (depth - 1L) * along < a.data.length;
        int height = whole ? Math.min(ROWS, c.rows - i) : 1;
        if (width > lanes) {
          kernel.wideTile(depth, a.data, at, whole ? down : 0, along, b.data, bt, b.stride, tile);
        } else {
          kernel.narrowTile(depth, a.data, at, whole ? down : 0, along, b.data, bt, b.stride, tile);
        }
        for (int r = 0; r < height; r++, i++) {
          for (int p = depth; p < b.rows; p++) {
            double x = a.data[at + r * down + p * along];
            Entrywise.combine(1, tile, 2 * lanes * r, x, b.data, bt + p * b.stride, width);
          }
          Entrywise.combine(keep, c.data, c.index(i, j), weight, tile, 2 * lanes * r, width);
        }
      }
    }
  }
}
