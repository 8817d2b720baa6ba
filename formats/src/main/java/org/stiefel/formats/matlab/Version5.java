package org.stiefel.formats.matlab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.stiefel.formats.io.Failures.damaged;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.stiefel.formats.io.Failures.Work;
import org.stiefel.formats.variables.NumberArray;
import org.stiefel.formats.variables.Variable;
import org.stiefel.matrix.Matrix;

/**
 * One outermost variable of a MAT-file of version 5 to 7, with all that is nested in it.
 *
 * @param position where its tag is in the file
 */
record Version5(Path file, ByteOrder order, long position) {
  static final int HEADER_BYTES = 128;

  /** Reads the data that follows a header. */
  @FunctionalInterface
  private interface Data<T> {
    T read(Cursor in) throws IOException;
  }

  /** Lists the variables of a file, and reads none of their data. */
  static Map<String, Variable> variables(Path file, ByteOrder order) throws IOException {
    Map<String, Variable> all = new LinkedHashMap<>();
    long size = Files.size(file);
    for (long position = HEADER_BYTES; position < size; ) {
      try (Cursor in = Cursor.open(file, order, position)) {
        ArrayHeader header = ArrayHeader.read(in);
        if (!header.name().isEmpty()) { // the nameless one is MATLAB's store of objects
          all.put(header.name(), new Version5(file, order, position).variable(header, in.offset()));
        }
        position += in.storedBytes();
      }
    }
    return all;
  }

  private Variable variable(ArrayHeader header, long offset) {
    if (header.isNumeric()) {
      return new Variable.Numeric(later(offset, header::readNumbers));
    }
    return switch (header.matlabClass()) {
      case ArrayHeader.CHAR -> new Variable.Strings(later(offset, header::readStrings));
      case ArrayHeader.CELL -> new Variable.Sequence(true, later(offset, in -> cells(header, in)));
      case ArrayHeader.STRUCT, ArrayHeader.OBJECT ->
          Variable.structs(
              NumberArray.entries(header.shape()), later(offset, in -> structs(header, in)));
      default -> Variable.Other.object();
    };
  }

  private <T> Work<T> later(long offset, Data<T> data) {
    return () -> {
      try (Cursor in = Cursor.open(file, order, position)) {
        in.skipTo(offset);
        T content = data.read(in);
        in.verify();
        return content;
      }
    };
  }

  private List<Variable> cells(ArrayHeader header, Cursor in) throws IOException {
    List<Variable> cells = new ArrayList<>();
    for (long left = NumberArray.entries(header.shape()); left > 0; left--) {
      cells.add(nested(in, true));
    }
    return cells;
  }

  private List<Map<String, Variable>> structs(ArrayHeader header, Cursor in) throws IOException {
    if (header.matlabClass() == ArrayHeader.OBJECT) {
      in.next().field(); // the name of its class
    }
    List<String> names = fieldNames(in);
    // Structs without fields take no room in the file, so it would not bound their number.
    long count = names.isEmpty() ? 1 : NumberArray.entries(header.shape());
    List<Map<String, Variable>> structs = new ArrayList<>();
    while (structs.size() < count) {
      Map<String, Variable> fields = new LinkedHashMap<>();
      for (String name : names) {
        fields.put(name, nested(in, false));
      }
      structs.add(fields);
    }
    return structs;
  }

  /** Names that were cut short may repeat. The repeats of x are _1_x, _2_x, …, as in SciPy. */
  private static List<String> fieldNames(Cursor in) throws IOException {
    ByteBuffer length = in.next().field();
    int width = length.remaining() == Integer.BYTES ? length.getInt() : -1;
    byte[] padded = in.next().field().array();
    if (padded.length > 0 && (width <= 0 || padded.length % width != 0)) {
      throw damaged("the names of a struct's fields do not fit their length");
    }
    List<String> names = new ArrayList<>();
    Map<String, Integer> seen = new HashMap<>();
    for (int at = 0; at < padded.length; at += width) {
      String name = new String(padded, at, width, UTF_8).split("\0", 2)[0];
      int repeats = seen.merge(name, 1, Integer::sum) - 1;
      names.add(repeats == 0 ? name : "_" + repeats + "_" + name);
    }
    return names;
  }

  /**
   * Passes one field or cell.
   *
   * @param keepText whether text is read now, so that a list of labels takes only one pass
   */
  private Variable nested(Cursor in, boolean keepText) throws IOException {
    Element element = in.next();
    element.requireVariable();
    if (element.bytes() == 0) {
      return new Variable.Numeric(() -> NumberArray.of(Matrix.zeros(0, 0)));
    }
    long end = in.offset() + element.bytes();
    ArrayHeader header = ArrayHeader.read(in);
    Variable variable = variable(header, in.offset());
    if (keepText && header.matlabClass() == ArrayHeader.CHAR) {
      List<String> lines = header.readStrings(in);
      variable = new Variable.Strings(() -> lines);
    }
    in.skipTo(end);
    return variable;
  }
}
