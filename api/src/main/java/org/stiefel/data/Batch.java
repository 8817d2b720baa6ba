package org.stiefel.data;

import java.util.List;
import java.util.stream.LongStream;
import org.stiefel.InvalidInputException;
import org.stiefel.matrix.Matrix;

/** Some rows of a {@link Table}, in its order. Immutable. */
public final class Batch {
  private final Matrix values;
  private final List<String> labels;
  private final long[] positions;
  private final List<String> rowNames;

  private Batch(Matrix values, List<String> labels, long[] positions, List<String> rowNames) {
    int rows = values.rows();
    if (positions.length != rows || !(labels.isEmpty() || labels.size() == rows)) {
      throw new InvalidInputException(
          "a batch of %d rows cannot have %d labels and %d positions"
              .formatted(rows, labels.size(), positions.length));
    }
    if (!rowNames.isEmpty() && rowNames.size() != rows) {
      throw new InvalidInputException(
          "a batch of %d rows cannot have %d row names".formatted(rows, rowNames.size()));
    }
    this.values = values;
    this.labels = List.copyOf(labels);
    this.positions = positions;
    this.rowNames = List.copyOf(rowNames);
  }

  /** Consecutive rows, the first at position {@code first}; {@code labels} may be empty. */
  public static Batch of(Matrix values, List<String> labels, long first) {
    long[] positions = LongStream.range(first, first + values.rows()).toArray();
    return new Batch(values, labels, positions, List.of());
  }

  /** Rows at these ascending positions; {@code labels} may be empty. */
  public static Batch of(Matrix values, List<String> labels, long[] positions) {
    return new Batch(values, labels, positions.clone(), List.of());
  }

  /** The same rows with these names: one for each, or none at all. */
  public Batch withRowNames(List<String> names) {
    return new Batch(values, labels, positions, names);
  }

  /** The numbers, one sample to a row. */
  public Matrix values() {
    return values;
  }

  /** The label of each row; empty if the table has none. */
  public List<String> labels() {
    return labels;
  }

  /** The name of each row; empty if the table has none. */
  public List<String> rowNames() {
    return rowNames;
  }

  /**
   * Which sample of the source this row is, counting from 0. Dropped rows leave gaps, so equal
   * positions pair the rows of two tables that list the same samples in the same order.
   */
  public long position(int row) {
    return positions[row];
  }

  Batch withOnlyLabels(List<String> others) {
    return new Batch(Matrix.zeros(values.rows(), 0), others, positions, rowNames);
  }

  Batch withValues(Matrix other) {
    return new Batch(other, labels, positions, rowNames);
  }
}
