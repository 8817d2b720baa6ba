package org.stiefel.applications.statistics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.data.Batch;
import org.stiefel.data.Table;
import org.stiefel.internal.Storage;
import org.stiefel.internal.kernel.Dense;
import org.stiefel.matrix.Matrix;

/** Two tables of the same samples side by side. A row that either has dropped is left out. */
record JoinedTable(Table left, Table right) implements Table {
  @Override
  public String name() {
    return left.name();
  }

  @Override
  public List<String> columns() {
    return Stream.concat(left.columns().stream(), right.columns().stream()).toList();
  }

  @Override
  public boolean hasHeader() {
    return left.hasHeader() && right.hasHeader();
  }

  @Override
  public boolean hasLabels() {
    return false;
  }

  @Override
  public List<String> notices() {
    return Stream.concat(left.notices().stream(), right.notices().stream()).distinct().toList();
  }

  @Override
  public Cursor open() {
    Cursor first = left.open();
    try {
      return new Join(new Reader(left, first), new Reader(right, right.open()));
    } catch (RuntimeException e) {
      first.close();
      throw e;
    }
  }

  private record Join(Reader x, Reader y) implements Cursor {
    @Override
    public @Nullable Batch next() {
      while (x.available() > 0 && y.available() > 0) {
        Batch batch = match(Math.min(x.available(), y.available()));
        if (batch.values().rows() > 0) {
          return batch;
        }
      }
      x.finish();
      y.finish();
      // Either a table is short, or it has dropped its last rows.
      if (x.end != y.end && x.sourceRows() != y.sourceRows()) {
        throw new InvalidInputException(
            "%s has %d rows, but %s has %d; both need one row for each sample, in the same order"
                .formatted(x.table.name(), x.sourceRows(), y.table.name(), y.sourceRows()));
      }
      return null;
    }

    private Batch match(int steps) {
      Dense rows = new Dense(steps, x.width + y.width);
      long[] positions = new long[steps];
      int count = 0;
      for (int step = 0; step < steps; step++) {
        int order = Long.compare(x.position(), y.position());
        if (order == 0) {
          positions[count] = x.position();
          x.copyTo(rows.data, rows.index(count, 0));
          y.copyTo(rows.data, rows.index(count++, x.width));
        }
        x.row += order <= 0 ? 1 : 0;
        y.row += order >= 0 ? 1 : 0;
      }
      return Batch.of(
          Storage.matrix(rows.rows(0, count)), List.of(), Arrays.copyOf(positions, count));
    }

    @Override
    public void close() {
      try {
        x.cursor.close();
      } finally {
        y.cursor.close();
      }
    }
  }

  /** A cursor that moves row by row. */
  private static final class Reader {
    final Table table;
    final Cursor cursor;
    final int width;
    int row;

    /** The position after the last row read. */
    long end;

    private Batch batch = Batch.of(Matrix.zeros(0, 0), List.of(), 0);
    private boolean ended;

    Reader(Table table, Cursor cursor) {
      this.table = table;
      this.cursor = cursor;
      width = table.columns().size();
    }

    /** The rows left in the current batch, after reading one if need be; 0 at the end. */
    int available() {
      if (row == batch.values().rows() && !ended) {
        Batch next = cursor.next();
        ended = next == null;
        if (next != null) {
          batch = next;
          row = 0;
          end = next.position(next.values().rows() - 1) + 1;
        }
      }
      return batch.values().rows() - row;
    }

    long position() {
      return batch.position(row);
    }

    void copyTo(double[] target, int at) {
      Dense values = Storage.dense(batch.values());
      System.arraycopy(values.data, values.index(row, 0), target, at, width);
    }

    void finish() {
      while (available() > 0) {
        row = batch.values().rows();
      }
    }

    /** With no column selected, no row is dropped for lack of a number. */
    long sourceRows() {
      Table bare = table.select(List.of());
      try (Cursor pass = bare.open()) {
        Reader reader = new Reader(bare, pass);
        reader.finish();
        return reader.end;
      }
    }
  }
}
