package org.stiefel.formats.market;

import static org.stiefel.formats.io.Failures.refuse;

import org.stiefel.formats.binary.Entries;
import org.stiefel.formats.io.Limits;
import org.stiefel.internal.Storage;
import org.stiefel.internal.Text;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.matrix.Operand;

/** The entries that a coordinate file lists, and those that its symmetry implies. */
final class Coordinates {
  /** Mirrored entries that differ by this share are equal but for rounding in single precision. */
  private static final double ROUNDING = 2e-7;

  private final long rows;
  private final long columns;
  private final Mirror mirror;
  private final int[] row;
  private final int[] column;
  private final Dense value;
  private int count;
  private boolean above;
  private boolean below;

  Coordinates(long rows, long columns, long declared, Field field, Mirror mirror) {
    Limits.sparse(rows, columns, declared);
    long capacity = mirror == Mirror.GENERAL ? declared : 2 * declared;
    Limits.sparse(rows, columns, capacity);
    this.rows = rows;
    this.columns = columns;
    this.mirror = mirror;
    this.row = new int[(int) capacity];
    this.column = new int[row.length];
    this.value = field.zeros(row.length, 1);
  }

  void add(int i, int j, double real, double imaginary) {
    row[count] = i;
    column[count] = j;
    value.set(count++, 0, real, imaginary);
    above |= i < j;
    below |= i > j;
  }

  /** The whole matrix. Entries that are listed in the same place are added up. */
  Operand matrix() {
    if (mirror != Mirror.GENERAL) {
      if (above && below) {
        keepOneOfEachPair();
      }
      int listed = count;
      for (int e = 0; e < listed; e++) {
        if (row[e] != column[e]) {
          add(
              column[e],
              row[e],
              mirror.real * value.real(e, 0),
              mirror.imaginary * value.imaginary(e, 0));
        }
      }
    }
    return assemble();
  }

  /** Where an entry and its mirror image are both listed, they must agree, and count once. */
  private void keepOneOfEachPair() {
    Csr listed = Storage.ifSparse(assemble()).orElseThrow();
    count = 0;
    for (int i = 0; i < listed.rows; i++) {
      for (int e = listed.starts[i]; e < listed.starts[i + 1]; e++) {
        int j = listed.indices[e];
        int image = i == j ? -1 : listed.find(j, i);
        if (image >= 0 && i > j) {
          requireMirrored(listed, i, e, image);
        }
        if (image < 0 || i > j) {
          add(i, j, listed.values[e], listed.imaginary(e));
        }
      }
    }
  }

  private void requireMirrored(Csr listed, int i, int entry, int image) {
    double gap =
        Math.hypot(
            listed.values[entry] - mirror.real * listed.values[image],
            listed.imaginary(entry) - mirror.imaginary * listed.imaginary(image));
    if (gap > ROUNDING * listed.modulus(entry)) {
      int j = listed.indices[entry];
      throw refuse(
          "both triangles are listed, and they contradict the banner: entry (%d, %d) is %s, but"
              + " (%d, %d) is %s; correct them, or call the matrix general",
          i + 1,
          j + 1,
          Text.complex(listed.values[entry], listed.imaginary(entry)),
          j + 1,
          i + 1,
          Text.complex(listed.values[image], listed.imaginary(image)));
    }
  }

  private Operand assemble() {
    return Entries.assemble(rows, columns, count, row, column, value);
  }
}
