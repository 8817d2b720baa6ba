package org.stiefel.engine.notation;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.stiefel.Objective;
import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.composers.Power;
import org.stiefel.engine.kinks.Norms;
import org.stiefel.internal.Text;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.spi.Composition;
import org.stiefel.spi.MatrixFunction;

/**
 * A matrix expression whose shapes fit, with its loops unrolled. Expressions are compared by
 * identity; equal text means equal value. A transpose is the conjugate transpose.
 */
abstract sealed class Expression
    permits Expression.Leaf,
        Expression.Combination,
        Expression.Entrywise,
        Expression.Applied,
        Expression.Call,
        Expression.Plain,
        Kinked {
  /** How tightly the text binds, for its parentheses. */
  private static final int SUM = 0;

  private static final int PRODUCT = 1;
  private static final int POWER = 2;
  private static final int ATOMIC = 3;

  final Shape shape;
  final List<Expression> arguments;

  /** Whether it depends on no unknown. */
  final boolean constant;

  /** False if it has an atom or a composer that has no equivalent in matrix notation. */
  final boolean compilable;

  /**
   * Whether it is computed in complex numbers. Its value may still be real; see {@link Realness}.
   */
  final boolean complex;

  private @Nullable String text;

  Expression(
      Shape shape, List<Expression> arguments, boolean varies, boolean opaque, boolean complex) {
    this.complex = complex;
    this.shape = shape;
    this.arguments = arguments;
    boolean allConstant = !varies;
    boolean allCompilable = !opaque;
    for (Expression argument : arguments) {
      allConstant &= argument.constant;
      allCompilable &= argument.compilable;
    }
    constant = allConstant;
    compilable = allCompilable;
  }

  /** The first argument. */
  Expression argument() {
    return arguments.get(0);
  }

  /** The same operation on other arguments. */
  Expression with(List<Expression> others) {
    return this;
  }

  boolean is(Operation wanted) {
    return this instanceof Plain plain && plain.operation == wanted;
  }

  /** X, if this is |X|² entry by entry. */
  Optional<Expression> squared() {
    return this instanceof Entrywise f && f.phi.equals(new Power(2)) && !complex
        ? Optional.of(argument())
        : Optional.empty();
  }

  /** Whether this is a function of the absolute values of complex entries. */
  boolean isOfModulus() {
    return this instanceof Entrywise && argument().complex && !complex;
  }

  /** The conjugate transpose. */
  Expression transposed() {
    if (is(Operation.CONJUGATE)) {
      return argument().transposed().conjugated();
    }
    return is(Operation.TRANSPOSE) ? argument() : Operation.TRANSPOSE.of(this);
  }

  /** The transpose without conjugation. */
  Expression turned() {
    return transposed().conjugated();
  }

  Expression conjugated() {
    if (!complex) {
      return this;
    }
    return is(Operation.CONJUGATE) ? argument() : Operation.CONJUGATE.of(this);
  }

  /** The real part, taken term by term and beside real factors. */
  Expression realPart() {
    if (!complex) {
      return this;
    }
    if (is(Operation.CONJUGATE)) {
      return argument().realPart();
    }
    boolean commutes =
        this instanceof Combination
            || is(Operation.TRANSPOSE)
            || (is(Operation.TIMES) && arguments.stream().anyMatch(factor -> !factor.complex));
    return commutes
        ? with(arguments.stream().map(Expression::realPart).toList())
        : Operation.REAL.of(this);
  }

  /** X, if this is the real part of X; otherwise this. */
  Expression withoutReal() {
    return is(Operation.REAL) ? argument() : this;
  }

  /** |X|², entry by entry. */
  Expression squaredModulus() {
    return new Entrywise(".^2", new Power(2), x -> x.power(2), this, true);
  }

  Expression times(Expression right) {
    return Operation.PRODUCT.of(this, right);
  }

  Expression times(double factor) {
    return factor == 1 ? this : new Combination(List.of(this), List.of(factor));
  }

  Expression power(double exponent) {
    return new Entrywise(
        ".^" + Text.number(exponent), new Power(exponent), x -> x.power(exponent), this, false);
  }

  abstract String write();

  int binding() {
    return ATOMIC;
  }

  private String within(int least) {
    return binding() < least ? "(" + this + ")" : toString();
  }

  @Override
  public final String toString() {
    String known = text == null ? write() : text;
    text = known;
    return known;
  }

  /** The shape of the first of these that is no number. */
  private static Shape widest(List<Expression> operands) {
    for (Expression operand : operands) {
      if (!operand.shape.isNumber()) {
        return operand.shape;
      }
    }
    return Shape.NUMBER;
  }

  private static boolean anyComplex(List<Expression> operands) {
    for (Expression operand : operands) {
      if (operand.complex) {
        return true;
      }
    }
    return false;
  }

  /** A value without arguments, whose name is its text. */
  abstract static sealed class Leaf extends Expression {
    private final String name;

    private Leaf(String name, Shape shape, boolean varies, boolean complex) {
      super(shape, List.of(), varies, false, complex);
      this.name = name;
    }

    @Override
    String write() {
      return name;
    }
  }

  /** A given matrix, vector or number. */
  static final class Known extends Leaf {
    final Operand matrix;

    Known(String name, Operand matrix, boolean loose) {
      super(name, new Shape(matrix.rows(), matrix.columns(), loose), false, matrix.isComplex());
      this.matrix = matrix;
    }

    Known(double number) {
      this(Text.number(number), Matrix.ofRowMajor(1, 1, number), false);
    }
  }

  /** One of the unknowns. */
  static final class Variable extends Leaf {
    final int index;

    Variable(String name, int index, Shape shape, boolean complex) {
      super(name, shape, true, complex);
      this.index = index;
    }
  }

  /** So many rows of a constant; which rows changes from run to run. */
  static final class Panel extends Leaf {
    final Dense whole;

    Panel(Expression source, Dense whole, int rows) {
      super(
          "some rows of " + source, new Shape(rows, whole.columns, false), true, whole.isComplex());
      this.whole = whole;
    }
  }

  /** UᵀAU for an unknown U, and the symmetric part A of a product of constants. */
  static final class Form extends Leaf {
    final Variable unknown;
    final Chain middle;

    Form(Variable unknown, Chain middle) {
      super(
          "(" + unknown.transposed() + " @ " + middle + " @ " + unknown + ")",
          new Shape(unknown.shape.columns(), unknown.shape.columns(), false),
          true,
          unknown.complex);
      this.unknown = unknown;
      this.middle = middle;
    }
  }

  /** A weighted sum. A number among matrices is added to each entry. */
  static final class Combination extends Expression {
    final List<Double> weights;

    Combination(List<Expression> terms, List<Double> weights) {
      super(widest(terms), terms, false, false, anyComplex(terms));
      this.weights = weights;
    }

    @Override
    Expression with(List<Expression> others) {
      return new Combination(others, weights);
    }

    @Override
    String write() {
      StringBuilder out = new StringBuilder();
      for (int i = 0; i < weights.size(); i++) {
        double size = Math.abs(weights.get(i));
        out.append(weights.get(i) < 0 ? (i == 0 ? "-" : " - ") : i == 0 ? "" : " + ")
            .append(size == 1 ? "" : Text.number(size) + "*")
            .append(arguments.get(i).within(PRODUCT));
      }
      return out.toString();
    }

    @Override
    int binding() {
      return SUM;
    }
  }

  /** A function of each entry. */
  static final class Entrywise extends Expression {
    /** The function's name, or a power with its operator. */
    final String name;

    final Composition phi;

    /** Applies the same function to an objective. */
    final UnaryOperator<Objective> composer;

    /** Whether it acts on the absolute values of complex entries, which only |x| and |x|² do. */
    private final boolean ofModulus;

    Entrywise(
        String name,
        Composition phi,
        UnaryOperator<Objective> composer,
        Expression x,
        boolean ofModulus) {
      super(x.shape, List.of(x), false, false, x.complex && !ofModulus);
      this.ofModulus = ofModulus;
      this.name = name;
      this.phi = phi;
      this.composer = composer;
    }

    @Override
    Expression with(List<Expression> others) {
      return new Entrywise(name, phi, composer, others.get(0), ofModulus);
    }

    @Override
    String write() {
      if (binding() == POWER && isOfModulus()) {
        return "abs(" + argument() + ")" + name;
      }
      return binding() == POWER ? argument().within(ATOMIC) + name : name + "(" + argument() + ")";
    }

    @Override
    int binding() {
      return name.startsWith(".") ? POWER : ATOMIC;
    }
  }

  /** A matrix function. */
  static final class Applied extends Expression {
    final MatrixFunction function;
    private final String name;

    Applied(String name, MatrixFunction function, Expression x) {
      super(function.givesNumber() ? Shape.NUMBER : x.shape, List.of(x), false, false, x.complex);
      this.name = name;
      this.function = function;
    }

    @Override
    Expression with(List<Expression> others) {
      return new Applied(name, function, others.get(0));
    }

    @Override
    String write() {
      return name + "(" + argument() + ")";
    }
  }

  /** An atom, or a composer that does more than act on each entry. */
  static final class Call extends Expression {
    /** Makes the call, given its arguments as objectives. */
    final Function<List<Objective>, Objective> objective;

    /** The same value in matrix notation, if that is known. */
    final @Nullable Expression literal;

    private final String name;

    Call(
        String name,
        Shape shape,
        List<Expression> arguments,
        Function<List<Objective>, Objective> objective,
        @Nullable Expression literal) {
      super(shape, arguments, true, literal == null, false);
      this.name = name;
      this.objective = objective;
      this.literal = literal;
    }

    @Override
    Expression with(List<Expression> others) {
      return new Call(name, shape, others, objective, literal);
    }

    @Override
    String write() {
      return literal == null ? name : literal.within(ATOMIC);
    }
  }

  /** The operations that have nothing but their arguments. A sum or a diagonal is a column. */
  enum Operation {
    TRANSPOSE,
    CONJUGATE,
    REAL,
    PRODUCT,
    /** Entry by entry; either side may be a number. */
    TIMES,
    TRACE,
    /** The sum of all entries. */
    TOTAL,
    DIAGONAL,
    /** The diagonal matrix of a column. */
    EMBED,
    ROW_SUMS,
    COLUMN_SUMS;

    Expression of(Expression... operands) {
      return new Plain(this, List.of(operands));
    }

    private Shape shape(List<Expression> operands) {
      Shape x = operands.get(0).shape;
      return switch (this) {
        case TRANSPOSE -> x.transposed();
        case CONJUGATE, REAL -> x;
        case PRODUCT -> {
          Shape y = operands.get(1).shape;
          yield new Shape(
              x.rows(),
              y.columns(),
              (x.loose() && x.rows() == 1) || (y.loose() && y.columns() == 1));
        }
        case TIMES -> widest(operands);
        case TRACE, TOTAL -> Shape.NUMBER;
        case DIAGONAL, ROW_SUMS -> Shape.vector(x.rows());
        case COLUMN_SUMS -> Shape.vector(x.columns());
        case EMBED -> new Shape(x.rows(), x.rows(), false);
      };
    }
  }

  /** An {@link Operation}. */
  static final class Plain extends Expression {
    final Operation operation;

    private Plain(Operation operation, List<Expression> operands) {
      super(
          operation.shape(operands),
          operands,
          false,
          false,
          operation != Operation.REAL && anyComplex(operands));
      this.operation = operation;
    }

    @Override
    Expression with(List<Expression> others) {
      return new Plain(operation, others);
    }

    @Override
    String write() {
      Expression x = argument();
      return switch (operation) {
        case TRANSPOSE -> x.within(ATOMIC) + (x.complex ? ".H" : ".T");
        case CONJUGATE ->
            x.is(Operation.TRANSPOSE) ? x.argument().within(ATOMIC) + ".T" : "conj(" + x + ")";
        case REAL -> "real(" + x + ")";
        case PRODUCT -> x.within(PRODUCT) + " @ " + arguments.get(1).within(POWER);
        case TIMES -> x.within(PRODUCT) + " .* " + arguments.get(1).within(POWER);
        case TRACE -> "trace(" + x + ")";
        case TOTAL -> {
          if (x instanceof Kinked rows && rows.function == Norms.ROWS) {
            yield "l21(" + x.argument() + ")";
          }
          boolean ofSizes = x instanceof Entrywise f && Composers.ABS.equals(f.phi);
          String word = ofSizes ? "l1" : x.squared().isPresent() ? "sumsq" : null;
          yield word == null ? "sum(" + x + ")" : word + "(" + x.argument() + ")";
        }
        case DIAGONAL, EMBED -> "diag(" + x + ")";
        case ROW_SUMS -> "rowsum(" + x + ")";
        case COLUMN_SUMS -> "colsum(" + x + ")";
      };
    }

    @Override
    int binding() {
      return operation == Operation.PRODUCT || operation == Operation.TIMES ? PRODUCT : ATOMIC;
    }
  }
}
