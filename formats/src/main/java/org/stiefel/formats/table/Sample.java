package org.stiefel.formats.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The first rows of a file that are not blank, from which its layout is worked out. */
record Sample(List<Row> rows, boolean complete) {
  private static final int MOST_ROWS = 200;
  private static final int FEWEST_ROWS = 12;
  private static final int ENOUGH_CELLS = 20_000;

  /** What a cell holds. */
  enum Kind {
    EMPTY,
    MISSING,
    NUMBER,
    TEXT
  }

  /** One cell. True and false are numbers. */
  record Cell(String text, Kind kind, double number, boolean quoted) {
    static final Cell EMPTY = new Cell("", Kind.EMPTY, Double.NaN, false);

    static Cell of(Cells cells, int j) {
      String text = cells.text(j);
      double written = cells.number(j);
      double number = Double.isNaN(written) ? Cells.truth(text) : written;
      Kind kind = Double.isNaN(number) && !cells.isDoubtful(j) ? Kind.TEXT : Kind.NUMBER;
      if (Cells.isMissing(text) || Cells.isError(text, cells.isQuoted(j))) {
        kind = text.isEmpty() ? Kind.EMPTY : Kind.MISSING;
      }
      return new Cell(text, kind, number, cells.isQuoted(j));
    }

    boolean isTruth() {
      return !Double.isNaN(Cells.truth(text));
    }

    boolean isWhole() {
      return number == Math.rint(number);
    }
  }

  /**
   * One row.
   *
   * @param index how many rows come before it, blank ones included
   */
  record Row(long index, String place, List<Cell> cells) {
    Cell cell(int j) {
      return j < cells.size() ? cells.get(j) : Cell.EMPTY;
    }

    int count(Kind kind) {
      int count = 0;
      for (Cell cell : cells) {
        count += cell.kind == kind ? 1 : 0;
      }
      return count;
    }

    int filled() {
      return cells.size() - count(Kind.EMPTY);
    }

    /** The number of cells up to the last that is filled. */
    int extent() {
      int extent = cells.size();
      while (extent > 0 && cells.get(extent - 1).kind == Kind.EMPTY) {
        extent--;
      }
      return extent;
    }

    boolean isComment() {
      return Cells.startsComment(cell(0).text, cell(0).quoted);
    }

    /** The row without the mark that makes it a comment. */
    Row uncommented() {
      List<Cell> rest = new ArrayList<>(cells);
      Cell first = rest.remove(0);
      String name = first.text.substring(1).strip();
      if (!name.isEmpty()) {
        rest.add(0, new Cell(name, Kind.TEXT, Double.NaN, false));
      }
      return new Row(index, place, rest);
    }
  }

  static Sample of(Cells cells) throws IOException {
    List<Row> rows = new ArrayList<>();
    int numeric = 0;
    long seen = 0;
    for (long index = 0; cells.next(); index++) {
      Cell[] copy = new Cell[cells.count()];
      Arrays.setAll(copy, j -> Cell.of(cells, j));
      Row row = new Row(index, cells.place(), List.of(copy));
      if (row.filled() > 0) {
        rows.add(row);
        seen += copy.length;
        numeric += row.isComment() || row.count(Kind.NUMBER) == 0 ? 0 : 1;
        // A long preamble is read through, so that most of the sample is data.
        boolean enough = numeric >= MOST_ROWS || (numeric >= FEWEST_ROWS && seen > ENOUGH_CELLS);
        if (enough || seen > 50L * ENOUGH_CELLS) {
          return new Sample(rows, false);
        }
      }
    }
    return new Sample(rows, true);
  }

  /** Rows that are surely data: the later half of those that have a number. */
  List<Row> body() {
    List<Row> numeric =
        rows.stream().filter(row -> !row.isComment() && row.count(Kind.NUMBER) > 0).toList();
    List<Row> all = numeric.isEmpty() ? rows : numeric;
    return all.subList(all.size() / 2, all.size());
  }

  /** The commonest number of cells among these rows; of equally common ones, the largest. */
  static int width(List<Row> rows) {
    TreeMap<Integer, Integer> counts = new TreeMap<>();
    rows.forEach(row -> counts.merge(row.cells.size(), 1, Integer::sum));
    return Collections.max(counts.descendingMap().entrySet(), Map.Entry.comparingByValue())
        .getKey();
  }

  /** Whether a column has more numbers than text in these rows. */
  static boolean isNumeric(List<Row> rows, int column) {
    int balance = 0;
    for (Row row : rows) {
      Kind kind = row.cell(column).kind;
      balance += kind == Kind.NUMBER ? 1 : kind == Kind.TEXT ? -1 : 0;
    }
    return balance > 0;
  }

  /** Whether a column could name these rows: no two are alike, and none is a fraction. */
  static boolean namesRows(List<Row> rows, int column) {
    return rows.stream().map(row -> row.cell(column).text).distinct().count() == rows.size()
        && rows.stream()
            .map(row -> row.cell(column))
            .allMatch(cell -> cell.kind != Kind.NUMBER || cell.isWhole());
  }

  /** The columns that are empty in all these rows. */
  static IntStream emptyColumns(List<Row> rows, int width) {
    return IntStream.range(0, width)
        .filter(j -> rows.stream().allMatch(row -> row.cell(j).kind == Kind.EMPTY));
  }
}
