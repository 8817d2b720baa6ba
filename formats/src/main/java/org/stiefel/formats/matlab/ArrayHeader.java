package org.stiefel.formats.matlab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.stiefel.formats.io.Failures.damaged;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.stiefel.formats.binary.Entries;
import org.stiefel.formats.binary.NumberInput;
import org.stiefel.formats.binary.NumberType;
import org.stiefel.formats.io.Limits;
import org.stiefel.formats.variables.Characters;
import org.stiefel.formats.variables.NumberArray;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Complexes;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Operand;

/** The header of an array in a MAT-file of version 5 to 7, after which its data follows. */
record ArrayHeader(String name, int flags, List<Long> shape) {
  static final int CELL = 1;
  static final int STRUCT = 2;
  static final int OBJECT = 3;
  static final int CHAR = 4;
  static final int SPARSE = 5;
  static final int DOUBLE = 6;

  private static final int UINT64 = 15;
  private static final int OPAQUE = 17;
  private static final int LOGICAL = 0x200;
  static final int COMPLEX = 0x800;

  /** Reads the header from the content of a matrix element. */
  static ArrayHeader read(Cursor in) throws IOException {
    ByteBuffer flagField = in.next().field();
    if (flagField.remaining() < Integer.BYTES) {
      throw damaged("a variable has no class");
    }
    int flags = flagField.getInt();
    List<Long> shape = new ArrayList<>();
    if ((flags & 0xff) != OPAQUE) {
      for (ByteBuffer field = in.next().field(); field.remaining() >= Integer.BYTES; ) {
        shape.add((long) field.getInt());
      }
    }
    return new ArrayHeader(UTF_8.decode(in.next().field()).toString(), flags, shape);
  }

  int matlabClass() {
    return flags & 0xff;
  }

  boolean isNumeric() {
    return matlabClass() >= SPARSE && matlabClass() <= UINT64;
  }

  private boolean isComplex() {
    return (flags & COMPLEX) != 0;
  }

  /** Reads the data of a numeric array. */
  NumberArray readNumbers(Cursor in) throws IOException {
    long rows = NumberArray.rows(shape);
    long columns = NumberArray.columns(shape);
    Element first = in.next();
    // Octave gives a sparse logical matrix the class of a dense one, whose data would be bytes.
    boolean sparse =
        matlabClass() == SPARSE || ((flags & LOGICAL) != 0 && first.code() == Element.INT32);
    return NumberArray.of(
        shape,
        sparse
            ? readSparse(first.indices(), in, rows, columns)
            : Storage.operand(withImaginary(first, in, part -> readDense(part, rows, columns))));
  }

  /** Reads the real or the imaginary parts. */
  @FunctionalInterface
  private interface Part {
    Dense read(Element data) throws IOException;
  }

  /** The imaginary parts of a complex array follow all the real ones, and may have another type. */
  private Dense withImaginary(Element first, Cursor in, Part part) throws IOException {
    long end = in.offset() + first.bytesAfterTag();
    Dense real = part.read(first);
    if (!isComplex()) {
      return real;
    }
    in.skipTo(end);
    return Complexes.of(real, part.read(in.next()));
  }

  /** Reads the data of an array of characters, as its rows. */
  List<String> readStrings(Cursor in) throws IOException {
    long rows = NumberArray.rows(shape);
    long columns = NumberArray.columns(shape);
    if (rows * columns == 0) {
      return List.of();
    }
    Element data = in.next().asCodeUnits();
    if (data.type().bytes() > 1 || data.bytes() == rows * columns) {
      return Characters.rows(readDense(data, rows, columns));
    }
    // The size counts the characters of UTF-8, and not its bytes.
    int[] codes = UTF_8.decode(data.field()).codePoints().toArray();
    if (codes.length % rows != 0) {
      throw damaged("a text of " + rows + " rows has " + codes.length + " characters");
    }
    Dense matrix = Limits.dense(rows, codes.length / rows);
    for (int e = 0; e < codes.length; e++) {
      matrix.set(e % matrix.rows, e / matrix.rows, codes[e]);
    }
    return Characters.rows(matrix);
  }

  private static Dense readDense(Element data, long rows, long columns) throws IOException {
    if (data.count() != rows * columns) {
      throw damaged("a " + rows + "×" + columns + " matrix has " + data.count() + " numbers");
    }
    return data.numbers().columnMajor(rows, columns);
  }

  private Operand readSparse(int[] row, Cursor in, long rows, long columns) throws IOException {
    int[] column = Entries.expand(in.next().indices(), columns, row.length);
    Dense values = withImaginary(in.next(), in, part -> readValues(part, column.length));
    return Entries.assemble(rows, columns, column.length, row, column, values);
  }

  private Dense readValues(Element data, int count) throws IOException {
    // MATLAB tags the values of a logical matrix as doubles, but writes a byte for each.
    boolean bytes = (flags & LOGICAL) != 0 && data.count() < count;
    NumberType type = bytes ? NumberType.UINT8 : data.type();
    if (data.bytes() / type.bytes() < count) {
      throw damaged("a sparse matrix has fewer values than places");
    }
    return new NumberInput(data.content(), type, data.order()).rowMajor(count, 1);
  }
}
