package org.stiefel.matrix;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.kernel.Dense;

/**
 * An immutable array of doubles with any number of axes, such as a table of two-electron integrals.
 * In a formula it is a vector, a matrix or a stack; or plain data for a {@linkplain
 * org.stiefel.spi.Parameter#array parameter}. Indices count from 0.
 *
 * <p>An array that is read from a file may be {@linkplain #isComplex complex}. Its entries are then
 * had through {@link #real} and {@link #imaginary}, and any other access is refused.
 */
public final class NdArray {
  /** The entries, with the first axis down the rows and the others, last fastest, along them. */
  final Operand flat;

  /** Whether the last index counts the matrices of a stack, as in MATLAB, and not the first. */
  final boolean stackedLast;

  private final int[] shape;

  /** A sparse matrix or an operator is expanded only when an entry is wanted. */
  private volatile @Nullable Matrix expanded;

  private NdArray(int[] shape, Operand flat) {
    this(shape, flat, false);
  }

  NdArray(int[] shape, Operand flat, boolean stackedLast) {
    this.stackedLast = stackedLast;
    this.shape = shape;
    this.flat = flat;
  }

  /**
   * A copy of these entries, listed with the last index varying fastest. An empty shape makes one
   * number.
   */
  public static NdArray ofRowMajor(int[] shape, double... entries) {
    int[] lengths = shape.clone();
    int rows = lengths.length == 0 ? 1 : lengths[0];
    double columns = Arrays.stream(lengths).skip(1).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (Arrays.stream(lengths).anyMatch(length -> length < 0)
        || columns > Integer.MAX_VALUE
        || rows * columns != entries.length) {
      throw new InvalidInputException(
          entries.length
              + " entries do not make an array of the shape "
              + Arrays.toString(lengths));
    }
    return new NdArray(lengths, new Matrix(new Dense(rows, (int) columns, entries.clone())));
  }

  /** A matrix as an array with two axes. */
  public static NdArray of(Operand matrix) {
    return new NdArray(new int[] {matrix.rows(), matrix.columns()}, matrix);
  }

  /** The number of axes. */
  public int rank() {
    return shape.length;
  }

  /** A copy of the lengths of the axes. */
  public int[] shape() {
    return shape.clone();
  }

  /** Whether its entries are complex. */
  public boolean isComplex() {
    return flat.isComplex();
  }

  /** The real part. */
  public NdArray real() {
    return isComplex() ? new NdArray(shape, flat.toComplex().real(), stackedLast) : this;
  }

  /** The imaginary part. */
  public NdArray imaginary() {
    return new NdArray(shape, flat.toComplex().imaginary(), stackedLast);
  }

  /** One entry, by an index for each axis. For a loop over all, {@link #toRowMajor} is faster. */
  public double get(int... index) {
    if (index.length != shape.length) {
      throw new IndexOutOfBoundsException(
          index.length + " indices for an array of the shape " + Arrays.toString(shape));
    }
    int column = 0;
    for (int axis = 1; axis < shape.length; axis++) {
      column = column * shape[axis] + Objects.checkIndex(index[axis], shape[axis]);
    }
    return entries().get(shape.length == 0 ? 0 : index[0], column);
  }

  /** A copy of the entries, with the last index varying fastest. */
  public double[] toRowMajor() {
    return entries().toRowMajor();
  }

  /** The same array under a name, which messages and reports then use. */
  public NdArray named(String name) {
    return new NdArray(shape, flat.named(name), stackedLast);
  }

  private Matrix entries() {
    Matrix entries = expanded;
    if (entries == null) {
      entries = flat.toDense();
      expanded = entries;
    }
    return entries;
  }

  /** Arrays are equal if their shapes and the bits of their entries are. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof NdArray that
        && Arrays.equals(shape, that.shape)
        && value().equals(that.value());
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(shape) + value().hashCode();
  }

  private Operand value() {
    return isComplex() ? flat.toComplex() : entries();
  }

  /** The shape. */
  @Override
  public String toString() {
    return "an array of the shape " + Arrays.toString(shape);
  }
}
