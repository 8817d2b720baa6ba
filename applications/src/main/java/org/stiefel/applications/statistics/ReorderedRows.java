package org.stiefel.applications.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stiefel.data.Batch;
import org.stiefel.data.Table;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.rows.RowCursor;

/** A table's numbers, held in memory and handed out at the positions of another table's rows. */
final class ReorderedRows implements Table.Cursor {
  /** About 4 MB, as in the batches of a file. */
  private static final int BATCH_ENTRIES = 1 << 19;

  /** The rows by their own positions; null for a dropped one. */
  private final List<double @Nullable []> held = new ArrayList<>();

  private final int[] partners;
  private final int width;
  private int next;

  /** Gives position i the row at {@code partners[i]}, if the table has one there. */
  ReorderedRows(Table table, int[] partners) {
    this.partners = partners;
    this.width = table.columns().size();
    try (RowCursor rows = new RowCursor(table.open())) {
      for (; rows.available() > 0; rows.advance()) {
        while (held.size() < rows.position()) {
          held.add(null);
        }
        double[] row = new double[width];
        rows.copyTo(row, 0);
        held.add(row);
      }
    }
  }

  @Override
  public @Nullable Batch next() {
    int height = Math.min(partners.length - next, 1 + BATCH_ENTRIES / Math.max(1, width));
    Dense rows = new Dense(height, width);
    long[] positions = new long[height];
    int count = 0;
    for (; next < partners.length && count < height; next++) {
      int partner = partners[next];
      double[] row = partner >= 0 && partner < held.size() ? held.get(partner) : null;
      if (row != null) {
        System.arraycopy(row, 0, rows.data, rows.index(count, 0), width);
        positions[count++] = next;
      }
    }
    return count == 0
        ? null
        : Batch.of(Storage.matrix(rows.rows(0, count)), List.of(), Arrays.copyOf(positions, count));
  }
}
