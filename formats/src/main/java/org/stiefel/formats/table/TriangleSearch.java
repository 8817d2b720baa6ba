package org.stiefel.formats.table;

import static org.stiefel.formats.io.Failures.refuse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.stiefel.data.TableOptions;
import org.stiefel.formats.io.Failures;

/** Finds a triangle of distances among cells, with or without a header and the rows' names. */
public final class TriangleSearch {
  /** A header is among so many first lines, after any titles. */
  private static final int TOP_LINES = 6;

  /** So many rows of equal length are a rectangle, and so many in steps are meant as a triangle. */
  private static final int TELLING_ROWS = 3;

  /** R's write() puts this many numbers on a line. */
  private static final int WRITTEN_BY_R = 5;

  private final List<Line> lines;
  private final Optional<Boolean> hasHeader;

  /**
   * The filled cells of one row.
   *
   * @param texts all of them for a line at the top, and otherwise the first
   * @param numbers NaN for a word
   * @param indent the empty cells before them
   * @param marked whether the first is a word, or is quoted although the last is not
   * @param quoted whether the last is quoted
   * @param solid whether no cell is missing between them
   */
  @SuppressWarnings("ArrayRecordComponent") // lines are never compared
  private record Line(
      String place,
      List<String> texts,
      double[] numbers,
      int indent,
      boolean marked,
      boolean quoted,
      boolean solid) {
    static Optional<Line> of(Cells cells, boolean atTop) {
      int[] filled =
          IntStream.range(0, cells.count())
              .filter(j -> !Double.isNaN(cells.number(j)) || !Cells.isMissing(cells.text(j)))
              .toArray();
      if (filled.length == 0 || Cells.startsComment(cells.text(0), cells.isQuoted(0))) {
        return Optional.empty();
      }
      int first = filled[0];
      int last = filled[filled.length - 1];
      double[] numbers = Arrays.stream(filled).mapToDouble(cells::number).toArray();
      boolean quoted = cells.isQuoted(first) && (first == last || !cells.isQuoted(last));
      return Optional.of(
          new Line(
              cells.place(),
              Arrays.stream(filled).limit(atTop ? filled.length : 1).mapToObj(cells::text).toList(),
              numbers,
              first,
              quoted || Double.isNaN(numbers[0]),
              cells.isQuoted(last),
              last - first < filled.length));
    }

    String first() {
      return texts.get(0);
    }

    /** Quoted, or 0, 1, 2 or 1, 2, 3 where the diagonal or the corner is left empty. */
    boolean looksLikeNamesAbove(Line next) {
      boolean above = indent == 0 && next.indent == 1;
      // Samples on a line have the distances 1, 2, 3 too, but then so has the next of them.
      return (quoted && !next.quoted)
          || (countsFrom(0) && indent != next.indent)
          || (above && countsFrom(1) && !next.countsFrom(1));
    }

    private boolean countsFrom(int first) {
      return IntStream.range(0, numbers.length).allMatch(j -> numbers[j] == first + j);
    }

    /** Numbers in no order are more likely the distances of a triangle that has a fault. */
    boolean couldBeNames() {
      return quoted
          || hasWords(0)
          || IntStream.range(1, numbers.length)
              .allMatch(j -> numbers[j] > numbers[j - 1] && numbers[j] == Math.rint(numbers[j]));
    }

    boolean hasWords(int from) {
      return Arrays.stream(numbers).skip(from).anyMatch(Double::isNaN);
    }
  }

  private TriangleSearch(List<Line> lines, Optional<Boolean> hasHeader) {
    this.lines = lines;
    this.hasHeader = hasHeader;
  }

  /** The triangle; empty if the cells hold a rectangle or anything else. */
  public static Optional<Triangle> of(Failures.Work<Cells> opener, TableOptions options)
      throws IOException {
    List<Line> lines = new ArrayList<>();
    boolean byR;
    try (Cells cells = opener.run()) {
      byR = cells.splitsWords();
      while (cells.next()) {
        Line.of(cells, lines.size() < TOP_LINES).ifPresent(lines::add);
        int width = commonWidth(lines);
        if (width > 0 && !(byR && width == WRITTEN_BY_R)) {
          return Optional.empty();
        }
      }
    }
    TriangleSearch search = new TriangleSearch(lines, options.header());
    return search.find().or(() -> byR ? search.writtenByR() : Optional.empty());
  }

  /** The width of the last rows if they are solid rows of numbers of one width; otherwise 0. */
  private static int commonWidth(List<Line> lines) {
    if (lines.size() < TELLING_ROWS) {
      return 0;
    }
    List<Line> last = lines.subList(lines.size() - TELLING_ROWS, lines.size());
    int width = last.get(0).numbers.length;
    boolean alike = last.stream().allMatch(line -> line.solid && line.numbers.length == width);
    return alike && !last.get(0).hasWords(width > 1 ? 1 : 0) ? width : 0;
  }

