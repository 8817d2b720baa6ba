package org.stiefel.formats.table;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stiefel.formats.table.Sample.Cell;
import org.stiefel.formats.table.Sample.Kind;
import org.stiefel.formats.table.Sample.Row;

/**
 * Judges whether a first row of numbers, which nothing marks as a header, is one. Names such as
 * years and wavelengths are in order, and are unlike the numbers below them. Either sign alone
 * raises a doubt, and only both make a header.
 */
final class FirstRow {
  /** A pattern that a sample would show less often than this is worth a notice. */
  private static final double RARE = 0.005;

  /** Fewer rows say too little about their columns to overrule the first. */
  private static final int ENOUGH_ROWS = 5;

  /** A number is far from a column if it lies this many of the column's ranges outside it. */
  private static final double FAR = 3;

  /** Any two numbers are evenly spaced, so a run is at least three. */
  private static final int SHORTEST_RUN = 3;

  /** Steps that differ by less than this share differ only by rounding. */
  private static final double ROUNDING = 1e-6;

  /** Few of a column's cells. With one decimal, a tenth of them are whole by chance. */
  private static final double FEW = 0.25;

  /** The years that columns are commonly named for; a wider span would catch more amounts. */
  private static final int FIRST_YEAR = 1950;

  private static final int LAST_YEAR = 2050;

  private final Row row;
  private final List<Row> rest;
  private final boolean complete;

  /** The columns in which the row has a number. */
  private final int[] numeric;

  /** Of those, the longest runs of equal steps and of steps one way. */
  private final int[] even;

  private final int[] monotone;
  private final int counted;

  /** What the row is. */
  enum Verdict {
    SAMPLE,
    /** Read as a sample, though it is unlike the others. */
    DOUBTFUL,
    HEADER
  }

  private FirstRow(Row row, List<Row> rest, boolean complete) {
    this.row = row;
    this.rest = rest;
    this.complete = complete;
    this.numeric =
        IntStream.range(0, row.cells().size())
            .filter(j -> Double.isFinite(row.cell(j).number()) && !row.cell(j).isTruth())
            .toArray();
    this.even = longestRun(/* evenly= */ true);
    this.monotone = longestRun(/* evenly= */ false);
    this.counted = countedFromZero();
  }

  /** Judges the first of these rows; {@code complete} if the file has no others. */
  static Verdict judge(List<Row> rows, boolean complete) {
    List<Row> rest = rows.stream().skip(1).filter(row -> !row.isComment()).toList();
    FirstRow first = new FirstRow(rows.get(0), rest, complete);
    return rest.isEmpty() || first.numeric.length == 0 ? Verdict.SAMPLE : first.judge();
  }

  private Verdict judge() {
    if (isSymmetric(Stream.concat(Stream.of(row), rest.stream()).toList())) {
      return Verdict.SAMPLE;
    }
    if (isOrderedAndUnlike()
        || isPandasOverFractions()
        || standsOverDistances()
        || standsOverTruths()) {
      return Verdict.HEADER;
    }
    boolean counts = counted >= SHORTEST_RUN && rowsInOrder(even, /* evenly= */ true) == 0;
    return counts || hasRareOrder() || isFar() || isYears() || isPlainer()
        ? Verdict.DOUBTFUL
        : Verdict.SAMPLE;
  }

  private boolean isEven() {
    return even.length >= SHORTEST_RUN && 2 * even.length > numeric.length;
  }

  /** An id before the names, and a class after them, may break their order. */
  private boolean isMonotone() {
    return monotone.length >= Math.max(HeaderSearch.TELLING_RUN, numeric.length - 2);
  }

  /** Whether the row has an order that no other has, and that chance does not explain. */
  private boolean hasRareOrder() {
    return (isEven() && chanceOfSteps(even) < RARE && rowsInOrder(even, /* evenly= */ true) == 0)
        || (isMonotone() && rowsInOrder(monotone, /* evenly= */ false) == 0);
  }

