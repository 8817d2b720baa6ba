package org.stiefel.formats.matlab;

import static org.stiefel.formats.io.Failures.damaged;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.stiefel.formats.binary.NumberInput;
import org.stiefel.formats.binary.NumberType;

/**
 * A tagged run of bytes, of which MAT-files are made. Its content must be read, and then {@link
 * #finish} called, before the next element is.
 */
record Element(int code, long bytes, InputStream content, ByteOrder order, int padding) {
  static final int INT8 = 1;
  static final int INT32 = 5;
  static final int UINT32 = 6;
  static final int DOUBLE = 9;
  static final int MATRIX = 14;
  static final int COMPRESSED = 15;
  static final int TAG_BYTES = 8;

  private static final int UINT8 = 2;
  private static final int UINT16 = 4;
  private static final int UTF8 = 16;
  private static final int UTF16 = 17;
  private static final int UTF32 = 18;

  /** Room for the names of 250,000 fields of a struct. */
  private static final int LONGEST_FIELD = 1 << 24;

  /** Reads the next tag. */
  static Element read(InputStream in, ByteOrder order) throws IOException {
    byte[] raw = NumberInput.bytes(in, TAG_BYTES);
    ByteBuffer tag = ByteBuffer.wrap(raw).order(order);
    int first = tag.getInt();
    int packed = first >>> 16;
    if (packed > 0) { // up to four bytes are kept in the tag itself
      InputStream content = new ByteArrayInputStream(raw, 4, packed);
      return new Element(first & 0xffff, packed, content, order, 0);
    }
    long bytes = Integer.toUnsignedLong(tag.getInt());
    return new Element(first, bytes, in, order, first == COMPRESSED ? 0 : padding(bytes));
  }

  /** The bytes that bring content of this size to a multiple of eight. */
  static int padding(long bytes) {
    return (int) (-bytes & 7);
  }

  /** The bytes between the tag and the next element; none if the tag itself holds the content. */
  long bytesAfterTag() {
    return content instanceof ByteArrayInputStream ? 0 : bytes + padding;
  }

  void requireVariable() {
    if (code != MATRIX) {
      throw damaged("an element of type " + code + " stands where a variable belongs");
    }
  }

  /** Encoded text as the numbers that it is made of. */
  Element asCodeUnits() {
    int unit =
        switch (code) {
          case UTF8 -> UINT8;
          case UTF16 -> UINT16;
          case UTF32 -> UINT32;
          default -> code;
        };
    return new Element(unit, bytes, content, order, padding);
  }

  NumberType type() {
    return switch (code) {
      case INT8 -> NumberType.INT8;
      case UINT8 -> NumberType.UINT8;
      case 3 -> NumberType.INT16;
      case UINT16 -> NumberType.UINT16;
      case INT32 -> NumberType.INT32;
      case UINT32 -> NumberType.UINT32;
      case 7 -> NumberType.FLOAT32;
      case DOUBLE -> NumberType.FLOAT64;
      case 12 -> NumberType.INT64;
      case 13 -> NumberType.UINT64;
      default -> throw damaged("an element of type " + code + " stands where numbers belong");
    };
  }

  long count() {
    return bytes / type().bytes();
  }

  NumberInput numbers() {
    return new NumberInput(content, type(), order);
  }

  /** All the content of a short element, such as a name. */
  ByteBuffer field() throws IOException {
    if (bytes > LONGEST_FIELD) {
      throw damaged("a variable's header is " + bytes + " bytes long");
    }
    ByteBuffer field = ByteBuffer.wrap(NumberInput.bytes(content, (int) bytes)).order(order);
    finish();
    return field;
  }

  /** All the content, as indices. */
  int[] indices() throws IOException {
    int[] indices = numbers().indices(count());
    finish();
    return indices;
  }

  void finish() throws IOException {
    content.skipNBytes(padding);
  }
}
