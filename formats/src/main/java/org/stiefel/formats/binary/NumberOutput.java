package org.stiefel.formats.binary;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.stiefel.kernel.Dense;

/** Writes little-endian numbers. */
public final class NumberOutput {
  private static final int CHUNK = 1 << 13;

  private final OutputStream out;
  private final ByteBuffer chunk =
      ByteBuffer.allocate(CHUNK * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);

  /** Writes to this stream, and holds nothing back between calls. */
  public NumberOutput(OutputStream out) {
    this.out = out;
  }

  /** Writes a matrix row by row, with the two parts of a complex entry side by side. */
  public void rows(Dense entries) throws IOException {
    Dense matrix = entries.parts();
    for (int i = 0; i < matrix.rows; i++) {
      doubles(matrix.data, matrix.index(i, 0), matrix.columns);
    }
  }

  /** Writes a range of doubles. */
  public void doubles(double[] values, int from, int count) throws IOException {
    for (int done = 0; done < count; done += CHUNK) {
      int step = Math.min(CHUNK, count - done);
      chunk.asDoubleBuffer().put(values, from + done, step);
      out.write(chunk.array(), 0, step * Double.BYTES);
    }
  }

  /** Writes the first {@code count} of these integers. */
  public void integers(int[] values, int count) throws IOException {
    for (int done = 0; done < count; done += CHUNK) {
      int step = Math.min(CHUNK, count - done);
      chunk.asIntBuffer().put(values, done, step);
      out.write(chunk.array(), 0, step * Integer.BYTES);
    }
  }
}
