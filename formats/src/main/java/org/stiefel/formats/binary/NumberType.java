package org.stiefel.formats.binary;

import static org.stiefel.formats.io.Failures.refuse;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A machine's way to store a real number. */
public enum NumberType {
  INT8(1),
  UINT8(1),
  INT16(2),
  UINT16(2),
  INT32(4),
  UINT32(4),
  INT64(8),
  UINT64(8),
  FLOAT16(2),
  FLOAT32(4),
  FLOAT64(8),
  /** The 80 bits of an x86 long double, padded. */
  FLOAT128(16);

  private static final int LONG_DOUBLE_BIAS = 16383;

  private final int bytes;

  NumberType(int bytes) {
    this.bytes = bytes;
  }

  /** The size of one number. */
  public int bytes() {
    return bytes;
  }

  /** Whether it holds whole numbers only. */
  public boolean isInteger() {
    return compareTo(FLOAT16) < 0;
  }

  /** Decodes the first {@code count} numbers of these bytes. The common types have tight loops. */
  public void decode(byte[] raw, ByteOrder order, double[] out, int at, int count) {
    ByteBuffer in = ByteBuffer.wrap(raw).order(order);
    switch (this) {
      case FLOAT64 -> in.asDoubleBuffer().get(out, at, count);
      case UINT8 -> {
        for (int i = 0; i < count; i++) {
          out[at + i] = raw[i] & 0xff;
        }
      }
      case FLOAT32 -> {
        for (int i = 0; i < count; i++) {
          out[at + i] = in.getFloat(4 * i);
        }
      }
      default -> {
        for (int i = 0; i < count; i++) {
          out[at + i] = get(in, bytes * i);
        }
      }
    }
  }

  private double get(ByteBuffer in, int at) {
    return switch (this) {
      case INT8 -> in.get(at);
      case UINT8 -> Byte.toUnsignedInt(in.get(at));
      case INT16 -> in.getShort(at);
      case UINT16 -> in.getChar(at);
      case INT32 -> in.getInt(at);
      case UINT32 -> (double) Integer.toUnsignedLong(in.getInt(at));
      case INT64 -> (double) in.getLong(at);
      case UINT64 -> unsigned(in.getLong(at));
      case FLOAT16 -> half(in.getShort(at));
      case FLOAT32 -> in.getFloat(at);
      case FLOAT64 -> in.getDouble(at);
      case FLOAT128 -> longDouble(in, at);
    };
  }

  /** Halving keeps the lowest bit as a sticky one, so the result is rounded once. */
  private static double unsigned(long bits) {
    return bits >= 0 ? (double) bits : 2 * (double) ((bits >>> 1) | (bits & 1));
  }

  private static double half(short bits) {
    int exponent = (bits >> 10) & 0x1f;
    int fraction = bits & 0x3ff;
    double magnitude =
        switch (exponent) {
          case 0 -> Math.scalb((double) fraction, -24);
          case 0x1f -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb((double) (fraction | 0x400), exponent - 25);
        };
    return bits < 0 ? -magnitude : magnitude;
  }

  private static double longDouble(ByteBuffer in, int at) {
    boolean little = in.order().equals(ByteOrder.LITTLE_ENDIAN);
    long significand = in.getLong(little ? at : at + 8);
    long upper = in.getLong(little ? at + 8 : at);
    int exponent = (int) upper & 0x7fff;
    // Other processors keep IEEE quadruples under the same name. Those have no explicit leading
    // bit, and their exponent is where this type has padding.
    int quadrupleExponent = (int) (upper >>> 48) & 0x7fff;
    if (exponent == 0 ? Math.abs(quadrupleExponent - LONG_DOUBLE_BIAS) < 1024 : significand >= 0) {
      throw refuse("its long doubles are not those of x86; save array.astype(float)");
    }
    double magnitude =
        exponent == 0x7fff && significand << 1 != 0
            ? Double.NaN
            : Math.scalb(unsigned(significand), exponent - LONG_DOUBLE_BIAS - 63);
    return (short) upper < 0 ? -magnitude : magnitude;
  }
}
