package org.stiefel.engine.tape;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.stiefel.engine.kinks.Norms;
import org.stiefel.engine.kinks.Piecewise;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.tape.Program.Register;
import org.stiefel.engine.tape.Program.Source;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.spi.ComplexMatrixFunction;
import org.stiefel.spi.MatrixFunction;

/** Writes a program with its data. It computes nothing twice, and keeps count of the cost. */
public final class Assembler {
  /** A pass over one entry, with its reverse pass, takes as long as so many multiply-adds. */
  private static final double ENTRY_PRICE = 8;

  /** The same for a step, whatever its size. */
  private static final double STEP_PRICE = 5000;

  /** A function of a matrix of order n takes about this many times n³, with its gradient. */
  private static final double FUNCTION_PRICE = 20;

  /** And a function with kinks this many for each entry. */
  private static final double KINK_PRICE = 100;

  private final List<Register> registers = new ArrayList<>();
  private final List<Step> steps = new ArrayList<>();
  private final List<Dense> matrices = new ArrayList<>();
  private final List<Linear> maps = new ArrayList<>();
  private final Map<List<Object>, Integer> known = new HashMap<>();
  private double price;

  /** The program so far, with its result in this register. */
  public Program program(int output) {
    return new Program(List.copyOf(registers), List.copyOf(steps), output);
  }

  public Program.Data data() {
    return new Program.Data(List.copyOf(matrices), List.copyOf(maps), 0, 1);
  }

  /** What a run takes with its gradient, in dense multiply-adds. */
  public double price() {
    return price;
  }

  public Register register(int index) {
    return registers.get(index);
  }

  private Field field(int register) {
    return register(register).field();
  }

  public int input(int index, int rows, int columns, Field field) {
    return once(
        List.of(Source.INPUT, index),
        () -> add(new Register(rows, columns, field, Source.INPUT, index)));
  }

  public int constant(Dense matrix) {
    return once(List.of(matrix), () -> given(matrix, matrix.rows, Source.CONSTANT));
  }

  /** So many rows of a matrix, from the row that the data says. */
  public int panel(Dense matrix, int rows) {
    return once(List.of(matrix, rows), () -> given(matrix, rows, Source.PANEL));
  }

  private int given(Dense matrix, int rows, Source source) {
    matrices.add(matrix.contiguous() ? matrix : matrix.copy());
    return add(new Register(rows, matrix.columns, matrix.field(), source, matrices.size() - 1));
  }

  private int number(double value) {
    return once(List.of(value), () -> constant(new Dense(1, 1, new double[] {value})));
  }

  /** A register in this field: itself, its real part, or a complex copy. */
  public int in(Field field, int x) {
    Linears op = field == Field.REAL ? Linears.REAL : Linears.COMPLEX;
    return field(x) == field ? x : move(op, x, register(x).rows(), register(x).columns(), field);
  }

  public int conjugate(int x) {
    return field(x) == Field.REAL
        ? x
        : move(Linears.CONJUGATE, x, register(x).rows(), register(x).columns());
  }

  public int move(Linears op, int x, int rows, int columns) {
    return move(op, x, rows, columns, field(x));
  }

  private int move(Linears op, int x, int rows, int columns, Field field) {
    return computed(
        List.of(op, x, rows, columns),
        rows,
        columns,
        field,
        ENTRY_PRICE * register(x).size(),
        out -> new Step.Moved(op, x, out));
  }

  /**
   * The product with a map that keeps the field, has so many rows, and this cost for each column.
   */
  public int map(Linear map, int rows, double cost, int x) {
    int columns = register(x).columns();
    return computed(
        List.of(map, x),
        rows,
        columns,
        field(x),
        2 * cost * columns,
        out -> {
          maps.add(map);
          return new Step.Mapped(maps.size() - 1, x, out);
        });
  }

  /** The diagonal of abᵀ, or of aᵀb. */
  public int diagonalOf(int a, int b, boolean byRows) {
    if (field(a).with(field(b)) == Field.REAL) {
      return multiply(byRows ? Bilinear.ROW_DOTS : Bilinear.COLUMN_DOTS, a, b);
    }
    int products = multiply(Bilinear.TIMES, a, conjugate(b));
    return move(
        byRows ? Linears.ROW_SUMS : Linears.COLUMN_SUMS,
        products,
        byRows ? register(a).rows() : register(a).columns(),
        1);
  }

