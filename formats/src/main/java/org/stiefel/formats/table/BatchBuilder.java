package org.stiefel.formats.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stiefel.data.Batch;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;

/** A batch being filled: a row is written at {@link #offset}, and counts once it is kept. */
final class BatchBuilder {
  final double[] values;
  private final int columns;
  private final long[] positions;
  private final List<String> labels = new ArrayList<>();
  private final List<String> rowNames = new ArrayList<>();
  private int rows;

  BatchBuilder(int capacity, int columns) {
    this.values = new double[capacity * columns];
    this.columns = columns;
    this.positions = new long[capacity];
  }

  int offset() {
    return rows * columns;
  }

  boolean isFull() {
    return rows == positions.length;
  }

  void keep(long position, @Nullable String label) {
    positions[rows++] = position;
    if (label != null) {
      labels.add(label);
    }
  }

  /** Names the row that was kept last. */
  void name(String rowName) {
    rowNames.add(rowName);
  }

  Batch build() {
    double[] kept = isFull() ? values : Arrays.copyOf(values, offset());
    return Batch.of(
            Storage.matrix(new Dense(rows, columns, kept)), labels, Arrays.copyOf(positions, rows))
        .withRowNames(rowNames);
  }
}
