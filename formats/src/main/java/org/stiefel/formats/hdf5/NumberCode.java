package org.stiefel.formats.hdf5;

import io.jhdf.object.datatype.BitField;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.CompoundDataType.CompoundDataMember;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.stiefel.formats.binary.NumberType;
import org.stiefel.kernel.Field;

/** How a dataset stores each number. */
record NumberCode(NumberType type, ByteOrder order, Field field) {
  /** The names that h5py, MATLAB and R give the parts of a complex number. */
  private static final Set<List<String>> COMPLEX_PARTS =
      Set.of(List.of("r", "i"), List.of("real", "imag"), List.of("Real", "Imaginary"));

  /** By the bits of the mantissa, which tell them from others of the same size. */
  private static final Map<Integer, NumberType> FLOATS =
      Map.of(
          10, NumberType.FLOAT16,
          23, NumberType.FLOAT32,
          52, NumberType.FLOAT64,
          64, NumberType.FLOAT128);

  private NumberCode(NumberType type, ByteOrder order) {
    this(type, order, Field.REAL);
  }

  /** The code of a numeric type. h5py stores truth as an enumeration, and PyTables as bits. */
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
    return type instanceof CompoundDataType compound ? ofComplex(compound) : Optional.empty();
  }

  /** Two real numbers of one type without a gap, the real part first. */
  private static Optional<NumberCode> ofComplex(CompoundDataType type) {
    List<CompoundDataMember> members = type.getMembers();
    if (!COMPLEX_PARTS.contains(members.stream().map(CompoundDataMember::getName).toList())) {
      return Optional.empty();
    }
    Optional<NumberCode> imaginary = of(members.get(1).getDataType());
    return of(members.get(0).getDataType())
        .filter(real -> real.field == Field.REAL && imaginary.equals(Optional.of(real)))
        .filter(
            real ->
                members.get(1).getOffset() == real.bytes() && type.getSize() == 2 * real.bytes())
        .map(real -> new NumberCode(real.type, real.order, Field.COMPLEX));
  }

  /** The size of one number. */
  int bytes() {
    return field.parts() * type.bytes();
  }

  /** The parts of the first {@code count} numbers in these bytes. */
  double[] decode(byte[] bytes, int count) {
    double[] numbers = new double[field.parts() * count];
    type.decode(bytes, order, numbers, 0, numbers.length);
    return numbers;
  }
}
