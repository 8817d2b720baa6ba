package org.stiefel.data;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;

/**
 * Samples, one to a row, with finite numbers in named columns and perhaps a label each. A table is
 * read in batches, so it may be larger than memory, and it can be read any number of times.
 */
public interface Table {
  /** What messages call it, such as a file's name. */
  String name();

  /** The names of the numeric columns; "1", "2" and so on where there is no header. */
  List<String> columns();

  /** Whether the names of the columns were given, rather than made from their positions. */
  boolean hasHeader();

  /** Whether each row has a label. */
  boolean hasLabels();

  /** Whether each row has a name, by which it is matched to the rows of another table. */
  default boolean hasRowNames() {
    return false;
  }

  /** Starts a pass over the rows. The caller closes the cursor. */
  Cursor open();

  /** What the user should know of how it was read. Complete once a pass has reached the end. */
  default List<String> notices() {
    return List.of();
  }

  /**
   * The table of these columns only, in this order. Other columns need not hold numbers.
   *
   * @throws InvalidInputException if a column is not there
   */
  default Table select(List<String> names) {
    return MappedTable.selection(this, names);
  }

  /** Makes one pass, and hands each batch to {@code action}. */
  default void forEach(Consumer<Batch> action) {
    try (Cursor cursor = open()) {
      for (Batch batch = cursor.next(); batch != null; batch = cursor.next()) {
        action.accept(batch);
      }
    }
  }

  /** All the numbers, in memory. */
  default Matrix toMatrix() {
    List<Dense> parts = new ArrayList<>();
    forEach(batch -> parts.add(Storage.dense(batch.values())));
    long rows = parts.stream().mapToLong(part -> part.rows).sum();
    Dense whole = new Dense((int) Math.min(rows, Integer.MAX_VALUE), columns().size());
    int row = 0;
    for (Dense part : parts) {
      whole.rows(row, row + part.rows).set(part);
      row += part.rows;
    }
    return Storage.matrix(whole);
  }

  /** The rows of a matrix, without a header or labels. */
  static Table of(Matrix samples) {
    return new MatrixTable(samples, numbers(samples.columns()), false, null);
  }

  /** The rows of a matrix, with one label for each. */
  static Table of(Matrix samples, List<String> labels) {
    return new MatrixTable(samples, numbers(samples.columns()), false, List.copyOf(labels));
  }

  /** The rows of a matrix whose columns have these names. */
  static Table of(List<String> columns, Matrix samples) {
    return new MatrixTable(samples, List.copyOf(columns), true, null);
  }

  /** The rows of a matrix whose columns have these names, with one label for each row. */
  static Table of(List<String> columns, Matrix samples, List<String> labels) {
    return new MatrixTable(samples, List.copyOf(columns), true, List.copyOf(labels));
  }

  private static List<String> numbers(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(Integer::toString).toList();
  }

  /** One pass over a table, for use by one thread at a time. */
  interface Cursor extends AutoCloseable {
    /**
     * The next rows, at least one, or null at the end. A batch stays valid after later calls.
     *
     * @throws InvalidInputException if they cannot be read
     */
    @Nullable Batch next();

    /** Releases the file, if there is one. */
    @Override
    default void close() {}
  }
}