  private boolean isOrderedAndUnlike() {
    if (rest.size() < ENOUGH_ROWS || !(isEven() || isMonotone())) {
      return false;
    }
    // Long even steps mark a header above unordered rows. A table of powers has them as data.
    boolean longRun =
        isEven()
            && (even.length >= HeaderSearch.TELLING_RUN || counted > SHORTEST_RUN)
            && 2 * rowsInOrder(even, /* evenly= */ false) < rest.size();
    return isFar() || isYears() || (hasRareOrder() && (longRun || hasOddCell()));
  }

  /** Whether the row counts 0, 1, 2 above fractions. A row such as 0, 1, 0 may well be data. */
  private boolean isPandasOverFractions() {
    return counted >= Math.min(SHORTEST_RUN, numeric.length)
        && rest.size() > 1
        && count(this::isWholeOverFractions) >= Math.max(2, numeric.length / 2 + 1);
  }

  /** Whether the numbers could be names, and are whole where the columns are not. */
  private boolean isPlainer() {
    if (numeric.length == 1 && counted == 1) {
      return isWholeOverFractions(numeric[0]);
    }
    return (counted > 0 || isDistinct()) && chanceOfWholeNumbers() < RARE;
  }

  private boolean isDistinct() {
    return Arrays.stream(numeric).mapToDouble(this::number).distinct().count() == numeric.length;
  }

  /** Years may lie within the range of the amounts below them, few of which look like years. */
  private boolean isYears() {
    long years =
        count(
            j ->
                isYear(row.cell(j))
                    && below(j).stream().filter(FirstRow::isYear).count() <= FEW * rest.size());
    return years >= Math.max(2, numeric.length - 1);
  }

  private static boolean isYear(Cell cell) {
    return cell.isWhole() && cell.number() >= FIRST_YEAR && cell.number() <= LAST_YEAR;
  }

  private double number(int column) {
    return row.cell(column).number();
  }

  private long count(IntPredicate columns) {
    return Arrays.stream(numeric).filter(columns).count();
  }

  private List<Cell> below(int column) {
    return rest.stream()
        .map(other -> other.cell(column))
        .filter(cell -> Double.isFinite(cell.number()))
        .toList();
  }

  /**
   * How far the row counts as pandas names columns: 0, 1, 2 and so on, and once more from 0 if a
   * second frame was joined to the first. Zero if it does anything else.
   */
  private int countedFromZero() {
    int restart = Math.min(1, numeric.length);
    while (restart < numeric.length && number(numeric[restart]) != 0) {
      restart++;
    }
    for (int i = 0; i < numeric.length; i++) {
      if (!row.cell(numeric[i]).text().equals(Integer.toString(i < restart ? i : i - restart))) {
        return 0;
      }
    }
    return restart == 1 && numeric.length > 1 ? 0 : restart;
  }

  /** The most columns in a row over which the numbers rise or fall, perhaps by equal steps. */
  private int[] longestRun(boolean evenly) {
    int length = Math.min(2, numeric.length);
    int longest = length;
    int end = length;
    for (int i = 2; i < numeric.length; i++) {
      length = continues(row, numeric, i, evenly) ? length + 1 : 2;
      if (length > longest) {
        longest = length;
        end = i + 1;
      }
    }
    return Arrays.copyOfRange(numeric, end - longest, end);
  }

  /** Whether the step to column {@code i} of these is like the step before it. */
  private static boolean continues(Row of, int[] columns, int i, boolean evenly) {
    double before = of.cell(columns[i - 1]).number() - of.cell(columns[i - 2]).number();
    double step = of.cell(columns[i]).number() - of.cell(columns[i - 1]).number();
    return evenly ? Math.abs(step - before) < ROUNDING * Math.abs(before) : step * before > 0;
  }

  private long rowsInOrder(int[] columns, boolean evenly) {
    return rest.stream()
        .filter(
            other ->
                IntStream.range(2, columns.length)
                    .allMatch(i -> continues(other, columns, i, evenly)))
        .count();
  }

  /** Two numbers fix the steps, and each further one must hit one of its column's values. */
  private double chanceOfSteps(int[] run) {
    double chance = 1;
    for (int i = 2; i < run.length && chance >= RARE; i++) {
      List<Cell> cells = below(run[i]);
      int decimals = cells.stream().mapToInt(FirstRow::decimals).max().orElse(0);
      chance /= 1 + range(cells) * Math.pow(10, decimals);
    }
    return chance;
  }

