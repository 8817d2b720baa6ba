package org.stiefel.formats.excel;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.stiefel.formats.excel.Workbook.Sheet;
import org.stiefel.formats.table.Cells;
import org.stiefel.formats.text.Numerals;
import org.stiefel.internal.Text;

/** The cells of a sheet. A formula counts as the value that the spreadsheet last gave it. */
final class SheetCells implements Cells {
  private static final Numerals POINT = new Numerals('.', false);
  private static final Numerals COMMA = new Numerals(',', false);

  /** The last column of a sheet is XFD. */
  private static final int MOST_COLUMNS = 16_384;

  private static final Cell EMPTY = new Cell(Type.TEXT, "", Double.NaN);

  private final Workbook book;
  private final Part part;
  private final List<Cell> cells = new ArrayList<>();
  private int rowNumber;

  private enum Type {
    NUMBER,
    TEXT,
    TRUTH,
    DATE,
    ERROR
  }

  /** A number has no text, and nothing else has a number. */
  private record Cell(Type type, String text, double number) {
    Cell(Type type, String text) {
      this(type, text, Double.NaN);
    }
  }

  SheetCells(Workbook book, Sheet sheet) throws IOException {
    this.book = book;
    this.part = Part.open(book.file(), sheet.part());
  }

  @Override
  public boolean next() {
    if (!part.next("row")) {
      return false;
    }
    rowNumber = part.attribute("r", rowNumber + 1);
    cells.clear();
    int depth = part.depth();
    for (int column = 0; part.nextWithin(depth, "c"); column++) {
      String reference = part.attribute("r");
      column = reference.isEmpty() ? column : column(reference);
      if (column < 0 || column >= MOST_COLUMNS) {
        throw Part.malformed(null);
      }
      while (cells.size() <= column) {
        cells.add(EMPTY);
      }
      cells.set(column, readCell());
    }
    return true;
  }

  /** The column of a reference such as AB7, from 0. */
  private static int column(String reference) {
    int column = 0;
    for (int i = 0; i < reference.length() && column <= MOST_COLUMNS; i++) {
      char symbol = Character.toUpperCase(reference.charAt(i));
      if (symbol >= 'A' && symbol <= 'Z') {
        column = 26 * column + (symbol - 'A' + 1);
      }
    }
    return column - 1;
  }

  private Cell readCell() {
    String type = part.attribute("t");
    int style = part.attribute("s", 0);
    String value = "";
    int depth = part.depth();
    while (part.nextWithin(depth)) {
      if (part.is("v")) {
        value = part.text();
      } else if (part.is("is")) {
        value = part.richText();
      }
    }
    value = Cells.tidy(value);
    if (value.isEmpty()) {
      return EMPTY;
    }
    return switch (type) {
      case "", "n" -> stored(value, style);
      case "s" -> new Cell(Type.TEXT, shared(Part.whole(value)));
      case "b" ->
          new Cell(Type.TRUTH, Boolean.toString(value.equals("1") || Cells.truth(value) == 1));
      case "d" -> new Cell(Type.DATE, Dates.text(value));
      case "e" -> new Cell(Type.ERROR, value);
      default -> new Cell(Type.TEXT, value);
    };
  }

  private Cell stored(String value, int style) {
    double number = POINT.parse(value);
    if (Double.isNaN(number)) {
      return new Cell(Type.ERROR, value);
    }
    return book.dates().isStyle(style)
        ? new Cell(Type.DATE, book.dates().text(number))
        : new Cell(Type.NUMBER, "", number);
  }

  private String shared(int index) {
    if (index < 0 || index >= book.strings().size()) {
      throw Part.malformed(null);
    }
    return book.strings().get(index);
  }

  private Cell cell(int index) {
    return index < cells.size() ? cells.get(index) : EMPTY;
  }

  /** Whether a cell is a number proper, and not text that reads as one. */
  boolean isStoredAsNumber(int cell) {
    return cell(cell).type == Type.NUMBER;
  }

  @Override
  public String place() {
    return "row " + rowNumber;
  }

  @Override
  public int count() {
    return cells.size();
  }

  @Override
  public String text(int cell) {
    return isStoredAsNumber(cell) ? Text.number(cell(cell).number) : cell(cell).text;
  }

  @Override
  public boolean isQuoted(int cell) {
    return cell(cell).type == Type.TEXT && !Cells.isMissing(text(cell));
  }

  /** Numbers that were stored as text count too. */
  @Override
  public double number(int cell) {
    if (cell(cell).type != Type.TEXT || isDoubtful(cell)) {
      return cell(cell).number;
    }
    double number = POINT.parse(text(cell));
    return Double.isNaN(number) ? COMMA.parse(text(cell)) : number;
  }

  @Override
  public boolean isDoubtful(int cell) {
    return cell(cell).type == Type.TEXT && Numerals.isDoubtful(text(cell));
  }

  @Override
  public boolean isDate(int cell) {
    return cell(cell).type == Type.DATE;
  }

  @Override
  public boolean omitsEmptyCells() {
    return true;
  }

  @Override
  public void close() throws IOException {
    part.close();
  }
}
