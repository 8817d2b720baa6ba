package org.stiefel.engine.notation;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.functions.Inv;
import org.stiefel.engine.functions.LogDet;
import org.stiefel.engine.kinks.Kink;
import org.stiefel.engine.kinks.Proximal;
import org.stiefel.engine.notation.Expression.Form;
import org.stiefel.engine.notation.Expression.Operation;
import org.stiefel.engine.tape.Assembler;
import org.stiefel.engine.tape.Batch;
import org.stiefel.engine.tape.Bilinear;
import org.stiefel.engine.tape.Elementary;
import org.stiefel.engine.tape.Linears;
import org.stiefel.engine.tape.ModulusRoot;
import org.stiefel.engine.tape.Program;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.matrix.Operand;

/** Translates one expression to a program. Products are made in their cheapest order. */
final class Compiler {
  /** A result is held with its slope, the rates of both, and perhaps two derivatives. */
  private static final int COPIES = 4;

  private final Constants constants;
  private final boolean usesCores;
  private final List<Port> ports;
  private final Assembler code = new Assembler();
  private double entries;
  private Object largest = "";
  private Shape largestShape = Shape.NUMBER;
  private boolean threadSafe = true;
  private boolean callsPlugin;

  /** An input of a program: an unknown U, or the core UᵀAU of an operator. */
  record Port(int unknown, @Nullable String name, @Nullable Operand operator) {}

  /**
   * A program with its data.
   *
   * @param price what a run takes, in dense multiply-adds
   * @param room refuses it if its results would not fit in memory
   */
  record Code(
      Program program,
      Program.Data data,
      List<Port> ports,
      double price,
      boolean threadSafe,
      boolean callsPlugin,
      Runnable room) {}

  /** A register, or the transpose of its content. */
  private record Ref(int register, boolean transposed) {
    Ref flipped() {
      return new Ref(register, !transposed);
    }
  }

  private Compiler(Constants constants, boolean usesCores, List<Port> ports) {
    this.constants = constants;
    this.usesCores = usesCores;
    this.ports = ports;
  }

  /**
   * Compiles an expression.
   *
   * @param usesCores whether the engine is to make each UᵀAU, and so know of A
   * @param ports the inputs so far, to which this adds
   */
  static Code compile(Expression root, Constants constants, boolean usesCores, List<Port> ports) {
    Compiler compiler = new Compiler(constants, usesCores, ports);
    return compiler.finish(compiler.plain(root));
  }

  /** The value of a constant expression, from those of its arguments; empty if it has none. */
  static Optional<Dense> evaluate(Expression constant, Constants constants) {
    Compiler compiler = new Compiler(constants, false, new ArrayList<>());
    Code code =
        compiler.finish(compiler.plain(compiler.noted(constant, compiler.operation(constant))));
    code.room.run();
    return new Batch(code.program, List.of(code.data), code.price, false).result(new Dense[0]);
  }

  private Code finish(int output) {
    return new Code(
        code.program(output),
        code.data(),
        ports,
        code.price(),
        threadSafe,
        callsPlugin,
        () -> Room.require(largest, largestShape, COPIES * entries));
  }

  private Ref visit(Expression x) {
    if (x.constant) {
      return x.is(Operation.TRANSPOSE)
          ? visit(x.argument()).flipped()
          : new Ref(code.constant(constants.dense(x)), false);
    }
    return x instanceof Expression.Leaf ? leaf(x) : noted(x, operation(x));
  }

  private Ref noted(Object what, Ref result) {
    Program.Register register = code.register(result.register);
    entries += (double) register.field().parts() * register.size();
    if (register.size() > largestShape.size()) {
      largest = what;
      largestShape = new Shape(register.rows(), register.columns(), false);
    }
    return result;
  }

  private Ref leaf(Expression x) {
    if (x instanceof Expression.Variable unknown) {
      return input(new Port(unknown.index, null, null), x);
    }
    if (x instanceof Expression.Panel panel) {
      return new Ref(code.panel(panel.whole, x.shape.rows()), false);
    }
    return form((Form) x, false);
  }

