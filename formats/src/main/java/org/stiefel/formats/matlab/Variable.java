package org.stiefel.formats.matlab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.stiefel.formats.io.Failures.complex;
import static org.stiefel.formats.io.Failures.damaged;
import static org.stiefel.formats.io.Failures.refuse;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.stiefel.formats.binary.Entries;
import org.stiefel.formats.binary.NumberInput;
import org.stiefel.formats.binary.NumberType;
import org.stiefel.formats.io.Limits;
import org.stiefel.internal.Storage;
import org.stiefel.matrix.Operand;

/** The header of a variable in a MAT-file, after which its data follows in the stream. */
record Variable(String name, int flags, List<Integer> shape) {
  static final int SPARSE = 5;
  static final int DOUBLE = 6;

  private static final int UINT64 = 15;
  private static final int OPAQUE = 17;
  private static final int LOGICAL = 0x200;
  private static final int COMPLEX = 0x800;

  /** Reads the header from the content of a matrix element. */
  static Variable read(InputStream in, ByteOrder order) throws IOException {
    ByteBuffer flagField = Element.read(in, order).field();
    if (flagField.remaining() < Integer.BYTES) {
      throw damaged("a variable has no class");
    }
    int flags = flagField.getInt();
    List<Integer> shape = new ArrayList<>();
    if ((flags & 0xff) != OPAQUE) {
      for (ByteBuffer field = Element.read(in, order).field();
          field.remaining() >= Integer.BYTES; ) {
        shape.add(field.getInt());
      }
    }
    String name = UTF_8.decode(Element.read(in, order).field()).toString();
    return new Variable(name, flags, shape);
  }

  boolean isNumeric() {
    return matlabClass() >= SPARSE && matlabClass() <= UINT64;
  }

  /** Reads the data that follows the header. */
  Operand readMatrix(InputStream in, ByteOrder order) throws IOException {
    if (!isNumeric()) {
      throw refuse("the variable '%s' is %s", name, otherKind());
    }
    if ((flags & COMPLEX) != 0) {
      throw complex("real(" + name + ")");
    }
    if (shape.size() != 2) {
      throw refuse(
          "the variable '%s' has the size %s, but a matrix has two dimensions; reshape it",
          name, shape);
    }
    long rows = shape.get(0);
    long columns = shape.get(1);
    Limits.shape(rows, columns);
    if (matlabClass() == SPARSE) {
      return readSparse(in, order, rows, columns);
    }
    Element data = Element.read(in, order);
    if (data.count() != rows * columns) {
      throw damaged("a " + rows + "×" + columns + " matrix has " + data.count() + " numbers");
    }
    return Storage.matrix(data.numbers().columnMajor(rows, columns));
  }

  private Operand readSparse(InputStream in, ByteOrder order, long rows, long columns)
      throws IOException {
    int[] row = Element.read(in, order).indices();
    int[] column = Entries.expand(Element.read(in, order).indices(), columns, row.length);
    Element data = Element.read(in, order);
    // MATLAB tags the values of a logical matrix as doubles, but writes a byte for each.
    boolean bytes = (flags & LOGICAL) != 0 && data.count() < column.length;
    NumberType type = bytes ? NumberType.UINT8 : data.type();
    if (data.bytes() / type.bytes() < column.length) {
      throw damaged("a sparse matrix has fewer values than places");
    }
    double[] value = new NumberInput(data.content(), type, order).numbers(column.length);
    return Entries.assemble(rows, columns, column.length, row, column, value);
  }

  private int matlabClass() {
    return flags & 0xff;
  }

  private String otherKind() {
    return switch (matlabClass()) {
      case 1 -> "a cell array; save cell2mat of it, or grp2idx of it for labels";
      case 2 -> "a struct; save its fields as variables, with save(file, '-struct', name)";
      case 4 -> "text; save numbers, such as grp2idx of it for labels";
      default -> "an object, not a matrix; save double of it, or table2array for a table";
    };
  }
}
