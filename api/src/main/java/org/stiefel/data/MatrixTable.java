package org.stiefel.data;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;

/** A table in memory. */
record MatrixTable(
    Matrix samples, List<String> columns, boolean hasHeader, @Nullable List<String> labels)
    implements Table {
  private static final int BATCH_ENTRIES = 1 << 19;

  MatrixTable {
    if (columns.size() != samples.columns()) {
      throw new InvalidInputException(
          columns.size() + " names were given for " + samples.columns() + " columns");
    }
    if (labels != null && labels.size() != samples.rows()) {
      throw new InvalidInputException(
          labels.size() + " labels were given for " + samples.rows() + " rows; each row needs one");
    }
    Dense dense = Storage.dense(samples);
    for (int i = 0; i < dense.rows; i++) {
      for (int j = 0; j < dense.columns; j++) {
        if (!Double.isFinite(dense.get(i, j))) {
          throw new InvalidInputException(
              "the table has %s in row %d, column %d, counting from 0; samples must be finite"
                  .formatted(dense.get(i, j), i, j));
        }
      }
    }
  }

  @Override
  public String name() {
    return "the table";
  }

  @Override
  public boolean hasLabels() {
    return labels != null;
  }

  @Override
  public Cursor open() {
    int height = Math.max(1, BATCH_ENTRIES / Math.max(1, samples.columns()));
    return new Cursor() {
      private int next;

      @Override
      public @Nullable Batch next() {
        int from = next;
        next += Math.min(height, samples.rows() - from);
        if (from == next) {
          return null;
        }
        return Batch.of(
            samples.rows(from, next),
            labels == null ? List.of() : labels.subList(from, next),
            from);
      }
    };
  }

  @Override
  public Matrix toMatrix() {
    return samples;
  }
}