  private Ref input(Port port, Expression x) {
    int index = 0;
    while (index < ports.size()
        && !(ports.get(index).unknown == port.unknown
            && Objects.equals(ports.get(index).name, port.name))) {
      index++;
    }
    if (index == ports.size()) {
      ports.add(port);
    }
    return new Ref(
        code.input(
            index, x.shape.rows(), x.shape.columns(), x.complex ? Field.COMPLEX : Field.REAL),
        false);
  }

  private Ref form(Form form, boolean diagonal) {
    if (usesCores) {
      Port port =
          new Port(
              form.unknown.index,
              form.middle.toString(),
              constants.operators.of(form.middle).operand());
      Ref core = input(port, form);
      return diagonal ? move(Linears.DIAGONAL, core, form.shape.rows(), 1) : core;
    }
    Expression matrix = form.middle.get(0).base();
    Ref unknown = leaf(form.unknown);
    Ref image = times(matrix, constants.operators.ofStored(matrix).operand(), unknown);
    return new Ref(
        code.multiply(
            diagonal ? Bilinear.FORM_DIAGONAL : Bilinear.FORM, unknown.register, image.register),
        false);
  }

  private Ref operation(Expression x) {
    if (x instanceof Expression.Call call) {
      if (call.literal == null) {
        throw notInMatrix(x);
      }
      return visit(call.literal);
    }
    if (x instanceof Expression.Combination sum) {
      List<Integer> terms = new ArrayList<>();
      x.arguments.forEach(term -> terms.add(plain(term)));
      return new Ref(code.sum(terms, sum.weights, x.shape.rows(), x.shape.columns()), false);
    }
    if (x instanceof Expression.Entrywise function) {
      return entrywise(function);
    }
    if (x instanceof Expression.Applied applied) {
      callsPlugin |= !(applied.function instanceof Inv || applied.function instanceof LogDet);
      return new Ref(code.apply(applied.function, plain(x.argument())), false);
    }
    Expression a = x.argument();
    if (x instanceof Kinked kinked && x.arguments.size() == 1) {
      callsPlugin |= kinked.function.kink() instanceof Proximal;
      threadSafe &= kinked.function instanceof Kink;
      return new Ref(
          code.apply(kinked.function, plain(a), x.shape.rows(), x.shape.columns()), false);
    }
    if (x instanceof Kinked) {
      throw notInMatrix(x);
    }
    return switch (((Expression.Plain) x).operation) {
      case TRANSPOSE -> visit(a).flipped();
      case CONJUGATE -> conjugated(visit(a), true);
      case REAL -> real(visit(a));
      case PRODUCT -> product(collapsed(Chain.of(x)));
      case TIMES -> times(a, x.arguments.get(1));
      case TRACE -> diagonal(Chain.of(a), true);
      case DIAGONAL -> diagonal(Chain.of(a), false);
      case EMBED -> move(Linears.EMBED, new Ref(plain(a), false), x.shape.rows(), x.shape.rows());
      case TOTAL -> total(a);
      case ROW_SUMS -> sums(a, true);
      case COLUMN_SUMS -> sums(a, false);
    };
  }

  private static InvalidInputException notInMatrix(Expression x) {
    return new InvalidInputException(
        Constants.brief(x.toString())
            + " cannot be part of a matrix; it can be added to or multiplied by other numbers and"
            + " vectors");
  }

  private Ref entrywise(Expression.Entrywise function) {
    callsPlugin |= !Composers.isBuiltIn(function.phi);
    threadSafe &= Composers.isBuiltIn(function.phi);
    Ref argument = visit(function.argument());
    int x = argument.register;
    if (function.isOfModulus()) {
      int squares = code.multiply(Bilinear.ENTRY_DOTS, x, x);
      return new Ref(
          function.squared().isPresent() ? squares : code.entrywise(new ModulusRoot(), squares),
          argument.transposed);
    }
    // Each function commutes with conjugation, and so with a transpose.
    x = function.complex ? code.in(Field.COMPLEX, x) : x;
    Elementary elementary =
        Elementary.of("the composer " + function.name, function.phi, code.register(x).field());
    return new Ref(code.entrywise(elementary, x), argument.transposed);
  }

