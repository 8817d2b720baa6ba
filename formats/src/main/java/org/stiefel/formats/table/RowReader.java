package org.stiefel.formats.table;

import java.io.Closeable;
import java.io.IOException;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Operand;

/** Reads the rows of an array of numbers from top to bottom, a block at a time. */
public interface RowReader extends Closeable {
  /** The next {@code count} rows, which start at {@code first}, in an array of their own. */
  Dense read(int first, int count) throws IOException;

  @Override
  default void close() throws IOException {}

  /** Takes some rows. */
  @FunctionalInterface
  interface BlockWriter {
    void write(Dense block) throws IOException;
  }

  /** Hands all the rows of a matrix to a writer, in blocks. */
  static void forEachBlock(Operand matrix, BlockWriter writer) throws IOException {
    int height = Grid.batchRows(matrix.columns());
    try (RowReader reader = of(matrix)) {
      for (int first = 0; first < matrix.rows(); first += height) {
        writer.write(reader.read(first, Math.min(height, matrix.rows() - first)));
      }
    }
  }

  /** Reads a matrix in memory; a sparse one is never dense all at once. */
  static RowReader of(Operand matrix) {
    Csr csr = Storage.ifSparse(matrix).orElse(null);
    if (csr != null) {
      return (first, count) -> csr.denseRows(first, first + count);
    }
    Dense dense = Storage.entries(matrix);
    return (first, count) -> dense.rows(first, first + count).copy();
  }
}
