package org.stiefel.formats.matlab;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.stiefel.formats.io.Failures.damaged;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.stiefel.formats.binary.Entries;
import org.stiefel.formats.binary.NumberInput;
import org.stiefel.formats.binary.NumberType;
import org.stiefel.formats.io.Limits;
import org.stiefel.formats.variables.Characters;
import org.stiefel.formats.variables.NumberArray;
import org.stiefel.formats.variables.Variable;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Complexes;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;

/**
 * The header of a variable in a MAT-file of version 4. Its name and its columns follow it.
 *
 * @param code four decimal digits: the byte order, 0, the type of its numbers, and its kind
 * @param parts 1 for real numbers and 2 for complex ones
 */
record Version4(ByteOrder order, int code, int rows, int columns, int parts, int nameBytes) {
  private static final int HEADER_BYTES = 5 * Integer.BYTES;
  private static final int TEXT = 1;
  private static final int SPARSE = 2;

  /** Far more than any program allows, and little enough to tell a header from other bytes. */
  private static final int LONGEST_NAME = 4096;

  private static final List<NumberType> TYPES =
      List.of(
          NumberType.FLOAT64,
          NumberType.FLOAT32,
          NumberType.INT32,
          NumberType.INT16,
          NumberType.UINT16,
          NumberType.UINT8);

  /** The header with which these bytes begin, if they can be one. */
  static Optional<Version4> parse(byte[] bytes) {
    if (bytes.length < HEADER_BYTES) {
      return Optional.empty();
    }
    boolean big = ByteBuffer.wrap(bytes).getInt() / 1000 == 1;
    ByteOrder order = big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    ByteBuffer in = ByteBuffer.wrap(bytes).order(order);
    int code = in.getInt() - (big ? 1000 : 0);
    return Optional.of(
            new Version4(order, code, in.getInt(), in.getInt(), in.getInt() + 1, in.getInt()))
        .filter(Version4::isValid);
  }

  private boolean isValid() {
    return code >= 0
        && code / 10 < TYPES.size()
        && code % 10 <= SPARSE
        && Math.min(rows, columns) >= 0
        && (parts == 1 || parts == 2)
        && nameBytes > 1
        && nameBytes <= LONGEST_NAME;
  }

  /** Lists the variables of a file, and reads none of their data. */
  static Map<String, Variable> variables(Path file) throws IOException {
    Map<String, Variable> all = new LinkedHashMap<>();
    try (FileChannel channel = FileChannel.open(file)) {
      InputStream in = Channels.newInputStream(channel);
      while (channel.position() < channel.size()) {
        Version4 header =
            parse(NumberInput.bytes(in, HEADER_BYTES))
                .orElseThrow(() -> damaged("a variable's header is not one of version 4"));
        String name = new String(NumberInput.bytes(in, header.nameBytes), ISO_8859_1);
        long start = channel.position();
        long entries = (long) header.rows * header.columns;
        int entryBytes = header.parts * header.type().bytes();
        if (entries > (channel.size() - start) / entryBytes) {
          throw new EOFException();
        }
        all.put(name.split("\0", 2)[0], header.variable(file, start));
        channel.position(start + entries * entryBytes);
      }
    }
    return all;
  }

  private NumberType type() {
    return TYPES.get(code / 10);
  }

  private Variable variable(Path file, long start) {
    int kind = code % 10;

    return switch (kind) {
      case TEXT -> new Variable.Strings(() -> Characters.rows(read(file, start)));
      case SPARSE -> new Variable.Numeric(() -> sparse(read(file, start)));
      default -> new Variable.Numeric(() -> NumberArray.of(Storage.operand(read(file, start))));
    };
  }

  private Dense read(Path file, long start) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      InputStream in = Channels.newInputStream(channel.position(start));
      NumberInput numbers = new NumberInput(in, type(), order);
      Dense real = numbers.columnMajor(rows, columns);
      return parts == 2 && code % 10 == 0
          ? Complexes.of(real, numbers.columnMajor(rows, columns))
          : real;
    }
  }

  /**
   * Each row is an entry's row, column and one or two parts, except the last, which gives the
   * shape.
   */
  private static NumberArray sparse(Dense entries) {
    int count = entries.rows - 1;
    if (count < 0 || entries.columns < 3 || entries.columns > 4) {
      throw damaged("a sparse matrix is stored as " + entries.shape() + " numbers");
    }
    long height = (long) entries.get(count, 0);
    long width = (long) entries.get(count, 1);
    Limits.sparse(height, width, count);
    int[] row = new int[count];
    int[] column = new int[count];
    Field field = entries.columns == 3 ? Field.REAL : Field.COMPLEX;
    Dense value = field.ofParts(entries.columns(2, entries.columns).copy());
    for (int e = 0; e < count; e++) {
      row[e] = NumberInput.index(entries.get(e, 0)) - 1;
      column[e] = NumberInput.index(entries.get(e, 1)) - 1;
    }
    return NumberArray.of(Entries.assemble(height, width, count, row, column, value));
  }
}
