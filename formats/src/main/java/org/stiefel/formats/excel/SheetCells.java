package org.stiefel.formats.excel;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;
import org.stiefel.formats.table.Cells;
import org.stiefel.formats.text.Numerals;
import org.stiefel.internal.Text;

/** The cells of a sheet. A formula counts as the value that the spreadsheet last gave it. */
final class SheetCells implements Cells {
  private static final Numerals POINT = new Numerals('.', false);
  private static final Numerals COMMA = new Numerals(',', false);

  private final ReadableWorkbook workbook;
  private final Stream<Row> stream;
  private final Iterator<Row> rows;
  private List<@Nullable Cell> cells = List.of();
  private int rowNumber;

  SheetCells(ReadableWorkbook workbook, Stream<Row> stream) {
    this.workbook = workbook;
    this.stream = stream;
    this.rows = stream.iterator();
  }

  @Override
  public boolean next() throws IOException {
    if (!Workbooks.guarded(rows::hasNext)) {
      return false;
    }
    Row row = rows.next();
    cells = row.getCells(0, row.getCellCount());
    rowNumber = row.getRowNum();
    return true;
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
    Object value = value(cell);
    if (value instanceof BigDecimal number) {
      return Text.number(number.doubleValue());
    }
    return value == null ? "" : Cells.tidy(value.toString());
  }

  @Override
  public boolean isQuoted(int cell) {
    return value(cell) instanceof String text && !text.isEmpty() && !Cells.isMissing(text);
  }

  /** Numbers that were stored as text count too. */
  @Override
  public double number(int cell) {
    if (value(cell) instanceof BigDecimal number) {
      return number.doubleValue();
    }
    if (isDoubtful(cell)) {
      return Double.NaN;
    }
    double number = POINT.parse(text(cell));
    return Double.isNaN(number) ? COMMA.parse(text(cell)) : number;
  }

  @Override
  public boolean isDoubtful(int cell) {
    return value(cell) instanceof String && Numerals.isDoubtful(text(cell));
  }

  @Override
  public boolean omitsEmptyCells() {
    return true;
  }

  private @Nullable Object value(int index) {
    Cell cell = index < cells.size() ? cells.get(index) : null;
    return cell == null ? null : cell.getValue();
  }

  @Override
  public void close() throws IOException {
    try (workbook) {
      stream.close();
    }
  }
}
