package org.stiefel.applications.statistics;

import java.util.List;
import org.stiefel.InvalidInputException;
import org.stiefel.data.Table;

/**
 * What an estimator reads: one table with labels, or two tables of the same samples.
 *
 * @param schemas one for each table
 * @param rows the tables' columns side by side
 */
public record Observations(List<Schema> schemas, Table rows) {
  /** A table whose rows have labels. */
  public static Observations labelled(Table table) {
    if (!table.hasLabels()) {
      throw new InvalidInputException(
          table.name()
              + " has no labels; name their column with --label, or their file with --labels");
    }
    return new Observations(List.of(Schema.of(table)), table);
  }

  /** Two tables of the same samples. */
  public static Observations paired(Table x, Table y) {
    return new Observations(List.of(Schema.of(x), Schema.of(y)), new JoinedTable(x, y));
  }
}
