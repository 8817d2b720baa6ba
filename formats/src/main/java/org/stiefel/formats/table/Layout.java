package org.stiefel.formats.table;

import static org.stiefel.formats.io.Failures.quote;
import static org.stiefel.formats.io.Failures.refuse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.stiefel.data.TableOptions;
import org.stiefel.formats.table.Sample.Cell;
import org.stiefel.formats.table.Sample.Kind;
import org.stiefel.formats.table.Sample.Row;

/**
 * Where a table's data lies among the cells of a file.
 *
 * @param preamble the rows before the data, blank ones included
 * @param margins the unnamed columns that were empty at the top, and must stay so
 * @param firstNamesRows whether the first column is text under a header, as in a distance matrix
 * @param measured the columns with other numbers than 0 and 1, in which true and false are faults
 */
record Layout(
    Heading heading,
    long preamble,
    List<Integer> margins,
    boolean firstNamesRows,
    BitSet measured,
    Top top) {
  private static final String PANDAS_INDEX = "Unnamed: 0";

  /** Works the layout out from the first rows. */
  static Layout of(Cells cells, TableOptions options) throws IOException {
    Sample sample = Sample.of(cells);
    if (sample.rows().isEmpty()) {
      throw refuse("it has no rows, only blank space; save it again");
    }
    Top top = Top.of(sample, cells.splitsWords(), options);
    List<Row> data = top.data();
    if (data.isEmpty()) {
      throw refuse("it has no rows of numbers, only text up to %s; check the file", last(sample));
    }
    long header = top.header().map(Row::index).orElse(-1L);
    long preamble = header >= 0 ? header + 1 : data.get(0).index();

    List<String> notices = new ArrayList<>();
    sample.rows().stream()
        .filter(row -> row.index() < preamble && row.index() != header && !row.isComment())
        .reduce((earlier, later) -> later)
        .ifPresent(row -> notices.add("the text up to " + row.place() + " was skipped as a title"));

    int width = cells.omitsEmptyCells() ? widest(data, top.header()) : Sample.width(sample.body());
    return header >= 0
        ? named(top, sample.body(), width, preamble, options, notices)
        : numbered(top, width, preamble, notices);
  }

  private static String last(Sample sample) {
    return sample.rows().get(sample.rows().size() - 1).place();
  }

  private static int widest(List<Row> data, Optional<Row> header) {
    return Math.max(
        data.stream().mapToInt(Row::extent).max().orElseThrow(), header.map(Row::extent).orElse(0));
  }

  private static Layout numbered(Top top, int cells, long preamble, List<String> notices) {
    List<Row> data = top.data();
    int width = Math.min(cells, widest(data, Optional.empty()));
    // Without a header, an empty column between full ones is one whose numbers are missing.
    int[] empty = Sample.emptyColumns(data, width).toArray();
    List<Integer> margins =
        IntStream.range(0, empty.length).filter(j -> empty[j] == j).boxed().toList();
    List<String> names = Heading.numbered(width, notices).names();
    int rowNames = couldNameRows(data, margins.size(), false) ? margins.size() : Heading.NONE;
    Heading heading = new Heading(names, false, Set.copyOf(margins), notices, rowNames);
    return new Layout(heading, preamble, margins, false, measured(data), top);
  }

  private static Layout named(
      Top top,
      List<Row> body,
      int cells,
      long preamble,
      TableOptions options,
      List<String> notices) {
    Row header = top.header().orElseThrow();
    List<Row> data = top.data();
    List<String> names =
        header.cells().stream().map(Cell::text).collect(Collectors.toCollection(ArrayList::new));
    int used = Math.min(cells, widest(data, Optional.empty()));
    if (names.size() == used - 1 && Sample.namesRows(body, 0)) {
      names.add(0, ""); // R's write.table leaves the row names' column out of the header
    }
    if (names.size() < used) {
      throw refuse(
          "the header on %s has %d names, but the rows have %d cells; name every column, and quote"
              + " any cell that contains the separator",
          header.place(), names.size(), used);
    }
    names.subList(Math.max(used, header.extent()), names.size()).clear();

    List<Integer> margins =
        Sample.emptyColumns(data, names.size())
            .filter(j -> names.get(j).isEmpty())
            .boxed()
            .toList();
    Set<Integer> spare = new HashSet<>(margins);
    int first = 0;
    while (spare.contains(first)) {
      first++;
    }
    int rowNames = Heading.NONE;
    if (first + 1 < names.size()
        && (names.get(first).isEmpty() || names.get(first).equals(PANDAS_INDEX))) {
      spare.add(first);
      rowNames = first;
      notices.add("column " + (first + 1) + " has no name, and was taken for the rows' names");
    } else if (first + 1 < names.size()
        && couldNameRows(data, first, isKey(names.get(first), options))) {
      rowNames = first;
    }
    makeDistinct(names, notices);
    boolean firstNamesRows = body.stream().allMatch(row -> row.cell(0).kind() == Kind.TEXT);
    Heading heading = new Heading(List.copyOf(names), true, spare, notices, rowNames);
    return new Layout(heading, preamble, margins, firstNamesRows, measured(data), top);
  }

  private static boolean isKey(String name, TableOptions options) {
    return RowCounters.isIdName(name)
        || options.ignored().stream().anyMatch(name::equalsIgnoreCase);
  }

  /**
   * Words of which most differ; in a column that is called an id or is ignored, also whole numbers.
   */
  private static boolean couldNameRows(List<Row> data, int column, boolean isKey) {
    long words =
        data.stream()
            .map(row -> row.cell(column))
            .filter(cell -> cell.kind() == Kind.TEXT)
            .map(Cell::text)
            .distinct()
            .count();
    return 2 * words > data.size() || (isKey && Sample.namesRows(data, column));
  }

  private static BitSet measured(List<Row> data) {
    BitSet columns = new BitSet();
    for (Row row : data) {
      for (int j = 0; j < row.cells().size(); j++) {
        Cell cell = row.cell(j);
        if (cell.kind() == Kind.NUMBER && cell.number() != 0 && cell.number() != 1) {
          columns.set(j);
        }
      }
    }
    return columns;
  }

  /** A model finds its columns by name, so each gets one of its own. */
  private static void makeDistinct(List<String> names, List<String> notices) {
    Map<String, Integer> counts = new HashMap<>();
    names.forEach(name -> counts.merge(name, 1, Integer::sum));
    String repeated = "";
    for (int j = 0; j < names.size(); j++) {
      String name = names.get(j);
      if (name.isEmpty() || counts.getOrDefault(name, 0) > 1) {
        repeated = repeated.isEmpty() ? name : repeated;
        String distinct = name;
        do {
          distinct += "#" + (j + 1);
        } while (counts.putIfAbsent(distinct, 1) != null);
        names.set(j, distinct);
      }
    }
    if (!repeated.isEmpty()) {
      notices.add(
          "several columns are called "
              + quote(repeated)
              + ", so '#' and their positions were added to their names");
    }
  }
}
