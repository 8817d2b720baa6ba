package org.stiefel.engine.input;

import java.util.Optional;
import org.stiefel.engine.linear.Basis;
import org.stiefel.engine.linear.Buffers;
import org.stiefel.engine.linear.RowMap;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.matrix.Operand;

/**
 * One distinct matrix that atoms draw on. An atom sees only its <em>core</em>, such as PᵀAP. The
 * input makes that from P and its <em>image</em>, such as AP, which is kept with P; and it pulls a
 * derivative with respect to the core back to a gradient.
 */
public sealed interface Input permits OperatorInput, BlockInput, RowMapInput, Within {
  String name();

  /** The matrix, if it is a symmetric operator. */
  default Optional<Symmetric> operator() {
    return Optional.empty();
  }

  /** The matrix, if it is a block. */
  default Optional<Dense> block() {
    return Optional.empty();
  }

  /** The matrix, if it is a row map. */
  default Optional<RowMap> rowMap() {
    return Optional.empty();
  }

  /** The first row of P that it acts on. */
  default int top() {
    return 0;
  }

  /** The columns of P that it acts on, when P has k. */
  default int width(int k) {
    return k;
  }

  /** The cost of its products with one column in a gradient, in dense multiply-adds. */
  double cost();

  /** The number of rows of the image; 0 if X serves as its own image. */
  int imageRows();

  /** Writes the image of X, unless X is its own. */
  void multiply(Dense x, Dense image);

  /** The core at X. */
  Dense core(Dense x, Dense image);

  /** The rate at which the core changes as X moves along V. */
  default Dense coreRate(Dense x, Dense image, Dense v, Dense imageOfV) {
    return core(v, imageOfV);
  }

  /** The core at some columns of X, from that at all. */
  Dense coreOn(Dense core, int[] columns);

  /** Whether the core is XᵀY for the Y that it pulls back to, so that XᵀG is core · factor. */
  default boolean hasSmallCore() {
    return true;
  }

  /** The number of rows of a {@link Slope#factor}, when P has k columns. */
  int factorRows(int k);

  /** Adds weight times the derivative that {@code who} gave for the core at some columns. */
  void addDerivative(String who, double weight, Operand derivative, int[] columns, Dense factor);

  /** out = keep · out + the gradient at X that belongs to a slope that is not zero. */
  void pullBack(Slope slope, Dense x, Dense image, double keep, Dense out, Buffers work);

  /** The part of a slope whose gradient is linear in X. */
  Slope linearPart(Slope slope);

  /** The same input in the coordinates Z of P = WZ. */
  Input in(Basis basis);

  /**
   * The same input in a basis that changes from step to step.
   *
   * @param capacity the most columns of that basis
   * @param followsSizes whether rounding must be followed column by column
   */
  Projection projection(int capacity, boolean followsSizes, Field field);

  /** Adds the diagonal of the Hessian of the linear part, for the columns of P · rotation. */
  default void addCurvature(Slope slope, Dense rotation, Dense out) {}

  /** Adds the size of the terms of that Hessian at each entry of P · rotation. */
  default void addStiffness(Slope slope, Dense rotation, Dense out) {}

  /**
   * The size of the terms that are added up in the gradient, where they may exceed it.
   *
   * @param unit whether the columns of X have the Euclidean length 1
   */
  default double sizeOfTerms(Slope slope, Dense x, boolean unit) {
    return 0;
  }

  /** Adds that size entry by entry to {@code terms}, and returns the same for the core. */
  Dense addSizesOfTerms(Slope slope, Dense x, Dense core, Dense terms);

  /** The rounding in the value of atoms whose derivative is a small residual of large terms. */
  default double residualNoise(Slope slope, Dense x, Dense image) {
    return 0;
  }
}
