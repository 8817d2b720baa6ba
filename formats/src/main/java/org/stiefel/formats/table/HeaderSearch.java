package org.stiefel.formats.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.stiefel.data.TableOptions;
import org.stiefel.formats.table.Sample.Cell;
import org.stiefel.formats.table.Sample.Kind;
import org.stiefel.formats.table.Sample.Row;

/** Tells the titles, the header and the data apart at the top of a table. */
final class HeaderSearch {
  /** So many numbers in order are not chance. */
  static final int TELLING_RUN = 8;

  private final Sample sample;
  private final List<Row> body;
  private final boolean splitsWords;
  private final int width;
  private final int filled;
  private final int[] numeric;
  private final List<String> expectedNames = new ArrayList<>();

  HeaderSearch(Sample sample, boolean splitsWords, TableOptions options) {
    this.sample = sample;
    this.body = sample.body();
    this.splitsWords = splitsWords;
    this.width = Sample.width(body);
    this.filled = body.stream().mapToInt(Row::filled).max().orElseThrow();
    this.numeric = IntStream.range(0, width).filter(j -> Sample.isNumeric(body, j)).toArray();
    options.label().ifPresent(expectedNames::add);
    expectedNames.addAll(options.ignored());
  }

  /** The row that names the columns: the fullest before the data. */
  Optional<Row> header() {
    Row best = null;
    Row commented = null;
    for (Row row : sample.rows()) {
      if (row.isComment() && isTitle(row)) {
        Row names = withoutMark(row);
        commented = fits(names) && couldName(names) ? names : commented;
      } else if (couldName(row)) {
        best = best == null || outranks(row, best) ? row : best;
      } else if (!isTitle(row)) {
        break;
      }
    }
    return Optional.ofNullable(best == null ? commented : best);
  }

  /** Whether this header was written as a comment, which may also be just that. */
  boolean isCommented(Row header) {
    return sample.rows().stream()
        .anyMatch(row -> row.index() == header.index() && row.isComment() && isTitle(row));
  }

  /** The last comment before this row that has a cell for each column, such as "# 400,402". */
  Optional<Row> commentAbove(Row first) {
    return sample.rows().stream()
        .filter(row -> row.index() < first.index() && row.isComment())
        .map(this::withoutMark)
        .filter(this::fits)
        .reduce((earlier, later) -> later);
  }

  /** An equal row further down is data with bad cells, unless the upper one may be a sentence. */
  private boolean outranks(Row lower, Row upper) {
    long more = distinctNames(lower) - distinctNames(upper);
    if (splitsWords && lower.count(Kind.NUMBER) == 0) {
      return more >= 0;
    }
    return more > 0 && lower.filled() > upper.filled() && !isUnnamedFirst(upper);
  }

  /** Whether a row before any data is a title or a comment. */
  boolean isTitle(Row row) {
    int text = row.count(Kind.TEXT);
    boolean wordy = text > 0 && text >= row.count(Kind.NUMBER);
    if (row.isComment()) {
      return wordy || !fits(row) || Sample.isNumeric(body, 0);
    }
    boolean narrow = splitsWords ? !fits(row) : row.filled() < filled;
    return wordy && narrow && row.count(Kind.MISSING) == 0;
  }

  /** Whether a row is 0, 1, 2 and so on, as pandas names columns by default. */
  private static boolean countsFromZero(Row row) {
    List<Cell> numbers = row.cells().stream().filter(cell -> cell.kind() == Kind.NUMBER).toList();
    return numbers.size() >= 2
        && IntStream.range(0, numbers.size())
            .allMatch(j -> numbers.get(j).text().equals(Integer.toString(j)));
  }

  /** NumPy writes its header as a comment; but "#" or "% fat" may also be a column's name. */
  private Row withoutMark(Row row) {
    String first = row.cell(0).text();
    return !fits(row) || (first.startsWith("#") && first.length() > 1) ? row.uncommented() : row;
  }

  private boolean fits(Row row) {
    return row.cells().size() == width;
  }

  private static long distinctNames(Row row) {
    return row.cells().stream().map(Cell::text).filter(name -> !name.isEmpty()).distinct().count();
  }

