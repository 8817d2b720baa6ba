package org.stiefel;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.stiefel.internal.Node;
import org.stiefel.internal.Notation;
import org.stiefel.internal.UserAtom;
import org.stiefel.internal.UserComposer;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.spi.Composition;
import org.stiefel.spi.FormulaFunction;

/**
 * A function of P: atoms joined by arithmetic and composers. A parsed formula is the same tree.
 *
 * <p>{@code quad(a).plus(lin(d).power(2))} is tr(PᵀAP) + tr(PᵀD)². A vector-valued expression, such
 * as {@code density()}, takes arithmetic and one-argument composers entry by entry. Names, shapes
 * and symmetry are checked when the problem is solved or explained.
 */
public sealed interface Objective permits Node {
  /** A number. */
  static Objective constant(double value) {
    if (!Double.isFinite(value)) {
      throw new InvalidInputException("a constant of the objective is " + value + ", not finite");
    }
    return new Node.Constant(value);
  }

  /**
   * A call of the registered atom or composer of this name, such as {@code call("logsumexp", x,
   * y)}. An argument is an objective, a {@link MatrixExpression}, a number, an {@link
   * org.stiefel.matrix.Operand}, an {@link org.stiefel.matrix.NdArray}, a {@code double[][]} or an
   * ojAlgo matrix.
   */
  static Objective call(String name, Object... arguments) {
    return Node.Call.of(name, null, arguments);
  }

  /** A call of an atom or a composer that need not be registered. */
  static Objective call(FormulaFunction function, Object... arguments) {
    return Node.Call.of(function.name(), function, arguments);
  }

  /**
   * Your own φ applied to objectives. The guarantee rests on the properties that φ declares.
   *
   * @param name what to call φ in reports
   */
  static Objective compose(String name, Composition phi, Objective... arguments) {
    return call(new UserComposer(name, phi), (Object[]) arguments);
  }

  /**
   * Your own function of P. It has no guarantee, and is solved with the generic H(P). The problem
   * needs {@link Problem#rows} unless another input has a size.
   *
   * @param name what to call it in reports and errors
   * @param gradient the Euclidean gradient, an n×k matrix
   */
  static Objective of(String name, ToDoubleFunction<Matrix> value, UnaryOperator<Matrix> gradient) {
    return call(UserAtom.ofReal(name, value, gradient));
  }

  /**
   * The same for a real function of a complex P, whose gradient is the G with df = Re tr(Gᴴ dP).
   * That is twice the derivative with respect to the conjugate of P. It makes a problem complex.
   */
  static Objective ofComplex(
      String name, ToDoubleFunction<ComplexMatrix> value, UnaryOperator<ComplexMatrix> gradient) {
    return call(new UserAtom(name, value, gradient, true));
  }

  /** The least of some numbers; or of two matrices or vectors, entry by entry. */
  static Objective min(Objective... terms) {
    return extreme(Notation.Operator.MIN, terms);
  }

  /** The greatest of some numbers; or of two matrices or vectors, entry by entry. */
  static Objective max(Objective... terms) {
    return extreme(Notation.Operator.MAX, terms);
  }

  private static Objective extreme(Notation.Operator which, Objective... terms) {
    if (terms.length == 0) {
      throw new InvalidInputException(which + " needs at least one term");
    }
    return which.of(terms);
  }

  /** Returns this + other. */
  default Objective plus(Objective other) {
    return Node.Sum.of(this, 1, other);
  }

  /** Returns this + number. */
  default Objective plus(double number) {
    return plus(constant(number));
  }

  /** Returns this − other. */
  default Objective minus(Objective other) {
    return Node.Sum.of(this, -1, other);
  }

  /** Returns this · other. */
  default Objective times(Objective other) {
    return new Node.Product(this, other);
  }

  /** Returns factor · this. */
  default Objective times(double factor) {
    return constant(factor).times(this);
  }

  /** Returns this / other. */
  default Objective dividedBy(Objective other) {
    return times(other.power(-1));
  }

  /** Returns this to a power. */
  default Objective power(double exponent) {
    return new Node.Power(this, constant(exponent));
  }

  /**
   * Restricts an atom to the columns {@code first} to {@code last} of P, counted from 1 and both
   * included, as {@code cols=first:last} does in a formula.
   */
  default Objective onColumns(int first, int last) {
    return with("cols", Node.Columns.range(first, last));
  }

  /** Restricts an atom to the listed columns of P, counted from 1, as {@code cols=[1,3]} does. */
  default Objective onColumns(List<Integer> columns) {
    return with("cols", new Node.Columns(columns));
  }

  /** Gives an atom or composer a named argument, as {@code m=2} does in a formula. */
  default Objective with(String parameter, Object value) {
    if (this instanceof Node.Call call) {
      return call.named(parameter, value);
    }
    throw new InvalidInputException(
        parameter + "= belongs in the call of an atom or composer, not on " + this);
  }
}
