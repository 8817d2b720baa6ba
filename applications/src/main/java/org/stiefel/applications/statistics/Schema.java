package org.stiefel.applications.statistics;

import java.util.List;
import org.stiefel.InvalidInputException;
import org.stiefel.data.Table;

/**
 * What a model remembers of a table, and what messages call it.
 *
 * @param hasHeader whether the names of the columns are the user's own
 */
public record Schema(String name, List<String> columns, boolean hasHeader) {
  /** That of a table, which must have a column of numbers. */
  public static Schema of(Table table) {
    if (table.columns().isEmpty()) {
      throw new InvalidInputException(table.name() + " has no columns of numbers to fit");
    }
    return new Schema(table.name(), table.columns(), table.hasHeader());
  }
}
