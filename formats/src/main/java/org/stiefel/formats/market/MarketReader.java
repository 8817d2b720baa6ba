package org.stiefel.formats.market;

import static org.stiefel.formats.io.Failures.quote;
import static org.stiefel.formats.io.Failures.refuse;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.stiefel.InvalidInputException;
import org.stiefel.formats.io.Limits;
import org.stiefel.formats.text.Numerals;
import org.stiefel.formats.text.Tokenizer;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.matrix.Operand;

/** Reads one Matrix Market file. */
final class MarketReader {
  private static final Numerals NUMERALS = new Numerals('.', false);

  private final Tokenizer line;
  private final boolean coordinate;
  private final boolean pattern;

  private final Field field;
  private final Mirror mirror;

  private final long rows;
  private final long columns;

  /** Reads the banner and the sizes. */
  MarketReader(Tokenizer line) throws IOException {
    this.line = line;
    List<String> banner = banner();
    this.coordinate = oneOf(banner.get(2), "coordinate", "array").equals("coordinate");
    this.field = banner.get(3).equals("complex") ? Field.COMPLEX : Field.REAL;
    this.pattern =
        oneOf(banner.get(3), "real", "complex", "double", "integer", "unsigned-integer", "pattern")
            .equals("pattern");
    this.mirror =
        switch (oneOf(banner.get(4), "general", "symmetric", "hermitian", "skew-symmetric")) {
          case "general" -> Mirror.GENERAL;
          case "symmetric" -> Mirror.SYMMETRIC;
          case "hermitian" -> Mirror.HERMITIAN;
          default -> Mirror.SKEW_SYMMETRIC;
        };
    if (pattern && !coordinate) {
      throw here("an array cannot be a pattern; correct the banner");
    }
    if (!nextData()) {
      throw refuse("the file is truncated: it ends before the sizes; save or copy it again");
    }
    requireCells(coordinate ? 3 : 2, coordinate ? "rows, columns and entries" : "rows and columns");
    this.rows = whole(0);
    this.columns = whole(1);
    if (mirror != Mirror.GENERAL && rows != columns) {
      throw here("a " + rows + "×" + columns + " matrix cannot be symmetric; correct the banner");
    }
  }

  Operand read() throws IOException {
    Operand matrix = coordinate ? coordinates(whole(2)) : array();
    if (nextData()) {
      throw here("there are more entries than the sizes declare; correct the sizes");
    }
    return matrix;
  }

  private List<String> banner() throws IOException {
    boolean found = line.next();
    while (found && line.count() == 0) {
      found = line.next();
    }
    List<String> words =
        IntStream.range(0, found ? line.count() : 0)
            .mapToObj(j -> line.text(j).toLowerCase(Locale.ROOT))
            .toList();
    if (words.size() < 5
        || !words.get(0).matches("%%?matrixmarket")
        || !words.get(1).equals("matrix")) {
      throw refuse(
          "its first line is not a Matrix Market banner; begin it with one such as '%s'",
          "%%MatrixMarket matrix coordinate real general");
    }
    return words;
  }

  private String oneOf(String word, String... known) {
    if (!List.of(known).contains(word)) {
      throw here("the banner says " + quote(word) + "; use one of " + String.join(", ", known));
    }
    return word;
  }

  private Operand array() throws IOException {
    Dense matrix = Limits.dense(rows, columns, field);
    boolean general = mirror == Mirror.GENERAL;
    long declared = general ? rows * columns : rows * (rows + mirror.real) / 2;
    long done = 0;
    for (int j = 0; done < declared; j++) {
      for (int i = general ? 0 : j + (mirror.real < 0 ? 1 : 0); i < rows; i++) {
        nextEntry(done++, declared);
        requireCells(field.parts(), number());
        double real = value(0);
        double imaginary = imaginary(0);
        if (!general) {
          matrix.set(j, i, mirror.real * real, mirror.imaginary * imaginary);
        }
        matrix.set(i, j, real, imaginary);
      }
    }
    return Storage.operand(matrix);
  }

  private String number() {
    return field == Field.REAL ? "a number" : "a real and an imaginary part";
  }

  /** The imaginary part of the entry that begins at this cell. */
  private double imaginary(int cell) {
    return field == Field.REAL ? 0 : value(cell + 1);
  }

  private Operand coordinates(long declared) throws IOException {
    Coordinates entries = new Coordinates(rows, columns, declared, field, mirror);
    for (int e = 0; e < declared; e++) {
      nextEntry(e, declared);
      // The banner decides: values in a pattern are passed over, as in SciPy.
      if (!pattern || line.count() != 3) {
        requireCells(
            pattern ? 2 : 2 + field.parts(),
            pattern ? "a row and a column" : "a row, a column and " + number());
      }
      entries.add(index(0, rows), index(1, columns), pattern ? 1 : value(2), imaginary(2));
    }
    return entries.matrix();
  }

  private void nextEntry(long done, long declared) throws IOException {
    if (!nextData()) {
      throw refuse(
          "the file is truncated: it has %,d of the %,d entries that it declares; save or copy it"
              + " again",
          done, declared);
    }
  }

  private boolean nextData() throws IOException {
    while (line.next()) {
      if (line.count() > 0 && !line.startsWith(0, '%')) {
        return true;
      }
    }
    return false;
  }

  private void requireCells(int count, String what) {
    if (line.count() != count && (line.count() < count || !line.startsWith(count, '%'))) {
      throw here(
          "expected "
              + what
              + ", but found "
              + line.count()
              + " item(s); correct the line, or copy the file again if it is truncated");
    }
  }

  private int index(int cell, long size) {
    long index = whole(cell);
    if (index < 1 || index > size) {
      throw here("the index " + index + " is outside 1 to " + size + "; indices count from 1");
    }
    return (int) index - 1;
  }

  private long whole(int cell) {
    double number = line.number(cell, NUMERALS);
    if (number < 0 || number != Math.rint(number)) {
      throw here(quote(line.text(cell)) + " is not a size or an index; write a whole number");
    }
    return (long) number;
  }

  private double value(int cell) {
    double number = line.number(cell, NUMERALS);
    if (!Double.isFinite(number)) {
      throw here(quote(line.text(cell)) + " is not a finite number; write one such as -1.5e3");
    }
    return number;
  }

  private InvalidInputException here(String problem) {
    return refuse("line %d: %s", line.line(), problem);
  }
}
