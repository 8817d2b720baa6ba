package org.stiefel.rows;

import java.util.List;
import java.util.stream.IntStream;
import org.stiefel.data.Batch;
import org.stiefel.data.Table;
import org.stiefel.internal.MappedCursor;
import org.stiefel.matrix.Matrix;

/**
 * A table with row names that are held in memory.
 *
 * @param rowNames one for each position, or none at all
 */
public record NamedRows(String name, Table table, List<String> rowNames) implements Table {
  /** Rows that have nothing but these names. */
  public static Table of(String name, List<String> rowNames) {
    return new NamedRows(name, Table.of(Matrix.zeros(rowNames.size(), 0)), rowNames);
  }

  /** The same for the rows of one column under this header. */
  public static Table of(String name, String header, List<String> rowNames) {
    return new NamedRows(
        name, Table.of(List.of(header), Matrix.zeros(rowNames.size(), 1)), rowNames);
  }

  @Override
  public List<String> columns() {
    return table.columns();
  }

  @Override
  public boolean hasHeader() {
    return table.hasHeader();
  }

  @Override
  public boolean hasLabels() {
    return table.hasLabels();
  }

  @Override
  public boolean hasRowNames() {
    return !rowNames.isEmpty();
  }

  @Override
  public List<String> notices() {
    return table.notices();
  }

  @Override
  public Cursor open() {
    return rowNames.isEmpty() ? table.open() : new MappedCursor(table.open(), this::named);
  }

  private Batch named(Batch batch) {
    return batch.withRowNames(
        IntStream.range(0, batch.values().rows())
            .mapToObj(i -> rowNames.get((int) batch.position(i)))
            .toList());
  }
}
