package org.stiefel.formats.io;

import static org.stiefel.formats.io.Failures.refuse;

import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;

/** The sizes past which a file is refused, before anything is allocated for it. */
public final class Limits {
  /** Rows or columns of a matrix, and stored entries of a sparse one. */
  public static final int DIMENSION = 1_000_000_000;

  /** Columns of a table. */
  public static final int TABLE_COLUMNS = 2_000_000;

  /** Bytes in one line of text. */
  public static final int LINE_BYTES = 1 << 26;

  /** Bytes that one compressed stream may expand to. */
  public static final long DECOMPRESSED_BYTES = 1L << 36;

  /** Three arrays of entries as they are read, and two sorted copies. */
  private static final int BYTES_PER_SPARSE_ENTRY = 44;

  private Limits() {}

  /** A matrix of zeros of a size that a file declares. */
  public static Dense dense(long rows, long columns) {
    return dense(rows, columns, Field.REAL);
  }

  /** The same in either field. */
  public static Dense dense(long rows, long columns, Field field) {
    int most = Dense.MAX_ENTRIES / field.parts();
    shape(rows, columns);
    String what = "a dense " + rows + "×" + columns + " matrix";
    if (rows * columns > most) {
      throw refuse("%s is past the limit of %,d entries; store it as a sparse one", what, most);
    }
    heap(what, rows * columns * field.parts() * Double.BYTES);
    return field.zeros((int) rows, (int) columns);
  }

  /** Checks the size that a file declares for a sparse matrix. */
  public static void sparse(long rows, long columns, long entries) {
    shape(rows, columns);
    if (entries < 0 || entries > DIMENSION) {
      throw refuse(
          "it declares %,d entries, and the limit is %,d; check the file", entries, DIMENSION);
    }
    heap(
        "a sparse " + rows + "×" + columns + " matrix of " + entries + " entries",
        BYTES_PER_SPARSE_ENTRY * entries + 2L * Integer.BYTES * (rows + columns));
  }

  /** Checks a shape that a file declares. */
  public static void shape(long rows, long columns) {
    if (Math.min(rows, columns) < 0 || Math.max(rows, columns) > DIMENSION) {
      throw refuse(
          "it declares a %d×%d matrix, and the limit is %,d rows or columns; check the file",
          rows, columns, DIMENSION);
    }
  }

  /** Checks the width of a table. */
  public static void tableColumns(long columns) {
    if (columns > TABLE_COLUMNS) {
      throw refuse(
          "it has more than %,d columns, the limit for a table; samples go in rows", TABLE_COLUMNS);
    }
  }

  /** Checks the size of decompressed data. */
  public static void decompressed(long bytes) {
    if (bytes > DECOMPRESSED_BYTES) {
      throw refuse(
          "it expands to more than %d GiB, the limit for compressed data; store it uncompressed",
          DECOMPRESSED_BYTES >> 30);
    }
  }

  /** Checks that {@code what}, of this size, can be held in memory. */
  public static void heap(String what, long bytes) {
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw refuse("%s needs %,d MB, more than %s", what, bytes >> 20, heapAdvice());
    }
  }

  static String heapAdvice() {
    return "the "
        + (Runtime.getRuntime().maxMemory() >> 20)
        + " MB of memory that Java may use; allow it more with -Xmx";
  }
}
