package org.stiefel.rows;

import org.stiefel.data.Table;

/**
 * A table whose row names may come from an ordinary first column, such as "id", that nothing marks
 * as names. They put rows in order where they can, but are never a reason to refuse a table.
 */
public interface GuessedNames {
  /** Whether the row names come from such a column. */
  boolean namesAreGuessed();

  /** Whether the row names of this table do. */
  static boolean in(Table table) {
    return table instanceof GuessedNames names && names.namesAreGuessed();
  }
}