  /** Tries each line at the top for the first of the triangle. */
  private Optional<Triangle> find() {
    List<Integer> starts = new ArrayList<>();
    for (int start = 0; start < Math.min(TOP_LINES, lines.size()); start++) {
      if (start > 1 && !lines.get(start - 2).hasWords(0)) {
        break;
      }
      if (start == 0
          ? !hasHeader.orElse(false)
          : hasHeader.orElse(true) || lines.get(start - 1).hasWords(0)) {
        starts.add(start);
      }
    }
    // Over an upper triangle without its diagonal, a header of numbers would pass for one more row.
    if (lines.size() > 1 && lines.get(0).looksLikeNamesAbove(lines.get(1))) {
      starts.sort(Comparator.comparing(start -> start == 0));
    }
    for (int start : starts) {
      Optional<Triangle> found = from(start);
      if (found.isPresent()) {
        return found;
      }
    }
    starts.forEach(start -> refuseBroken(lines.subList(start, lines.size())));
    return Optional.empty();
  }

  private Optional<Triangle> from(int start) {
    List<Line> data = lines.subList(start, lines.size());
    Optional<Line> above = start == 0 ? Optional.empty() : Optional.of(lines.get(start - 1));
    if (data.stream().allMatch(Line::marked)) {
      return from(above, data, /* named= */ true);
    }
    return above
        .filter(header -> namesRows(header, data))
        .flatMap(header -> from(above, data, /* named= */ true))
        .or(() -> from(above, data, /* named= */ false));
  }

  private Optional<Triangle> from(Optional<Line> above, List<Line> data, boolean named) {
    int from = named ? 1 : 0;
    if (data.stream().anyMatch(line -> line.hasWords(from))) {
      return Optional.empty();
    }
    List<double[]> rows =
        data.stream()
            .map(line -> Arrays.copyOfRange(line.numbers, from, line.numbers.length))
            .toList();
    Optional<Triangle> found =
        Triangle.of(rows, named ? data.stream().map(Line::first).toList() : List.of());
    return above.isEmpty() ? found : found.flatMap(triangle -> under(above.get(), triangle));
  }

  /** Whether numbers name the rows: they stand under an empty corner, or repeat the header. */
  private static boolean namesRows(Line header, List<Line> data) {
    int indent = data.get(0).indent;
    // The last sample may have no column.
    List<String> firsts = data.stream().limit(data.size() - 1).map(Line::first).toList();
    return data.stream().allMatch(line -> line.indent == indent)
        && (header.indent == indent + 1 || Collections.indexOfSubList(header.texts, firsts) >= 0);
  }

  /** The triangle with the names that the line above adds; empty if that line does not fit it. */
  private Optional<Triangle> under(Line above, Triangle triangle) {
    List<String> header = above.texts;
    List<String> names = new ArrayList<>(triangle.names());
    int n = triangle.order();
    if (header.size() == 1) {
      // A title, or the number of samples, as PHYLIP has it.
      return above.hasWords(0) || above.numbers[0] == n ? Optional.of(triangle) : Optional.empty();
    }
    String last = header.get(header.size() - 1);
    boolean namedCorner =
        header.size() == n + 1 && !names.isEmpty() && header.indexOf(names.get(0)) > 0;
    boolean promised = hasHeader.orElse(false);
    if ((names.isEmpty() && !promised && !above.couldBeNames())
        || (header.size() != n && header.size() != n - 1 && !namedCorner)) {
      return Optional.empty();
    }
    if (names.isEmpty()) {
      return Optional.of(triangle.named(header));
    }
    if (names.size() < n) {
      // The sample without a row is the first of a lower triangle, and the last of an upper one.
      int second = header.indexOf(names.get(0));
      if (!triangle.form().contains("lower")) {
        names.add(last);
      } else if (second > 0) {
        names.add(0, header.get(second - 1));
      }
    }
    return Optional.of(triangle.named(names));
  }

  /** Refuses rows that begin as a triangle and do not go on so. */
  private static void refuseBroken(List<Line> data) {
    if (data.size() <= TELLING_ROWS || data.stream().anyMatch(line -> line.hasWords(1))) {
      return;
    }
    int first = data.get(0).numbers.length;
    int step = data.get(1).numbers.length - first;
    int row = 1;
    while (row < data.size() && data.get(row).numbers.length == first + row * step) {
      row++;
    }
    if (Math.abs(step) == 1 && row >= TELLING_ROWS) {
      throw row < data.size()
          ? refuse(
              "%s has %d filled cells, but the triangle above it calls for %d; give every distance",
              data.get(row).place, data.get(row).numbers.length, first + row * step)
          : refuse(
              "its rows from %s on are only part of a triangle, or do not fit the line above them;"
                  + " give every distance, and a header only with one name for each sample",
              data.get(0).place);
    }
  }

  private Optional<Triangle> writtenByR() {
    int last = lines.size() - 1;
    boolean fits =
        last > 0
            && !hasHeader.orElse(false)
            && lines.stream()
                .noneMatch(
                    line ->
                        line.marked
                            || line.quoted
                            || line.hasWords(0)
                            || line.numbers.length > WRITTEN_BY_R)
            && lines.stream().limit(last).allMatch(line -> line.numbers.length == WRITTEN_BY_R);
    return fits
        ? Triangle.ofPairs(
            lines.stream().flatMapToDouble(line -> DoubleStream.of(line.numbers)).toArray(),
            "a list of all pairs, five to a line, as R writes them")
        : Optional.empty();
  }
}