  private boolean isComplex(Ref x) {
    return code.register(x.register).field() == Field.COMPLEX;
  }

  private Ref conjugated(Ref x, boolean wanted) {
    return wanted ? new Ref(code.conjugate(x.register), x.transposed) : x;
  }

  private Ref real(Ref x) {
    return new Ref(code.in(Field.REAL, x.register), x.transposed);
  }

  private int plain(Expression x) {
    return x.constant ? code.constant(constants.dense(x)) : plain(visit(x));
  }

  private int plain(Ref ref) {
    Program.Register stored = code.register(ref.register);
    int rows = stored.columns();
    int columns = stored.rows();
    return ref.transposed && stored.size() > 1
        ? code.move(Linears.TRANSPOSE, ref.register, rows, columns)
        : conjugated(ref, ref.transposed).register;
  }

  private Ref move(Linears op, Ref x, int rows, int columns) {
    return new Ref(code.move(op, x.register, rows, columns), false);
  }

  private Ref times(Expression a, Expression b) {
    if (!a.shape.isNumber() && !b.shape.isNumber()) {
      return new Ref(code.multiply(Bilinear.TIMES, plain(a), plain(b)), false);
    }
    Ref matrix = visit(a.shape.isNumber() ? b : a);
    Ref number = conjugated(new Ref(plain(a.shape.isNumber() ? a : b), false), matrix.transposed);
    Program.Register stored = code.register(matrix.register);
    return new Ref(
        isComplex(number)
            ? code.multiply(
                Bilinear.TIMES,
                move(Linears.FILL, number, stored.rows(), stored.columns()).register,
                matrix.register)
            : code.multiply(Bilinear.SCALE, number.register, matrix.register),
        matrix.transposed);
  }

  private Ref total(Expression x) {
    if (x.squared().isPresent()) {
      int base = visit(x.argument()).register;
      return new Ref(code.multiply(Bilinear.DOT, base, base), false);
    }
    Ref summed = visit(x);
    return conjugated(move(Linears.TOTAL, summed, 1, 1), summed.transposed);
  }

  private Ref sums(Expression x, boolean ofRows) {
    Expression base = x.squared().orElse(null);
    if (base != null && usesCores) {
      Chain half = ofRows ? Chain.of(base).transposed() : Chain.of(base);
      Chain gram = half.transposed().times(half);
      if (gram.form().isPresent()) {
        return real(diagonal(gram, false));
      }
    }
    Ref matrix = visit(base == null ? x : base);
    boolean alongRows = ofRows != matrix.transposed;
    if (base != null) {
      return new Ref(
          code.multiply(
              alongRows ? Bilinear.ROW_DOTS : Bilinear.COLUMN_DOTS,
              matrix.register,
              matrix.register),
          false);
    }
    // Either map gives X or Xᵀ times ones, and the sums of the columns of X are not conjugated.
    Linears map = alongRows ? Linears.ROW_SUMS : Linears.COLUMN_SUMS;
    return conjugated(move(map, matrix, ofRows ? x.shape.rows() : x.shape.columns(), 1), !ofRows);
  }

  /** The diagonal of a product or its sum, without the rest of the product. */
  private Ref diagonal(Chain given, boolean summed) {
    Form form =
        given
            .form()
            .filter(this::isCollapsible)
            .filter(any -> !any.complex || isSymmetric(any))
            .orElse(null);
    Chain chain = form == null ? collapsed(given) : given;
    Ref result;
    if (form != null) {
      result = form(form, true);
    } else if (chain.size() == 1) {
      Ref matrix = visit(chain.get(0).base());
      result =
          conjugated(
              move(Linears.DIAGONAL, matrix, chain.rows(), 1),
              matrix.transposed != chain.get(0).transposed());
    } else {
      Order order = new Order(chain, constants::density);
      int split = order.splitForDiagonal();
      Ref left = product(chain, order, 0, split);
      Ref right = product(chain, order, split, chain.size());
      result =
          new Ref(
              left.transposed
                  ? code.diagonalOf(left.register, plain(right), false)
                  : code.diagonalOf(left.register, plain(right.flipped()), true),
              false);
    }
    return scaled(chain.coefficient(), summed ? move(Linears.TOTAL, result, 1, 1) : result);
  }

