package org.stiefel.formats.variables;

import static org.stiefel.formats.io.Failures.refuse;

import java.io.IOException;
import java.util.List;
import org.stiefel.formats.io.Failures.Work;
import org.stiefel.formats.io.Limits;
import org.stiefel.formats.io.Unfolding;
import org.stiefel.formats.table.ArrayGrid;
import org.stiefel.formats.table.Heading;
import org.stiefel.formats.table.RowReader;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.Operand;

/**
 * Numbers in any number of dimensions, of which the first gives the rows and the others the
 * columns.
 *
 * @param fortran whether the second dimension varies fastest along a row, and not the last
 * @param whole reads all of them
 * @param rows starts a pass over the rows
 */
public record NumberArray(
    List<Long> shape, boolean fortran, Work<Operand> whole, Work<RowReader> rows) {
  /** A matrix in memory. */
  public static NumberArray of(Operand matrix) {
    return of(List.of((long) matrix.rows(), (long) matrix.columns()), matrix);
  }

  /** An array of this shape, flattened as MATLAB does to a matrix in memory. */
  public static NumberArray of(List<Long> shape, Operand matrix) {
    return new NumberArray(shape, true, () -> matrix, () -> RowReader.of(matrix));
  }

  /** An array that stays in its file, which is opened anew for each pass. */
  public static NumberArray streamed(List<Long> shape, boolean fortran, Work<RowReader> rows) {
    long height = rows(shape);
    long width = columns(shape);
    Work<Operand> whole =
        () -> {
          if (height * width == 0) {
            return Storage.matrix(new Dense((int) height, (int) width));
          }
          try (RowReader reader = rows.run()) {
            return Storage.operand(reader.read(0, (int) height));
          }
        };
    return new NumberArray(shape, fortran, whole, rows);
  }

  /** The rows of an array of this shape. */
  public static long rows(List<Long> shape) {
    long rows = shape.isEmpty() ? 1 : shape.get(0);
    Limits.shape(rows, 1);
    return rows;
  }

  /** The columns of an array of this shape. */
  public static long columns(List<Long> shape) {
    long rows = rows(shape);
    long columns = 1;
    for (int axis = 1; axis < shape.size(); axis++) {
      Limits.shape(rows, shape.get(axis));
      columns *= shape.get(axis);
      Limits.shape(rows, columns);
    }
    return columns;
  }

  /** The entries of an array of this shape. */
  public static long entries(List<Long> shape) {
    return rows(shape) * columns(shape);
  }

  Operand matrix(String name) throws IOException {
    if (isFlattened()) {
      throw refuse(
          "the variable '%s' has the size %s, but a matrix has two dimensions; reshape it",
          name, shape);
    }
    return whole.run();
  }

  NdArray array() throws IOException {
    return Unfolding.of(shape, whole.run(), fortran, fortran);
  }

  ArrayGrid grid() {
    List<String> notices =
        isFlattened()
            ? List.of("each sample of the " + shape + " array was flattened to a row")
            : List.of();
    return new ArrayGrid(Heading.numbered(columns(shape), notices), (int) rows(shape), false, rows);
  }

  private boolean isFlattened() {
    return shape.stream().skip(2).anyMatch(length -> length != 1);
  }
}