  private boolean couldName(Row row) {
    boolean afterRowNames = row.cells().size() == width - 1 && Sample.namesRows(body, 0);
    boolean wideEnough =
        splitsWords ? fits(row) || afterRowNames : 2 * row.filled() > filled || isUnnamedFirst(row);
    if (!wideEnough) {
      return false;
    }
    int text = 0;
    int numbers = 0;
    for (int column : numeric) {
      Cell cell = row.cell(afterRowNames ? Math.max(0, column - 1) : column);
      boolean calledTrue =
          cell.isTruth() && body.stream().noneMatch(other -> other.cell(column).isTruth());
      Kind kind = calledTrue ? Kind.TEXT : cell.kind();
      text += kind == Kind.TEXT ? 1 : 0;
      numbers += kind == Kind.NUMBER ? 1 : 0;
    }
    if (numbers == 0) {
      return text > 0 || numeric.length == 0;
    }
    return text > numbers || hasNumbersForNames(row);
  }

  /** Whether something marks a row of years or wavelengths; {@link FirstRow} judges the others. */
  private boolean hasNumbersForNames(Row row) {
    if (body.contains(row) || distinctNames(row) < row.filled()) {
      return false;
    }
    boolean hasOwnWord =
        IntStream.range(0, width).anyMatch(j -> row.cell(j).kind() == Kind.TEXT && isAlone(row, j));
    boolean inOrder = isInOrder(row) && !body.stream().allMatch(HeaderSearch::isInOrder);
    return isUnnamedFirst(row)
        || lacksCorner(row)
        || row.cells().stream().anyMatch(this::isExpectedName)
        || (isAllQuoted(row) && body.stream().noneMatch(HeaderSearch::isAllQuoted))
        || (hasOwnWord && (inOrder || countsFromZero(row)));
  }

  /** The mark of R's and pandas' row names: an empty corner above names or a running index. */
  private boolean isUnnamedFirst(Row row) {
    return row.cell(0).kind() == Kind.EMPTY
        && row.filled() == filled - 1
        && body.stream().allMatch(other -> other.cell(0).kind() != Kind.EMPTY)
        && Sample.namesRows(body, 0)
        && (row.count(Kind.NUMBER) == 0
            || !Sample.isNumeric(body, 0)
            || countsFromZero(row)
            || isIndex());
  }

  /** R's write.table has no name above the rows' names, which are mostly words or 1, 2, 3. */
  private boolean lacksCorner(Row row) {
    List<Row> rows = sample.rows();
    int next = rows.indexOf(row) + 1;
    if (row.cells().size() != width - 1
        || row.cell(0).kind() != Kind.NUMBER
        || next == rows.size()
        || !Sample.namesRows(body, 0)) {
      return false;
    }
    return body.stream().allMatch(other -> other.cell(0).kind() == Kind.TEXT)
        || countsFromZero(row)
        || (isIndex() && rows.get(next).cell(0).number() == 1 && row.cell(0).number() != 0);
  }

  private boolean isIndex() {
    return body.size() > 1
        && IntStream.range(1, body.size())
            .allMatch(i -> body.get(i).cell(0).number() == body.get(i - 1).cell(0).number() + 1);
  }

  private boolean isExpectedName(Cell cell) {
    return cell.kind() == Kind.TEXT
        && expectedNames.stream().anyMatch(cell.text()::equalsIgnoreCase);
  }

  private boolean isAlone(Row row, int column) {
    String text = row.cell(column).text();
    return sample.rows().stream().filter(other -> other.cell(column).text().equals(text)).count()
        == 1;
  }

  private static boolean isAllQuoted(Row row) {
    return row.cells().stream().allMatch(cell -> cell.quoted() || cell.kind() == Kind.EMPTY);
  }

  private static boolean isInOrder(Row row) {
    double[] numbers =
        row.cells().stream()
            .filter(c -> c.kind() == Kind.NUMBER)
            .mapToDouble(Cell::number)
            .toArray();
    return numbers.length >= TELLING_RUN
        && IntStream.range(1, numbers.length)
                .mapToDouble(j -> Math.signum(numbers[j] - numbers[j - 1]))
                .distinct()
                .count()
            == 1;
  }
}