  private static int decimals(Cell cell) {
    int mark = Math.max(cell.text().lastIndexOf('.'), cell.text().lastIndexOf(','));
    return mark < 0 ? 0 : cell.text().length() - 1 - mark;
  }

  private static double range(List<Cell> cells) {
    var numbers = cells.stream().mapToDouble(Cell::number).summaryStatistics();
    return cells.isEmpty() ? 0 : numbers.getMax() - numbers.getMin();
  }

  /** One or two outliers are common, so they count only if they are whole, as names tend to be. */
  private boolean isFar() {
    long far = count(this::isFar);
    return far >= SHORTEST_RUN
        ? 2 * far > numeric.length
        : 2 * count(j -> isFar(j) && row.cell(j).isWhole()) >= numeric.length;
  }

  private boolean isFar(int column) {
    List<Cell> cells = below(column);
    double range = range(cells);
    // The range of a few numbers understates their spread.
    double few = Math.max(1, 2.0 * ENOUGH_ROWS / cells.size());
    double margin = FAR * few * few * range;
    return range > 0
        && cells.stream().allMatch(cell -> Math.abs(cell.number() - number(column)) > margin);
  }

  /** How many numbers below are as plain as the row's: whole, and without a mark if it has none. */
  private long wholeBelow(int column) {
    boolean bare = decimals(row.cell(column)) == 0;
    return below(column).stream()
        .filter(cell -> cell.isWhole() && (!bare || decimals(cell) == 0))
        .count();
  }

  private boolean hasFractions(int column) {
    int size = below(column).size();
    return size > 0 && wholeBelow(column) <= FEW * size;
  }

  private boolean isWholeOverFractions(int column) {
    return row.cell(column).isWhole() && hasFractions(column);
  }

  /** The chance that a sample is whole in every column of fractions, by Laplace's rule. */
  private double chanceOfWholeNumbers() {
    double chance = 1;
    for (int column : numeric) {
      if (hasFractions(column)) {
        if (!row.cell(column).isWhole()) {
          return 1;
        }
        chance *= (wholeBelow(column) + 1.0) / (below(column).size() + 2);
      }
    }
    return chance;
  }

  /** A word above numbers or above classes that recur, a number above words, an empty corner. */
  private boolean hasOddCell() {
    return IntStream.range(0, row.cells().size()).anyMatch(this::isOdd);
  }

  private boolean isOdd(int column) {
    Cell cell = row.cell(column);
    List<Cell> others = rest.stream().map(other -> other.cell(column)).toList();
    if (cell.kind() == Kind.MISSING || (cell.kind() == Kind.EMPTY && column > 0)) {
      return false;
    }
    List<String> words = others.stream().map(Cell::text).distinct().toList();
    return others.stream().noneMatch(other -> other.kind() == cell.kind())
        || (cell.kind() == Kind.TEXT
            && !words.contains(cell.text())
            && 2 * words.size() <= others.size());
  }

  private boolean standsOverTruths() {
    return rest.size() > 1
        && count(j -> rest.stream().allMatch(other -> other.cell(j).isTruth())) > 0;
  }

  private boolean standsOverDistances() {
    return rest.size() >= SHORTEST_RUN
        && isSymmetric(rest)
        && isDistinct()
        && count(j -> row.cell(j).isWhole()) == numeric.length
        && IntStream.range(0, rest.size()).allMatch(i -> rest.get(i).cell(i).number() == 0)
        && rest.get(0).cells().stream().anyMatch(cell -> cell.number() > 0);
  }

  /** Whether these rows are a symmetric matrix, or the top of one. */
  private boolean isSymmetric(List<Row> rows) {
    int size = rows.size();
    return (complete ? size == row.extent() : size <= row.extent())
        && IntStream.range(0, size)
            .allMatch(
                i ->
                    IntStream.range(0, i)
                        .allMatch(
                            j -> rows.get(i).cell(j).number() == rows.get(j).cell(i).number()));
  }
}
