package org.stiefel;

import java.util.Objects;
import org.stiefel.internal.Notation;
import org.stiefel.internal.Notation.Operator;
import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.Operand;
import org.stiefel.spi.MatrixFunction;

/**
 * A matrix, a vector or a number that may depend on the unknowns, built as a matrix formula is
 * written. It is immutable. Shapes are checked when the problem is solved or explained.
 *
 * <pre>{@code
 * MatrixExpression p = MatrixExpression.unknown();
 * Objective entropy = p.transpose().times(a).times(p).logdet();
 * Objective quartimax = MatrixExpression.of(x).times(p).power(4).sum();
 * }</pre>
 */
public final class MatrixExpression {
  private final Objective node;

  private MatrixExpression(Objective node) {
    this.node = node;
  }

  /** P, the one unknown of a problem. Atoms act on it too. */
  public static MatrixExpression unknown() {
    return unknown(Notation.UNKNOWN);
  }

  /**
   * The unknown of this name. Its rows follow from the objective, and so do its columns unless
   * {@link Problem#columns(int)} sets them.
   */
  public static MatrixExpression unknown(String name) {
    return new MatrixExpression(new Notation.Variable(Objects.requireNonNull(name, "name"), 0));
  }

  /** The unknown of this name, with so many orthonormal columns. */
  public static MatrixExpression unknown(String name, int columns) {
    if (columns < 1) {
      throw new InvalidInputException(name + " has " + columns + " columns, but needs at least 1");
    }
    return new MatrixExpression(
        new Notation.Variable(Objects.requireNonNull(name, "name"), columns));
  }

  /** A given matrix. */
  public static MatrixExpression of(Operand matrix) {
    return new MatrixExpression(new Notation.Given(Objects.requireNonNull(matrix, "matrix")));
  }

  /** The value of an objective: a number, or a vector. */
  public static MatrixExpression of(Objective objective) {
    return new MatrixExpression(Objects.requireNonNull(objective, "objective"));
  }

  /** A given vector, which is a column unless only a row fits. The entries are copied. */
  public static MatrixExpression vector(double... entries) {
    return new MatrixExpression(
        new Notation.GivenArray(NdArray.ofRowMajor(new int[] {entries.length}, entries)));
  }

  /** The matrix product, this @ right. */
  public MatrixExpression times(MatrixExpression right) {
    return of(Operator.PRODUCT.of(node, right.node));
  }

  /** The matrix product with a given matrix. */
  public MatrixExpression times(Operand right) {
    return times(of(right));
  }

  /** Returns factor · this. */
  public MatrixExpression times(double factor) {
    return of(node.times(factor));
  }

  /** Returns thisᵀ, which conjugates nothing. */
  public MatrixExpression transpose() {
    return of(Operator.TRANSPOSE.of(node));
  }

  /** Returns thisᴴ, the conjugate transpose. */
  public MatrixExpression adjoint() {
    return of(Operator.ADJOINT.of(node));
  }

  /** The conjugate of each entry. */
  public MatrixExpression conjugate() {
    return of(Operator.CONJ.of(node));
  }

  /** The real part of each entry. */
  public MatrixExpression real() {
    return of(Operator.REAL.of(node));
  }

  /** The imaginary part of each entry. */
  public MatrixExpression imaginary() {
    return of(Operator.IMAG.of(node));
  }

  /** Returns this + other, for equal shapes or a number. */
  public MatrixExpression plus(MatrixExpression other) {
    return of(node.plus(other.node));
  }

  /** Adds a number to each entry. */
  public MatrixExpression plus(double number) {
    return of(node.plus(number));
  }

  /** Returns this − other, for equal shapes or a number. */
  public MatrixExpression minus(MatrixExpression other) {
    return of(node.minus(other.node));
  }

  /** Subtracts a given matrix. */
  public MatrixExpression minus(Operand other) {
    return minus(of(other));
  }

  /** The product entry by entry, this .* other, for equal shapes or a number. */
  public MatrixExpression timesEntries(MatrixExpression other) {
    return of(Operator.TIMES.of(node, other.node));
  }

  /** The quotient entry by entry, this ./ other, for equal shapes or a number. */
  public MatrixExpression dividedByEntries(MatrixExpression other) {
    return of(Operator.DIVIDE.of(node, other.node));
  }

  /** Each entry to a power. */
  public MatrixExpression power(double exponent) {
    return of(Operator.POWER.of(node, Objective.constant(exponent)));
  }

  /** Applies the registered composer of this name, such as {@code tanh}, to each entry. */
  public MatrixExpression map(String composer) {
    return of(Objective.call(composer, node));
  }

  /** Applies the registered matrix function of this name, such as {@code inv}. */
  public MatrixExpression apply(String function) {
    return of(new Notation.Applied(Objects.requireNonNull(function, "function"), null, node));
  }

  /** Applies a matrix function that need not be registered. */
  public MatrixExpression apply(MatrixFunction function) {
    return of(new Notation.Applied(function.name(), function, node));
  }

  /** The diagonal of a square matrix, as a vector; or the diagonal matrix of a vector. */
  public MatrixExpression diag() {
    return of(Operator.DIAG.of(node));
  }

  /** The vector of the sums of the rows. */
  public MatrixExpression rowSums() {
    return of(Operator.ROWSUM.of(node));
  }

  /** The vector of the sums of the columns. */
  public MatrixExpression columnSums() {
    return of(Operator.COLSUM.of(node));
  }

  /** The sum of the diagonal of a square matrix. */
  public Objective trace() {
    return Operator.TRACE.of(node);
  }

  /** The logarithm of the determinant, which is defined where that is positive. */
  public Objective logdet() {
    return apply("logdet").node;
  }

  /** The sum of all entries. */
  public Objective sum() {
    return Operator.SUM.of(node);
  }

  /** The sum of the squared absolute values of all entries. */
  public Objective sumOfSquares() {
    return Operator.SUMSQ.of(node);
  }

  /** The root of {@link #sumOfSquares}. */
  public Objective norm() {
    return Operator.NORM.of(node);
  }

  /** The absolute value of each entry. */
  public MatrixExpression abs() {
    return of(Operator.ABS.of(node));
  }

  /** The sum of the absolute values of all entries. */
  public Objective l1() {
    return Operator.L1.of(node);
  }

  /** The sum of the Euclidean lengths of the rows. */
  public Objective l21() {
    return Operator.L21.of(node);
  }

  /** The least entry. */
  public Objective min() {
    return Operator.MIN.of(node);
  }

  /** The greatest entry. */
  public Objective max() {
    return Operator.MAX.of(node);
  }

  /** This expression where an objective is needed: it must be a number, or a composer's vector. */
  public Objective toObjective() {
    return node;
  }
}
