package org.stiefel.engine.notation;

import java.util.List;
import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.composers.Power;
import org.stiefel.engine.kinks.Extreme;
import org.stiefel.engine.kinks.Norms;
import org.stiefel.engine.notation.Expression.Operation;
import org.stiefel.internal.Notation.Operator;
import org.stiefel.matrix.ComplexMatrix;

/** Applies the operators of matrix notation, and refuses operands whose shapes do not fit. */
final class Algebra {
  private final Expression minusI =
      new Expression.Known("(-1j)", ComplexMatrix.ofRowMajor(1, 1, 0, -1), false);
  private final Dimensions dimensions;
  private final Constants constants;

  Algebra(Dimensions dimensions, Constants constants) {
    this.dimensions = dimensions;
    this.constants = constants;
  }

  /** As in "A is 3×4". */
  String describe(Expression x) {
    return Constants.brief(x.toString()) + " is " + dimensions.resolve(x.shape);
  }

  private InvalidInputException misfit(String rule, Expression a, Expression b) {
    return new InvalidInputException(rule + ", but " + describe(a) + " and " + describe(b));
  }

  Expression apply(Operator operator, List<Expression> operands) {
    Expression a = operands.get(0);
    Expression b = operands.get(operands.size() - 1);
    return switch (operator) {
      case PRODUCT -> product(a, b);
      case TRANSPOSE -> a.turned();
      case ADJOINT -> a.transposed();
      case TIMES -> times(a, b);
      case DIVIDE -> divide(a, b);
      case POWER -> power(a, b);
      case STAR -> times(unambiguous(a, b, "A @ B for the matrix product, or A .* B"), b);
      case SLASH -> divide(unambiguous(a, b, "A @ inv(B) for the inverse, or A ./ B"), b);
      case CARET -> power(unambiguous(a, a, "A @ A for the matrix product, or A .^ 2"), b);
      case TRACE -> square("trace", a).shape.isNumber() ? a : Operation.TRACE.of(a);
      case DIAG -> diag(a);
      case SUM -> total(a);
      case SUMSQ -> total(a.squaredModulus());
      case NORM -> total(a.squaredModulus()).power(0.5);
      case ROWSUM -> Operation.ROW_SUMS.of(a);
      case COLSUM -> Operation.COLUMN_SUMS.of(a);
      case REAL -> a.realPart();
      case IMAG -> a.complex ? times(minusI, a).realPart() : a.times(0);
      case CONJ -> a.conjugated();
      case ABS -> modulus(a);
      case L1 -> total(modulus(a));
      case L21 -> total(new Kinked(Norms.ROWS, List.of(a)));
      case MIN -> extreme(Extreme.MIN, operands);
      case MAX -> extreme(Extreme.MAX, operands);
    };
  }

  /** Of the entries of one operand, of several numbers, or of two operands entry by entry. */
  private Expression extreme(Extreme which, List<Expression> operands) {
    Expression a = operands.get(0);
    if (operands.size() == 1) {
      return a.shape.isNumber() && a.compilable ? a : new Kinked(which, operands);
    }
    if (operands.stream().allMatch(constants::isRealNumber)) {
      double[] numbers = operands.stream().mapToDouble(constants::number).sorted().toArray();
      return new Expression.Known(numbers[which == Extreme.MIN ? 0 : numbers.length - 1]);
    }
    Expression wide = operands.stream().filter(x -> !x.shape.isNumber()).findFirst().orElse(null);
    if (wide == null) {
      return new Kinked(which, operands);
    }
    Expression b = like(a, operands.get(1));
    if (operands.size() > 2 || a.complex || b.complex) {
      throw new InvalidInputException(
          "%s takes the entries of one matrix, any count of numbers, or two real matrices entry by entry, but %s"
              .formatted(which.word(), describe(wide)));
    }
    // Beside 0 the kink is that of the other operand itself, whose zeros can then be exact.
    boolean besideZero =
        operands.stream().anyMatch(x -> constants.isRealNumber(x) && constants.number(x) == 0);
    Expression distance =
        modulus(besideZero ? wide : new Expression.Combination(List.of(a, b), List.of(1.0, -1.0)));
    return new Expression.Combination(
        List.of(a, b, distance), List.of(0.5, 0.5, 0.5 * which.orientation()));
  }

  /** |X|, entry by entry. */
  Expression modulus(Expression x) {
    return new Expression.Entrywise(
        "abs", Composers.ABS, y -> Objective.call(new Composers.Abs(), y), x, true);
  }

