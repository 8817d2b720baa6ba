package org.stiefel.formats.numpy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.stiefel.formats.io.Failures.refuse;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.stiefel.formats.binary.NumberInput;
import org.stiefel.formats.io.Failures;
import org.stiefel.formats.io.Limits;
import org.stiefel.formats.io.Unfolding;
import org.stiefel.formats.table.ArrayGrid;
import org.stiefel.formats.table.Cells;
import org.stiefel.formats.table.Heading;
import org.stiefel.formats.table.Labels;
import org.stiefel.formats.table.RowReader;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.Operand;

/** One array in the .npy format, in a file of its own or in an archive. */
record NpyArray(NpyHeader header, Failures.Work<InputStream> opener) {

  /** Reads the header of the {@code size} bytes that {@code opener} gives. */
  static NpyArray of(Failures.Work<InputStream> opener, long size) throws IOException {
    try (InputStream in = opener.run()) {
      return new NpyArray(NpyHeader.read(in, size), opener);
    }
  }

  /** The array as a matrix; a vector is a column. */
  Operand matrix() throws IOException {
    if (header.shape().size() > 2) {
      throw refuse(
          "the array has the shape %s, but a matrix has two dimensions; reshape it",
          header.shape());
    }
    return Storage.operand(flattened());
  }

  /** The array in its own shape. */
  NdArray whole() throws IOException {
    return Unfolding.of(header.shape(), Storage.operand(stored()), header.fortran(), false);
  }

  /** All the numbers, with every dimension after the first in the columns. */
  Dense flattened() throws IOException {
    requireFlattenable();
    return stored();
  }

  private Dense stored() throws IOException {
    try (InputStream in = opener.run()) {
      NumberInput numbers = numbers(in);
      return header.fortran()
          ? numbers.columnMajor(header.rows(), header.columns())
          : numbers.rowMajor(header.rows(), header.columns());
    }
  }

  int[] indices() throws IOException {
    if (header.numberField() == Field.COMPLEX) {
      throw Failures.damaged("its indices are complex");
    }
    try (InputStream in = opener.run()) {
      return numbers(in).indices(header.rows() * header.columns());
    }
  }

  Labels labels() throws IOException {
    return header.isText() ? new Labels(strings(), List.of()) : Labels.of(matrix());
  }

  List<String> strings() throws IOException {
    if (!header.isText() || Math.min(header.rows(), header.columns()) > 1) {
      throw refuse("the array must be a vector of text, but has the shape %s", header.shape());
    }
    long count = header.rows() * header.columns();
    Limits.heap("a list of " + count + " labels", Long.BYTES * count);
    boolean big = header.order().equals(ByteOrder.BIG_ENDIAN);
    Charset charset = header.kind() == 'S' ? UTF_8 : Charset.forName(big ? "UTF-32BE" : "UTF-32LE");
    List<String> strings = new ArrayList<>();
    Map<String, String> distinct = new HashMap<>();
    try (InputStream in = new BufferedInputStream(opener.run())) {
      in.skipNBytes(header.length());
      while (strings.size() < count) {
        byte[] padded = NumberInput.bytes(in, header.itemBytes());
        strings.add(
            distinct.computeIfAbsent(
                new String(padded, charset), text -> Cells.tidy(text.replace("\0", ""))));
      }
    }
    return strings;
  }

  /** The array as samples, whose rows {@code rows} reads. */
  ArrayGrid grid(Failures.Work<RowReader> rows) {
    if (header.numberField() == Field.COMPLEX) {
      throw Failures.complex();
    }
    requireFlattenable();
    List<String> notices =
        header.shape().size() > 2
            ? List.of("each sample of the " + header.shape() + " array was flattened to a row")
            : List.of();
    Heading heading = Heading.numbered(header.columns(), notices);
    return new ArrayGrid(heading, (int) header.rows(), header.type().isInteger(), rows);
  }

  /** Reads a C-ordered array from top to bottom. */
  RowReader rows() throws IOException {
    InputStream in = opener.run();
    NumberInput numbers = numbers(in);
    return new RowReader() {
      @Override
      public Dense read(int first, int count) throws IOException {
        return numbers.rowMajor(count, header.columns());
      }

      @Override
      public void close() throws IOException {
        in.close();
      }
    };
  }

  private NumberInput numbers(InputStream in) throws IOException {
    NumberInput numbers = new NumberInput(in, header.type(), header.order(), header.numberField());
    in.skipNBytes(header.length());
    return numbers;
  }

  private void requireFlattenable() {
    if (header.fortran() && header.shape().size() > 2) {
      throw refuse(
          "the array has the shape %s in Fortran order; save numpy.ascontiguousarray(array)",
          header.shape());
    }
  }
}
