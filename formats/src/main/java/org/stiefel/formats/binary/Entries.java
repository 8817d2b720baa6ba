package org.stiefel.formats.binary;

import static org.stiefel.formats.io.Failures.damaged;

import java.util.Arrays;
import java.util.function.Function;
import org.stiefel.formats.io.Limits;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Operand;

/** Makes sparse matrices from the index arrays of a file, which are not trusted. */
public final class Entries {
  private Entries() {}

  /** The row of each entry, from where each row starts; or the same for columns. */
  public static int[] expand(int[] starts, long lines, int stored) {
    if (starts.length != lines + 1 || starts[0] != 0) {
      throw damaged("the index pointers of a sparse matrix do not fit its shape");
    }
    for (int i = 0; i < lines; i++) {
      if (starts[i] > starts[i + 1] || starts[i + 1] > stored) {
        throw damaged("the index pointers of a sparse matrix do not fit its entries");
      }
    }
    int[] line = new int[starts[starts.length - 1]];
    for (int i = 0; i < lines; i++) {
      Arrays.fill(line, starts[i], starts[i + 1], i);
    }
    return line;
  }

  /**
   * The matrix of the first {@code count} entries; those in the same place are added up.
   *
   * @param values in either field, row after row and without gaps
   */
  public static Operand assemble(
      long rows, long columns, int count, int[] row, int[] column, Dense values) {
    double[] value = values.isComplex() ? values.real().data : values.data;
    Limits.sparse(rows, columns, count);
    if (row.length < count || column.length < count || value.length < count) {
      throw damaged("the arrays of a sparse matrix differ in length");
    }
    for (int e = 0; e < count; e++) {
      if (row[e] < 0 || row[e] >= rows || column[e] < 0 || column[e] >= columns) {
        throw damaged("entry " + (e + 1) + " lies outside the " + rows + "×" + columns + " matrix");
      }
    }
    Function<double[], Csr> part =
        numbers -> Csr.assemble((int) rows, (int) columns, count, row, column, numbers);
    Csr real = part.apply(value);
    return Storage.operand(
        values.isComplex()
            ? real.with(real.values, part.apply(values.imaginary().data).values)
            : real);
  }
}
