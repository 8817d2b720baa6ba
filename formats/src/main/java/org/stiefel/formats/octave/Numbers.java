package org.stiefel.formats.octave;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.stiefel.formats.binary.Entries;
import org.stiefel.formats.io.Limits;
import org.stiefel.formats.octave.Scanner.Keyword;
import org.stiefel.formats.table.RowReader;
import org.stiefel.formats.variables.NumberArray;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;

/** Reads one numeric variable of Octave's text. */
final class Numbers implements AutoCloseable {
  private static final Pattern TYPES =
      Pattern.compile(
          "(float |u?int(8|16|32|64) )?(complex )?(scalar|matrix)|bool("
              + " matrix)?|null_matrix|(double_)?range|(sparse( bool| complex)?|(float )?(complex"
              + " )?diagonal|permutation) matrix");

  /** The relative error within which Octave takes a range to reach its limit. */
  private static final double RANGE_TOLERANCE = 3 * Math.ulp(1.0);

  private final String type;
  private final Field field;
  private final Scanner in;

  /** A single may be written with only the digits that tell it from other singles. */
  private final boolean single;

  private Numbers(String type, Scanner.Place place) throws IOException {
    this.type = type;
    this.field = type.contains("complex") ? Field.COMPLEX : Field.REAL;
    this.in = place.open();
    this.single = type.startsWith("float");
  }

  static boolean isKnown(String type) {
    return TYPES.matcher(type).matches();
  }

  /** The variable of a known type whose content starts at this place. */
  static NumberArray read(String type, Scanner.Place place) throws IOException {
    try (Numbers numbers = new Numbers(type, place)) {
      return numbers.read();
    }
  }

  private NumberArray read() throws IOException {
    return switch (type.replace("complex ", "")) {
      case "sparse matrix", "sparse bool matrix" -> sparse();
      case "diagonal matrix", "float diagonal matrix" -> diagonal();
      case "permutation matrix" -> permutation();
      case "range", "double_range" -> range();
      default -> type.endsWith("matrix") ? dense() : byColumns(List.of(1L, 1L));
    };
  }

  private NumberArray dense() throws IOException {
    Keyword first = in.keyword();
    List<Long> shape = in.shape(first);
    if (first.key().equals("ndims")) {
      return byColumns(shape);
    }
    Scanner.Place start = in.place();
    return NumberArray.streamed(shape, true, () -> new Numbers(type, start).byRows(shape));
  }

  private RowReader byRows(List<Long> shape) {
    return new RowReader() {
      @Override
      public Dense read(int first, int count) throws IOException {
        Dense block = Limits.dense(count, shape.get(1), field);
        for (int e = 0; e < block.rows * block.columns; e++) {
          readEntry(block, e / block.columns, e % block.columns);
        }
        if (first + count == shape.get(0)) {
          requireEnd();
        }
        return block;
      }

      @Override
      public void close() throws IOException {
        in.close();
      }
    };
  }

  private NumberArray byColumns(List<Long> shape) throws IOException {
    Dense matrix = Limits.dense(NumberArray.rows(shape), NumberArray.columns(shape), field);
    for (int e = 0; e < matrix.rows * matrix.columns; e++) {
      readEntry(matrix, e % matrix.rows, e / matrix.rows);
    }
    requireEnd();
    return NumberArray.of(shape, Storage.operand(matrix));
  }

  private NumberArray sparse() throws IOException {
    long count = in.count("nnz");
    long rows = in.count("rows");
    long columns = in.count("columns");
    return entries(
        rows, columns, count, e -> in.whole(1, rows) - 1, e -> in.whole(1, columns) - 1, true);
  }

  private NumberArray diagonal() throws IOException {
    long rows = in.count("rows");
    long columns = in.count("columns");
    return entries(rows, columns, Math.min(rows, columns), e -> e, e -> e, true);
  }

  /** It lists the row of each column's 1, or else the column of each row's. */
  private NumberArray permutation() throws IOException {
    long size = in.count("size");
    Index listed = e -> in.whole(1, size) - 1;
    return in.value("orient").equals("c")
        ? entries(size, size, size, listed, e -> e, false)
        : entries(size, size, size, e -> e, listed, false);
  }

  /** The row or the column of an entry. */
  @FunctionalInterface
  private interface Index {
    long of(int entry) throws IOException;
  }

  private NumberArray entries(
      long rows, long columns, long count, Index rowOf, Index columnOf, boolean valued)
      throws IOException {
    Limits.sparse(rows, columns, count);
    int[] row = new int[(int) count];
    int[] column = new int[row.length];
    Dense value = field.zeros(row.length, 1);
    for (int e = 0; e < row.length; e++) {
      row[e] = (int) rowOf.of(e);
      column[e] = (int) columnOf.of(e);
      if (valued) {
        readEntry(value, e, 0);
      } else {
        value.set(e, 0, 1);
      }
    }
    requireEnd();
    return NumberArray.of(Entries.assemble(rows, columns, row.length, row, column, value));
  }

  /** A range that does not move has its length in the place of its limit. */
  private NumberArray range() throws IOException {
    in.keyword();
    double base = in.number();
    double limit = in.number();
    double step = in.number();
    double steps = step == 0 ? limit - 1 : steps(base, limit, step);
    if (Double.isNaN(steps)) {
      throw in.here("a range has no length");
    }
    Dense row = Limits.dense(1, (long) Math.max(0, steps + 1));
    for (int j = 0; j < row.columns; j++) {
      double entry = j == 0 ? base : base + j * step;
      row.data[j] = step * (entry - limit) > 0 ? limit : entry;
    }
    return NumberArray.of(Storage.matrix(row));
  }

  private static double steps(double base, double limit, double step) {
    if (step * (base - limit) > 0) {
      return -1;
    }
    double exact = (limit - base + step) / step;
    double steps = Math.floor(exact * (1 + RANGE_TOLERANCE)) - 1;
    boolean oneShort =
        !reaches(base + steps * step, limit) && reaches(base + (steps + 1) * step, limit);
    return oneShort ? steps + 1 : steps;
  }

  private static boolean reaches(double entry, double limit) {
    return Math.abs(entry - limit) < RANGE_TOLERANCE * Math.max(Math.abs(entry), Math.abs(limit));
  }

  private void readEntry(Dense matrix, int i, int j) throws IOException {
    in.entry(matrix, i, j);
    if (single) {
      matrix.set(i, j, (float) matrix.real(i, j), (float) matrix.imaginary(i, j));
    }
  }

  private void requireEnd() throws IOException {
    if (in.atData()) {
      throw in.here("a variable has more numbers than it declares");
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
