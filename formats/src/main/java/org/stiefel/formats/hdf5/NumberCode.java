package org.stiefel.formats.hdf5;

import io.jhdf.object.datatype.BitField;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.stiefel.formats.binary.NumberType;

/** How a dataset stores each number. */
record NumberCode(NumberType type, ByteOrder order) {
  /** By the bits of the mantissa, which tell them from others of the same size. */
  private static final Map<Integer, NumberType> FLOATS =
      Map.of(
          10, NumberType.FLOAT16,
          23, NumberType.FLOAT32,
          52, NumberType.FLOAT64,
          64, NumberType.FLOAT128);

  /** The code of a real type. h5py stores truth as an enumeration, and PyTables as bits. */
  static Optional<NumberCode> of(DataType type) {
    if (type instanceof EnumDataType enumeration) {
      return of(enumeration.getBaseType());
    }
    if (type instanceof BitField bits && bits.getSize() == 1) {
      return Optional.of(new NumberCode(NumberType.UINT8, bits.getByteOrder()));
    }
    if (type instanceof FixedPoint whole && whole.getBitPrecision() == Byte.SIZE * type.getSize()) {
      String name = (whole.isSigned() ? "INT" : "UINT") + whole.getBitPrecision();
      return Arrays.stream(NumberType.values())
          .filter(known -> known.name().equals(name))
          .findFirst()
          .map(known -> new NumberCode(known, whole.getByteOrder()));
    }
    if (type instanceof FloatingPoint real) {
      return Optional.ofNullable(FLOATS.get((int) real.getMantissaSize()))
          .filter(known -> known.bytes() == type.getSize())
          .map(known -> new NumberCode(known, real.getByteOrder()));
    }
    return Optional.empty();
  }

  /** The first {@code count} numbers in these bytes. */
  double[] decode(byte[] bytes, int count) {
    double[] numbers = new double[count];
    type.decode(bytes, order, numbers, 0, count);
    return numbers;
  }
}
