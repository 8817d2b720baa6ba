package org.stiefel.formats.table;

import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SparseMatrix;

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
    if (matrix instanceof SparseMatrix sparse) {
      Csr csr = Storage.csr(sparse);
      return (first, count) -> {
        int[] starts = Arrays.copyOfRange(csr.starts, first, first + count + 1);
        return new Csr(count, csr.columns, starts, csr.indices, csr.values).toDense();
      };
    }
    Dense dense = Storage.dense(matrix.toDense());
    return (first, count) -> dense.rows(first, first + count).copy();
  }
}
