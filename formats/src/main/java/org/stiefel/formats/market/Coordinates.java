package org.stiefel.formats.market;

import static org.stiefel.formats.io.Failures.refuse;

import java.util.Arrays;
import org.stiefel.formats.binary.Entries;
import org.stiefel.formats.io.Limits;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Csr;
import org.stiefel.matrix.SparseMatrix;

/** The entries that a coordinate file lists, and those that its symmetry implies. */
final class Coordinates {
  /** Mirrored entries that differ by this share are equal but for rounding in single precision. */
  private static final double ROUNDING = 2e-7;

  private final long rows;
  private final long columns;
  private final int mirror;
  private final int[] row;
  private final int[] column;
  private final double[] value;
  private int count;
  private boolean above;
  private boolean below;

  /** The other triangle holds {@code mirror} times each entry; 0 stands for no symmetry. */
  Coordinates(long rows, long columns, long declared, int mirror) {
    Limits.sparse(rows, columns, declared);
    long capacity = mirror == 0 ? declared : 2 * declared;
    Limits.sparse(rows, columns, capacity);
    this.rows = rows;
    this.columns = columns;
    this.mirror = mirror;
    this.row = new int[(int) capacity];
    this.column = new int[row.length];
    this.value = new double[row.length];
  }

  void add(int i, int j, double entry) {
    row[count] = i;
    column[count] = j;
    value[count++] = entry;
    above |= i < j;
    below |= i > j;
  }

  /** The whole matrix. Entries that are listed in the same place are added up. */
  SparseMatrix matrix() {
    if (mirror != 0) {
      if (above && below) {
        keepOneOfEachPair();
      }
      int listed = count;
      for (int e = 0; e < listed; e++) {
        if (row[e] != column[e]) {
          add(column[e], row[e], mirror * value[e]);
        }
      }
    }
    return assemble();
  }

  /** Where an entry and its mirror image are both listed, they must agree, and count once. */
  private void keepOneOfEachPair() {
    Csr listed = Storage.csr(assemble());
    count = 0;
    for (int i = 0; i < listed.rows; i++) {
      for (int e = listed.starts[i]; e < listed.starts[i + 1]; e++) {
        int j = listed.indices[e];
        int image = Arrays.binarySearch(listed.indices, listed.starts[j], listed.starts[j + 1], i);
        if (i == j || image < 0) {
          add(i, j, listed.values[e]);
        } else if (i > j) {
          requireMirrored(i, j, listed.values[e], listed.values[image]);
          add(i, j, listed.values[e]);
        }
      }
    }
  }

  private void requireMirrored(int i, int j, double entry, double image) {
    if (Math.abs(entry - mirror * image) > ROUNDING * Math.abs(entry)) {
      throw refuse(
          "both triangles are listed, and they contradict the banner: entry (%d, %d) is %s, but"
              + " (%d, %d) is %s; correct them, or call the matrix general",
          i + 1, j + 1, entry, j + 1, i + 1, image);
    }
  }

  private SparseMatrix assemble() {
    return Entries.assemble(rows, columns, count, row, column, value);
  }
}
