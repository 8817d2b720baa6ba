package org.stiefel.rows;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.stiefel.data.Batch;
import org.stiefel.data.Table;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;

/** A pass over a table that moves row by row. */
public final class RowCursor implements AutoCloseable {
  /** A whole number with a decimal, or a date with the time of midnight. */
  private static final Pattern PADDED =
      Pattern.compile("(-?\\d+|\\d{4}-\\d\\d-\\d\\d)(\\.0|[ T]00:00(:00)?)");

  private final Table.Cursor cursor;
  private Batch batch = Batch.of(Matrix.zeros(0, 0), List.of(), 0);
  private int row;
  private long end;
  private boolean ended;

  /** Reads this cursor, and closes it when it is closed itself. */
  public RowCursor(Table.Cursor cursor) {
    this.cursor = cursor;
  }

  /** A pass over no column, so that no number is parsed and no row is dropped for lack of one. */
  public static RowCursor bare(Table table) {
    return new RowCursor(table.select(List.of()).open());
  }

  /** The rows of a table's source, dropped ones included. */
  public static long count(Table table) {
    try (RowCursor rows = bare(table)) {
      return rows.finish();
    }
  }

  /** The rows left in the current batch, after reading one if need be; 0 at the end. */
  public int available() {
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

  /** Moves past the current row. */
  public void advance() {
    row++;
  }

  /** The current row's position. */
  public long position() {
    return batch.position(row);
  }

  /** The current row's name, in a table that has names, as every format would spell it. */
  public String name() {
    String name = batch.rowNames().get(row);
    if (name.endsWith(".0") || name.endsWith(":00")) {
      Matcher padded = PADDED.matcher(name);
      return padded.matches() ? padded.group(1) : name;
    }
    return name;
  }

  /** Copies the current row's numbers. */
  public void copyTo(double[] target, int at) {
    Dense values = Storage.dense(batch.values());
    System.arraycopy(values.data, values.index(row, 0), target, at, values.columns);
  }

  /** Reads to the end, and returns the position after the last row. */
  public long finish() {
    while (available() > 0) {
      row = batch.values().rows();
    }
    return end;
  }

  @Override
  public void close() {
    cursor.close();
  }
}