  private boolean isCollapsible(Form form) {
    return usesCores || form.middle.size() == 1;
  }

  /** The chain with each UᵀAU of a symmetric A as one factor. */
  private Chain collapsed(Chain chain) {
    List<Chain.Factor> factors = new ArrayList<>();
    int next = 0;
    while (next < chain.size()) {
      int last = next + 1;
      while (last < chain.size() - 1 && chain.get(last).base().constant) {
        last++;
      }
      Form form =
          chain
              .part(next, Math.min(chain.size(), last + 1))
              .form()
              .filter(this::isCollapsible)
              .filter(this::isSymmetric)
              .orElse(null);
      factors.add(form == null ? chain.get(next) : new Chain.Factor(form, false));
      next = form == null ? next + 1 : last + 1;
    }
    return new Chain(chain.coefficient(), chain.rows(), factors);
  }

  private boolean isSymmetric(Form form) {
    return (form.shape.isNumber() && !form.complex)
        || (usesCores
                ? constants.operators.of(form.middle)
                : constants.operators.ofStored(form.middle.get(0).base()))
            .whole();
  }

  private Ref scaled(double coefficient, Ref x) {
    Program.Register stored = code.register(x.register);
    return coefficient == 1
        ? x
        : new Ref(
            code.sum(List.of(x.register), List.of(coefficient), stored.rows(), stored.columns()),
            x.transposed);
  }

  private Ref product(Chain chain) {
    return scaled(
        chain.coefficient(), product(chain, new Order(chain, constants::density), 0, chain.size()));
  }

  private Ref product(Chain chain, Order order, int from, int to) {
    Chain part = chain.part(from, to);
    if (part.size() == 1 || part.isConstant()) {
      return visit(part.expression());
    }
    int split = order.split(from, to);
    Chain left = chain.part(from, split);
    Chain right = chain.part(split, to);
    Ref result;
    if (isMap(left)) {
      result = times(left, constants.of(left.expression()), product(chain, order, split, to));
    } else if (isMap(right)) {
      result =
          times(
                  right,
                  constants.of(right.transposed().expression()),
                  product(chain, order, from, split).flipped())
              .flipped();
    } else {
      Ref a = product(chain, order, from, split);
      Ref b = product(chain, order, split, to);
      // A constant is never transposed anew in each run.
      result =
          b.transposed && (a.transposed || right.isConstant())
              ? multiply(b.flipped(), a.flipped()).flipped()
              : multiply(a, b);
    }
    return noted(part, result);
  }

  private boolean isMap(Chain chain) {
    return chain.isConstant()
        && !ConstantAlgebra.isDense(
            constants.of(chain.size() == 1 ? chain.get(0).base() : chain.expression()));
  }

  private Ref times(Object name, Operand matrix, Ref x) {
    if (ConstantAlgebra.isDense(matrix)) {
      return multiply(new Ref(code.constant(Storage.entries(matrix)), false), x);
    }
    threadSafe &= ConstantAlgebra.isSparse(matrix);
    return new Ref(
        code.map(
            ConstantAlgebra.map(name.toString(), matrix),
            matrix.rows(),
            ConstantAlgebra.entries(matrix),
            matrix.isComplex() ? code.in(Field.COMPLEX, plain(x)) : plain(x)),
        false);
  }

  private Ref multiply(Ref a, Ref b) {
    return new Ref(
        code.multiply(
            a.transposed ? Bilinear.TRANSPOSED_PRODUCT : Bilinear.PRODUCT, a.register, plain(b)),
        false);
  }
}
