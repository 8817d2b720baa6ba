package org.stiefel.formats.matlab;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.stiefel.formats.io.Failures.refuse;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import org.stiefel.formats.binary.NumberOutput;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Operand;

/** Writes one uncompressed variable of a MAT-file. */
final class MatWriter {
  private static final String DESCRIPTION = "MATLAB 5.0 MAT-file, written by Stiefel";

  /** No offset of a subsystem, version 1, and the mark of little-endian numbers. */
  private static final String HEADER_END = "\0".repeat(8) + "\0\1IM";

  private final OutputStream out;
  private final NumberOutput numbers;
  private final byte[] name;

  MatWriter(OutputStream out, String name) {
    this.out = out;
    this.numbers = new NumberOutput(out);
    this.name = name.getBytes(StandardCharsets.UTF_8);
  }

  /** Begins a file. */
  static void writeHeader(OutputStream out) throws IOException {
    int blanks = Version5.HEADER_BYTES - DESCRIPTION.length() - HEADER_END.length();
    out.write((DESCRIPTION + " ".repeat(blanks) + HEADER_END).getBytes(ISO_8859_1));
  }

  void write(Operand matrix) throws IOException {
    int parts = Storage.field(matrix).parts();
    Csr columns = Storage.ifSparse(matrix).map(rows -> rows.transpose().conjugate()).orElse(null);
    if (columns != null) {
      int count = columns.entries();
      long data = size(4L * count) + size(4L * columns.starts.length) + parts * size(8L * count);
      start(matrix, ArrayHeader.SPARSE, Math.max(1, count), data);
      integers(Element.INT32, columns.indices, count);
      integers(Element.INT32, columns.starts, columns.starts.length);
      for (int part = 0; part < parts; part++) {
        tag(Element.DOUBLE, 8L * count);
        numbers.doubles((part == 0 ? columns : columns.imaginary()).values, 0, count);
      }
    } else {
      long bytes = 8L * matrix.rows() * matrix.columns();
      start(matrix, ArrayHeader.DOUBLE, 0, parts * size(bytes));
      Dense dense = Storage.entries(matrix).parts();
      for (int part = 0; part < parts; part++) {
        tag(Element.DOUBLE, bytes);
        for (int j = part; j < dense.columns; j += parts) {
          numbers.doubles(dense.columns(j, j + 1).copy().data, 0, dense.rows);
        }
      }
    }
  }

  private void start(Operand matrix, int matlabClass, int capacity, long data) throws IOException {
    long bytes = 2 * size(8) + size(name.length) + data;
    if (bytes > Integer.MAX_VALUE) {
      throw refuse("a MAT-file's variable holds at most 2 GB; write .npy or .npz instead");
    }
    tag(Element.MATRIX, bytes);
    integers(
        Element.UINT32,
        new int[] {matlabClass | (matrix.isComplex() ? ArrayHeader.COMPLEX : 0), capacity},
        2);
    integers(Element.INT32, new int[] {matrix.rows(), matrix.columns()}, 2);
    tag(Element.INT8, name.length);
    out.write(name);
    out.write(new byte[Element.padding(name.length)]);
  }

  private void integers(int code, int[] values, int count) throws IOException {
    tag(code, 4L * count);
    numbers.integers(values, count);
    out.write(new byte[Element.padding(4L * count)]);
  }

  private void tag(int code, long bytes) throws IOException {
    numbers.integers(new int[] {code, (int) bytes}, 2);
  }

  private static long size(long content) {
    return Element.TAG_BYTES + content + Element.padding(content);
  }
}
