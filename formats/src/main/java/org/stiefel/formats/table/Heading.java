package org.stiefel.formats.table;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.stiefel.formats.io.Limits;

/**
 * The columns of a file.
 *
 * @param names a distinct name for every column
 * @param named whether the names came from a header
 * @param spare the columns that are no features: row names and empty ones
 * @param notices what was concluded about the file that its user should know
 * @param rowNames the column that names the rows, or −1; a guess unless it is spare
 */
public record Heading(
    List<String> names, boolean named, Set<Integer> spare, List<String> notices, int rowNames) {
  static final int NONE = -1;

  /** Columns none of which names the rows. */
  public Heading(List<String> names, boolean named, Set<Integer> spare, List<String> notices) {
    this(names, named, spare, notices, NONE);
  }

  /** Columns known by their positions. */
  public static Heading numbered(long columns, List<String> notices) {
    Limits.tableColumns(columns);
    List<String> names =
        IntStream.rangeClosed(1, (int) columns).mapToObj(Integer::toString).toList();
    return new Heading(names, false, Set.of(), notices);
  }
}
