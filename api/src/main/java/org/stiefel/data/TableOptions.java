package org.stiefel.data;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How to take a {@link Table} from a file. Immutable. A column is given by its name, in any letter
 * case, or by its position, counting from 1.
 */
public final class TableOptions {
  private static final TableOptions DEFAULTS = new TableOptions(null, List.of(), false);

  private final @Nullable String label;
  private final List<String> ignored;
  private final boolean dropMissing;

  private TableOptions(@Nullable String label, List<String> ignored, boolean dropMissing) {
    this.label = label;
    this.ignored = ignored;
    this.dropMissing = dropMissing;
  }

  /** No labels, every column, and a missing cell is an error. */
  public static TableOptions defaults() {
    return DEFAULTS;
  }

  /** Takes each row's label from this column. */
  public TableOptions withLabel(String column) {
    return new TableOptions(column, ignored, dropMissing);
  }

  /** Leaves these columns out. */
  public TableOptions withIgnored(List<String> columns) {
    return new TableOptions(label, List.copyOf(columns), dropMissing);
  }

  /** Whether to leave out, with a notice, each row that lacks a number or its label. */
  public TableOptions withDropMissing(boolean drop) {
    return new TableOptions(label, ignored, drop);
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
}
