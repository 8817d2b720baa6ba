package org.stiefel.formats.text;

import java.io.IOException;
import java.nio.file.Path;
import org.stiefel.formats.table.Cells;

/** The cells of a text file. */
final class TextCells implements Cells {
  private final Tokenizer tokenizer;
  private final Separator separator;
  private char mark;
  private boolean settled;
  private Numerals numerals;

  TextCells(Path file, Dialect dialect) throws IOException {
    this.separator = dialect.separator();
    this.settled = dialect.mark() != Dialect.UNKNOWN;
    // Semicolons are used because the comma is taken.
    char usual = separator == Separator.SEMICOLON ? ',' : '.';
    this.mark = settled ? dialect.mark() : usual;
    this.numerals = new Numerals(mark, settled && mark == '.' && separator == Separator.COMMA);
    this.tokenizer = new Tokenizer(Encoding.open(file), separator, /* quoting= */ true);
  }

  @Override
  public boolean next() throws IOException {
    return tokenizer.next();
  }

  @Override
  public String place() {
    return "line " + tokenizer.line();
  }

  @Override
  public int count() {
    return tokenizer.count();
  }

  @Override
  public String text(int cell) {
    return Cells.tidy(tokenizer.text(cell));
  }

  @Override
  public boolean isQuoted(int cell) {
    return tokenizer.isQuoted(cell);
  }

  @Override
  public double number(int cell) {
    double value = tokenizer.number(cell, numerals);
    if (!settled && value != Math.rint(value)) {
      return settle(cell, value);
    }
    return value;
  }

  /** The top of the file had no fraction, so the first one shows which mark it uses. */
  private double settle(int cell, double value) {
    if (!Double.isNaN(value)) {
      settled = true;
      return value;
    }
    double otherwise = tokenizer.number(cell, otherNumerals());
    if (Double.isNaN(otherwise) || Numerals.isDoubtful(text(cell))) {
      return value;
    }
    numerals = otherNumerals();
    mark = otherMark();
    settled = true;
    return otherwise;
  }

  private char otherMark() {
    return mark == '.' ? ',' : '.';
  }

  private Numerals otherNumerals() {
    return new Numerals(otherMark(), false);
  }

  @Override
  public boolean splitsWords() {
    return separator == Separator.BLANKS;
  }

  @Override
  public boolean isDoubtful(int cell) {
    return Double.isNaN(number(cell)) && !Double.isNaN(tokenizer.number(cell, otherNumerals()));
  }

  @Override
  public void close() throws IOException {
    tokenizer.close();
  }
}