  /** Returns a, unless NumPy and MATLAB would read an operator between a and b differently. */
  private Expression unambiguous(Expression a, Expression b, String spellings) {
    boolean vectors =
        a.shape.isVector()
            && b.shape.isVector()
            && (a.shape.loose() || b.shape.loose() || a.shape.equals(b.shape));
    if (a.shape.isNumber() || b.shape.isNumber() || vectors) {
      return a;
    }
    throw new InvalidInputException(
        describe(a)
            + ", and NumPy and MATLAB read this operator differently for matrices; write "
            + spellings
            + " for each entry");
  }

  /** Returns x, if it is a square matrix. */
  Expression square(String function, Expression x) {
    if (!dimensions.unify(x.shape.rows(), x.shape.columns())) {
      throw new InvalidInputException(function + " needs a square matrix, but " + describe(x));
    }
    return x;
  }

  private Expression diag(Expression x) {
    if (x.shape.isVector()) {
      return x.shape.isNumber() ? x : Operation.EMBED.of(x.shape.columns() == 1 ? x : x.turned());
    }
    return Operation.DIAGONAL.of(square("diag", x));
  }

  /** A plugin's atom counts as a number here, but may turn out to be a vector. */
  private static Expression total(Expression x) {
    return x.shape.isNumber() && x.compilable ? x : Operation.TOTAL.of(x);
  }

  private Expression product(Expression left, Expression right) {
    boolean turnsLeft = left.shape.loose() && left.shape.columns() == 1 && right.shape.rows() != 1;
    Expression a = turnsLeft ? left.turned() : left;
    boolean turnsRight = right.shape.loose() && right.shape.rows() == 1 && a.shape.columns() != 1;
    Expression b = turnsRight ? right.turned() : right;
    if (!dimensions.unify(a.shape.columns(), b.shape.rows())) {
      throw misfit(
          a.shape.isNumber() || b.shape.isNumber()
              ? "@ joins matrices, and * takes a number"
              : "@ needs as many columns on its left as rows on its right",
          left,
          right);
    }
    return a.times(b);
  }

  /** Returns x in the shape of {@code model}; a number fits any. */
  Expression like(Expression model, Expression x) {
    Shape a = model.shape;
    if (a.isNumber() || x.shape.isNumber()) {
      return x;
    }
    boolean turns =
        (a.loose() || x.shape.loose())
            && a.isVector()
            && x.shape.isVector()
            && (a.rows() == 1) != (x.shape.rows() == 1);
    Expression b = turns ? x.turned() : x;
    if (!dimensions.unify(a.rows(), b.shape.rows())
        || !dimensions.unify(a.columns(), b.shape.columns())) {
      throw misfit(
          a.isVector() == x.shape.isVector()
              ? "the shapes must be equal"
              : "the shapes must be equal (diag(v) @ X scales the rows of X)",
          model,
          x);
    }
    return b;
  }

  private Expression times(Expression a, Expression b) {
    if (constants.isRealNumber(a)) {
      return b.times(constants.number(a));
    }
    if (constants.isRealNumber(b)) {
      return a.times(constants.number(b));
    }
    if (a.conjugated().toString().equals(b.toString())) {
      return (a.is(Operation.CONJUGATE) ? b : a).squaredModulus();
    }
    return Operation.TIMES.of(a, like(a, b));
  }

  private Expression divide(Expression a, Expression b) {
    return times(a, b.power(-1));
  }

  private Expression power(Expression base, Expression exponent) {
    if (!exponent.constant || !exponent.shape.isNumber()) {
      throw new InvalidInputException("an exponent must be a number that does not depend on P");
    }
    double p = constants.number(exponent);
    if (base instanceof Expression.Entrywise inner && p % 2 == 0) {
      // An even power has no kink where an absolute value or a norm has.
      if (Composers.ABS.equals(inner.phi)) {
        Expression x = base.argument();
        if (!x.complex) {
          return x.power(p);
        }
        return p == 2 ? x.squaredModulus() : x.squaredModulus().power(p / 2);
      }
      if (p == 2
          && inner.phi.equals(new Power(0.5))
          && base.argument().is(Operation.TOTAL)
          && base.argument().argument().squared().isPresent()) {
        return base.argument();
      }
    }
    return p == 1 ? base : base.power(p);
  }
}