  /** A product. The factor of {@link Bilinear#SCALE} must be real. */
  public int multiply(Bilinear op, int a, int b) {
    Field field = field(a).with(field(b));
    return op == Bilinear.SCALE
        ? product(op, a, b, field)
        : product(
            op, operand(op, a, field), operand(op, b, field), op.isReal() ? Field.REAL : field);
  }

  /** Given data has no derivatives, so a matrix product can take it in its own field. */
  private int operand(Bilinear op, int x, Field field) {
    Source source = register(x).source();
    return op.isMatrixProduct() && (source == Source.CONSTANT || source == Source.PANEL)
        ? x
        : in(field, x);
  }

  private int product(Bilinear op, int a, int b, Field field) {
    Register left = register(a);
    Register right = register(b);
    int rows =
        switch (op) {
          case PRODUCT, TIMES, ENTRY_DOTS, ROW_DOTS -> left.rows();
          case TRANSPOSED_PRODUCT, FORM, COLUMN_DOTS, FORM_DIAGONAL -> left.columns();
          case SCALE -> right.rows();
          case DOT -> 1;
        };
    boolean isProduct = op.isMatrixProduct();
    int columns = op.isReal() && op != Bilinear.ENTRY_DOTS ? 1 : right.columns();
    double work = isProduct ? 2.0 * left.size() * columns : ENTRY_PRICE * right.size();
    return computed(
        List.of(op, a, b), rows, columns, field, work, out -> new Step.Multiplied(op, a, b, out));
  }

  public int entrywise(Elementary function, int x) {
    Register of = register(x);
    return computed(
        List.of(function, x),
        of.rows(),
        of.columns(),
        of.field(),
        function.price() * of.size(),
        out -> new Step.Entrywise(function, x, out));
  }

  public int apply(MatrixFunction function, int x) {
    if (field(x) == Field.COMPLEX && !(function instanceof ComplexMatrixFunction)) {
      throw Plugins.realOnly(
          "the matrix function " + function.name(), "it must be a ComplexMatrixFunction");
    }
    int order = function.givesNumber() ? 1 : register(x).rows();
    double work = FUNCTION_PRICE * register(x).size() * register(x).rows();
    return computed(
        List.of(function, x),
        order,
        order,
        field(x),
        work,
        out -> new Step.Applied(function, x, out));
  }

  /** A function with kinks, whose value has this shape. */
  public int apply(Piecewise function, int x, int rows, int columns) {
    if (field(x) == Field.COMPLEX && !(function.kink() instanceof Norms)) {
      throw Plugins.realOnly(function.kink().word(), "give it real(…), imag(…) or abs(…) of them");
    }
    return computed(
        List.of(function, x),
        rows,
        columns,
        Field.REAL,
        KINK_PRICE * register(x).size(),
        out -> new Step.Kinked(function, x, out));
  }

  /** Σ weights[i] · terms[i], in this shape. A term that is a number is added to each entry. */
  public int sum(List<Integer> terms, List<Double> weights, int rows, int columns) {
    return once(
        List.of(terms, weights),
        () -> {
          Field field = terms.stream().map(this::field).reduce(Field.REAL, Field::with);
          int out = add(new Register(rows, columns, field, Source.COMPUTED, 0));
          for (int i = 0; i < terms.size(); i++) {
            steps.add(addition(weights.get(i), in(field, terms.get(i)), out));
            price += STEP_PRICE + ENTRY_PRICE * rows * columns;
          }
          return out;
        });
  }

  private Step addition(double weight, int x, int out) {
    if (register(x).size() < register(out).size()) {
      return new Step.Moved(
          Linears.FILL, weight == 1 ? x : multiply(Bilinear.SCALE, number(weight), x), out);
    }
    return Math.abs(weight) == 1
        ? new Step.Moved(weight > 0 ? Linears.COPY : Linears.NEGATE, x, out)
        : new Step.Multiplied(Bilinear.SCALE, number(weight), x, out);
  }

  private int computed(
      List<Object> key, int rows, int columns, Field field, double work, IntFunction<Step> step) {
    return once(
        key,
        () -> {
          int out = add(new Register(rows, columns, field, Source.COMPUTED, 0));
          steps.add(step.apply(out));
          price += STEP_PRICE + work + ENTRY_PRICE * rows * columns;
          return out;
        });
  }

  private int once(List<Object> key, Supplier<Integer> write) {
    Integer register = known.get(key);
    if (register == null) {
      register = write.get();
      known.put(key, register);
    }
    return register;
  }

  private int add(Register register) {
    registers.add(register);
    return registers.size() - 1;
  }
}
