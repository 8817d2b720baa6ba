package org.stiefel.formats.numpy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.stiefel.formats.io.Failures.damaged;
import static org.stiefel.formats.io.Failures.quote;
import static org.stiefel.formats.io.Failures.refuse;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.stiefel.formats.binary.NumberInput;
import org.stiefel.formats.binary.NumberType;
import org.stiefel.formats.io.Limits;
import org.stiefel.kernel.Field;

/**
 * The start of a .npy file, as numpy.lib.format describes it.
 *
 * @param kind NumPy's letter for the type: f, c, i, u, b, U, S and so on
 * @param size the bytes of a number, or the characters of a string
 * @param length the bytes before the data
 */
record NpyHeader(
    ByteOrder order, char kind, int size, boolean fortran, List<Long> shape, int length) {
  /** The length of a header that we write, which has room for any two dimensions. */
  static final int WRITTEN_LENGTH = 128;

  private static final String MAGIC = "\u0093NUMPY";
  private static final int LONGEST = 1 << 16;
  private static final Pattern TYPE =
      field("descr", "(?:\\[|u?['\"]([<>|=]?)(\\w)(\\d{0,6})[^'\"]*['\"])");
  private static final Pattern LAYOUT = field("fortran_order", "(True|False)");
  private static final Pattern SHAPE = field("shape", "\\(([^)]*)\\)");

  private static Pattern field(String name, String value) {
    return Pattern.compile("['\"]" + name + "['\"]\\s*:\\s*" + value);
  }

  /** Reads the header of a file of {@code fileSize} bytes, and checks that its data is there. */
  static NpyHeader read(InputStream in, long fileSize) throws IOException {
    String magic = new String(in.readNBytes(MAGIC.length()), ISO_8859_1);
    if (!MAGIC.startsWith(magic)) {
      throw magic.startsWith("\u0080")
          ? refuse("this is a Python pickle, which is never loaded; save the array with numpy.save")
          : refuse("this is not a .npy file; save it with numpy.save");
    }
    int version = NumberInput.bytes(in, 2)[0];
    if (version < 1 || version > 3) {
      throw refuse("it is in version %d of the .npy format; save it in version 1, 2 or 3", version);
    }
    ByteBuffer field =
        ByteBuffer.wrap(NumberInput.bytes(in, version == 1 ? 2 : 4)).order(ByteOrder.LITTLE_ENDIAN);
    int textLength = version == 1 ? field.getChar() : field.getInt();
    if (textLength < 0 || textLength > LONGEST) {
      throw damaged("its header is longer than the limit of " + LONGEST + " bytes");
    }
    byte[] text = NumberInput.bytes(in, textLength);
    int length = MAGIC.length() + 2 + field.capacity() + textLength;
    NpyHeader header = parse(new String(text, ISO_8859_1), length);
    if (header.isNumeric() || header.isText()) {
      double data = (double) header.rows() * (double) header.columns() * header.itemBytes();
      if (data > fileSize - length) {
        throw new EOFException();
      }
    }
    return header;
  }

  private static NpyHeader parse(String text, int length) {
    Matcher type = find(TYPE, text);
    List<Long> shape = new ArrayList<>();
    for (String dimension : find(SHAPE, text).group(1).split(",", -1)) {
      if (!dimension.isBlank()) {
        if (!dimension.strip().matches("\\d{1,18}L?")) {
          throw damaged("its shape has the dimension " + quote(dimension));
        }
        shape.add(Long.parseLong(dimension.strip().replace("L", "")));
      }
    }
    boolean structured = type.group(2) == null;
    return new NpyHeader(
        ">".equals(type.group(1)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
        structured ? 'V' : type.group(2).charAt(0),
        structured || type.group(3).isEmpty() ? 0 : Integer.parseInt(type.group(3)),
        find(LAYOUT, text).group(1).equals("True"),
        List.copyOf(shape),
        length);
  }

  private static Matcher find(Pattern field, String text) {
    Matcher matcher = field.matcher(text);
    if (!matcher.find()) {
      throw damaged("its header lacks the type, the layout or the shape");
    }
    return matcher;
  }

  /** The header of a C-ordered array of this type, such as "&lt;f8", and shape, such as "3,". */
  static byte[] bytes(String type, String shape) {
    String start = MAGIC + "\1\0" + (char) (WRITTEN_LENGTH - 10) + "\0";
    String text = "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + shape + "), }";
    String padding = " ".repeat(WRITTEN_LENGTH - start.length() - text.length() - 1);
    return (start + text + padding + "\n").getBytes(ISO_8859_1);
  }

  /** The first dimension: a vector is a column. */
  long rows() {
    long rows = shape.isEmpty() ? 1 : shape.get(0);
    Limits.shape(rows, 0);
    return rows;
  }

  /** The product of the other dimensions. */
  long columns() {
    long columns = 1;
    for (int axis = 1; axis < shape.size(); axis++) {
      Limits.shape(rows(), shape.get(axis));
      columns *= shape.get(axis);
      Limits.shape(rows(), columns);
    }
    return columns;
  }

  boolean isNumeric() {
    return "fciub".indexOf(kind) >= 0;
  }

  Field numberField() {
    return kind == 'c' ? Field.COMPLEX : Field.REAL;
  }

  /** The type of doubles in this field. */
  static String doubles(Field field) {
    return field == Field.REAL ? "<f8" : "<c16";
  }

  boolean isText() {
    return (kind == 'U' || kind == 'S') && size > 0;
  }

  int itemBytes() {
    return kind == 'U' ? 4 * size : size;
  }

  /** The type of its numbers, or of their parts; refuses an array of anything else. */
  NumberType type() {
    return switch (kind + Integer.toString(size)) {
      case "b1", "u1" -> NumberType.UINT8;
      case "u2" -> NumberType.UINT16;
      case "u4" -> NumberType.UINT32;
      case "u8" -> NumberType.UINT64;
      case "i1" -> NumberType.INT8;
      case "i2" -> NumberType.INT16;
      case "i4" -> NumberType.INT32;
      case "i8" -> NumberType.INT64;
      case "f2" -> NumberType.FLOAT16;
      case "f4", "c8" -> NumberType.FLOAT32;
      case "f8", "c16" -> NumberType.FLOAT64;
      case "f16", "c32" -> NumberType.FLOAT128;
      default ->
          throw switch (kind) {
            case 'O' ->
                refuse(
                    "it holds pickled Python objects, which are never loaded; save"
                        + " array.astype(float), array.astype(str) for labels, or a sparse matrix"
                        + " with scipy.sparse.save_npz");
            case 'V' ->
                refuse(
                    "it holds a structured array; save"
                        + " numpy.lib.recfunctions.structured_to_unstructured(array)");
            case 'U', 'S' -> refuse("it holds text, not numbers; save array.astype(float)");
            default ->
                refuse("its type %c%d is not a number's; save array.astype(float)", kind, size);
          };
    };
  }
}
