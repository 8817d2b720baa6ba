package org.stiefel.data;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How to take a {@link Table} from a file. Immutable. A column is given by its name, in any letter
 * case, or by its position, counting from 1.
 */
public final class TableOptions {
  private static final TableOptions DEFAULTS =
      new TableOptions(null, List.of(), false, null, false);

  private final @Nullable String label;
  private final List<String> ignored;
  private final boolean dropMissing;
  private final @Nullable Boolean header;
  private final boolean distances;

  private TableOptions(
      @Nullable String label,
      List<String> ignored,
      boolean dropMissing,
      @Nullable Boolean header,
      boolean distances) {
    this.label = label;
    this.ignored = ignored;
    this.dropMissing = dropMissing;
    this.header = header;
    this.distances = distances;
  }

  /** No labels, every column, and a missing cell is an error. */
  public static TableOptions defaults() {
    return DEFAULTS;
  }

  /** Takes each row's label from this column. */
  public TableOptions withLabel(String column) {
    return new TableOptions(column, ignored, dropMissing, header, distances);
  }

  /** Leaves these columns out. */
  public TableOptions withIgnored(List<String> columns) {
    return new TableOptions(label, List.copyOf(columns), dropMissing, header, distances);
  }

  /** Whether to leave out, with a notice, each row that lacks a number or its label. */
  public TableOptions withDropMissing(boolean drop) {
    return new TableOptions(label, ignored, drop, header, distances);
  }

  /**
   * Whether the first row of a text file or a sheet, below any title, names the columns. By default
   * its content decides. An array has no header either way.
   */
  public TableOptions withHeader(boolean present) {
    return new TableOptions(label, ignored, dropMissing, present, distances);
  }

  /**
   * Whether the file holds distances among samples. A text file or a sheet may then hold just a
   * triangle of them, which is read as the whole square.
   */
  public TableOptions withDistances(boolean expected) {
    return new TableOptions(label, ignored, dropMissing, header, expected);
  }

  /** The column of the labels, if any. */
  public Optional<String> label() {
    return Optional.ofNullable(label);
  }

  /** The columns to leave out. */
  public List<String> ignored() {
    return ignored;
  }

  /** Whether incomplete rows are left out. */
  public boolean dropMissing() {
    return dropMissing;
  }

  /** Whether there is a header; empty if the content decides. */
  public Optional<Boolean> header() {
    return Optional.ofNullable(header);
  }

  /** Whether the file holds distances among samples. */
  public boolean distances() {
    return distances;
  }
}
