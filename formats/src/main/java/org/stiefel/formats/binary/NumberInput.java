package org.stiefel.formats.binary;

import static org.stiefel.formats.io.Failures.damaged;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import org.stiefel.formats.io.Limits;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;

/** Reads binary numbers straight into their final array, through a buffer that stays in cache. */
public final class NumberInput {
  private static final int CHUNK_BYTES = 1 << 17;

  /** Columns that are turned into rows together: a few cache lines of each row. */
  private static final int SLAB_COLUMNS = 32;

  private static final int SLAB_ENTRIES = 1 << 20;

  private final InputStream in;
  private final NumberType type;
  private final ByteOrder order;
  private final Field field;
  private byte[] chunk = new byte[0];

  /** Reads numbers of this type. It takes no more bytes from the stream than it is asked for. */
  public NumberInput(InputStream in, NumberType type, ByteOrder order) {
    this(in, type, order, Field.REAL);
  }

  /** The same, where each complex entry of a matrix is two such numbers, the real part first. */
  public NumberInput(InputStream in, NumberType type, ByteOrder order, Field field) {
    this.field = field;
    this.in = in;
    this.type = type;
    this.order = order;
  }

  /** The next bytes of a stream, all of which must be there. */
  public static byte[] bytes(InputStream in, int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    return bytes;
  }

  /** Reads {@code count} numbers into an array. */
  public void read(double[] into, int at, int count) throws IOException {
    for (int done = 0; done < count; ) {
      int step = Math.min(count - done, CHUNK_BYTES / type.bytes());
      int length = step * type.bytes();
      if (chunk.length < length) {
        chunk = new byte[length];
      }
      if (in.readNBytes(chunk, 0, length) < length) {
        throw new EOFException();
      }
      type.decode(chunk, order, into, at + done, step);
      done += step;
    }
  }

  /** Reads {@code count} numbers. */
  public double[] numbers(long count) throws IOException {
    return rowMajor(count, 1).data;
  }

  /** Reads {@code count} numbers that are indices. */
  public int[] indices(long count) throws IOException {
    Limits.sparse(0, 0, count);
    int[] indices = new int[(int) count];
    double[] some = new double[Math.min(indices.length, 1 << 13)];
    for (int done = 0; done < indices.length; done += some.length) {
      int step = Math.min(some.length, indices.length - done);
      read(some, 0, step);
      for (int i = 0; i < step; i++) {
        indices[done + i] = index(some[i]);
      }
    }
    return indices;
  }

  /** A number that must be an index. */
  public static int index(double number) {
    if ((int) number != number) {
      throw damaged("an index is " + number);
    }
    return (int) number;
  }

  /** Reads a matrix that is stored row by row. */
  public Dense rowMajor(long rows, long columns) throws IOException {
    Dense matrix = Limits.dense(rows, columns, field);
    read(matrix.parts().data, 0, matrix.parts().data.length);
    return matrix;
  }

  /** Reads a matrix that is stored column by column, without a second copy of it. */
  public Dense columnMajor(long rows, long columns) throws IOException {
    if (rows <= 1 || columns <= 1) {
      return rowMajor(rows, columns);
    }
    Dense matrix = Limits.dense(rows, columns, field);
    readColumns(matrix, column -> {});
    return matrix;
  }

  /** Moves the stream to the start of a column. */
  @FunctionalInterface
  public interface Seek {
    void toColumn(int column) throws IOException;
  }

  /** Fills a matrix column by column. */
  public void readColumns(Dense matrix, Seek seek) throws IOException {
    int rows = field.parts() * matrix.rows;
    int slabColumns = Math.max(1, Math.min(SLAB_COLUMNS, SLAB_ENTRIES / rows));
    double[] slab = new double[slabColumns * rows];
    for (int first = 0; first < matrix.columns; first += slabColumns) {
      int width = Math.min(slabColumns, matrix.columns - first);
      for (int j = 0; j < width; j++) {
        seek.toColumn(first + j);
        read(slab, j * rows, rows);
      }
      transpose(slab, matrix.columns(first, first + width));
    }
  }

  private static void transpose(double[] slab, Dense into) {
    if (into.isComplex()) {
      into.set(Field.COMPLEX.over(into.columns, into.rows, slab).transpose().conjugate());
      return;
    }
    for (int i = 0; i < into.rows; i++) {
      int at = into.index(i, 0);
      for (int j = 0; j < into.columns; j++) {
        into.data[at + j] = slab[j * into.rows + i];
      }
    }
  }
}
