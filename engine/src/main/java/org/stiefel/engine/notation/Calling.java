package org.stiefel.engine.notation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.formula.Calls;
import org.stiefel.engine.linear.Operands;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.notation.Expression.Operation;
import org.stiefel.engine.notation.Expression.Variable;
import org.stiefel.internal.Node;
import org.stiefel.internal.Notation;
import org.stiefel.internal.Notation.Operator;
import org.stiefel.internal.Storage;
import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SparseMatrix;
import org.stiefel.spi.Composer;
import org.stiefel.spi.Composition;
import org.stiefel.spi.FormulaFunction;
import org.stiefel.spi.Parameter;

/** Gives the calls of atoms and composers within matrix notation their shapes. */
final class Calling {
  /** A trace of a higher power is not written out as a product. */
  private static final int HIGHEST_POWER = 16;

  private final Algebra algebra;
  private final Constants constants;
  private final Dimensions dimensions;
  private final List<Variable> unknowns;
  private final Function<Objective, Expression> shaper;
  private final Map<String, Composition> bound = new HashMap<>();
  private int highestColumn;

  Calling(
      Algebra algebra,
      Constants constants,
      Dimensions dimensions,
      List<Variable> unknowns,
      Function<Objective, Expression> shaper) {
    this.algebra = algebra;
    this.constants = constants;
    this.dimensions = dimensions;
    this.unknowns = unknowns;
    this.shaper = shaper;
  }

  int highestColumn() {
    return highestColumn;
  }

  /** An argument of a call as a tree. */
  static Objective objective(Object argument) {
    if (argument instanceof Operand matrix) {
      return new Notation.Given(matrix);
    }
    return argument instanceof NdArray array
        ? new Notation.GivenArray(array)
        : (Objective) argument;
  }

  /** The arguments that are no functions of P, by parameter, as the binder takes them. */
  private Map<String, Object> data(Node.Call call, FormulaFunction function) {
    Map<String, Object> data = new LinkedHashMap<>(call.named());
    Calls.match(call, function)
        .forEach(
            (parameter, values) -> {
              if (Calls.isObjective(parameter)) {
                data.remove(parameter.name());
              } else if (!values.isEmpty()) {
                data.put(parameter.name(), values.get(0));
              }
            });
    Set<String> matrices = new HashSet<>();
    function.parameters().stream().filter(Calls::isMatrix).forEach(p -> matrices.add(p.name()));
    data.replaceAll(
        (name, value) -> {
          if (value instanceof Node.Columns
              || (value instanceof NdArray && !matrices.contains(name))) {
            return value;
          }
          Expression given = shaper.apply(objective(value));
          if (!given.constant) {
            throw new InvalidInputException(
                name + " of " + call.name() + " must not depend on " + unknowns.get(0));
          }
          return given.shape.isNumber() && !matrices.contains(name)
              ? Objective.constant(constants.number(given))
              : constants.named(given);
        });
    return data;
  }

  private String text(
      FormulaFunction function, List<Expression> operands, Map<String, Object> data) {
    StringJoiner text =
        new StringJoiner(", ", constants.name(function, function.name()) + "(", ")");
    operands.forEach(operand -> text.add(operand.toString()));
    data.forEach((name, value) -> text.add(name + "=" + text(value)));
    return text.toString();
  }

  private String text(Object value) {
    if (value instanceof Operand matrix) {
      return constants.known(matrix, false).toString();
    }
    return value instanceof NdArray array
        ? constants.name(
            Operands.bare(Storage.flat(array)), Operands.name(Storage.flat(array)).orElse("array"))
        : value.toString();
  }

  Expression atom(Node.Call call, FormulaFunction function) {
    if (unknowns.size() > 1) {
      throw new InvalidInputException(
          "the atom "
              + call.name()
              + " does not say which unknown it acts on; write it out, as in trace("
              + unknowns.get(0)
              + (unknowns.get(0).complex ? ".H @ A @ " : ".T @ A @ ")
              + unknowns.get(0)
              + ")");
    }
    Variable p = unknowns.get(0);
    Node.Columns columns = Calls.columns(call);
    highestColumn =
        columns == null
            ? highestColumn
            : Math.max(highestColumn, Collections.max(columns.numbers()));
    Map<String, Object> data = data(call, function);
    Expression matrix = null;
    for (Parameter parameter : function.parameters()) {
      if (Calls.isMatrix(parameter) && data.get(parameter.name()) instanceof Operand operand) {
        matrix = constants.known(operand, false);
        measure(parameter, matrix, p, columns);
      }
    }
    Objective objective = new Node.Call(call.name(), function, List.of(), data);
    Expression literal =
        Atoms.isBuiltIn(function) ? literal(call.name(), chosen(p, columns), matrix, data) : null;
    return new Expression.Call(
        text(function, List.of(), data),
        literal == null ? Shape.NUMBER : literal.shape,
        List.of(),
        none -> objective,
        literal);
  }

  private void measure(
      Parameter parameter, Expression matrix, Variable p, Node.@Nullable Columns columns) {
    Shape shape = matrix.shape;
    if (parameter.kind() == Parameter.Kind.OPERATOR) {
      algebra.square(parameter.name(), matrix);
    }
    int width = columns == null ? p.shape.columns() : columns.numbers().size();
    if (!dimensions.unify(
            p.shape.rows(),
            parameter.kind() == Parameter.Kind.ROW_MAP ? shape.columns() : shape.rows())
        || (parameter.kind() == Parameter.Kind.MATCHING_BLOCK
            && !dimensions.unify(width, shape.columns()))) {
      throw new InvalidInputException(
          "the sizes do not fit: " + algebra.describe(matrix) + ", but " + algebra.describe(p));
    }
  }

  /** The columns of P that an atom acts on. */
  private Expression chosen(Variable p, Node.@Nullable Columns columns) {
    if (columns == null) {
      return p;
    }
    List<Integer> numbers = columns.numbers();
    int k = p.shape.columns() > 0 ? p.shape.columns() : highestColumn;
    if (highestColumn > k) {
      throw new InvalidInputException(
          "cols= names column " + highestColumn + ", but " + p + " has only k = " + k);
    }
    SparseMatrix.Builder choice = SparseMatrix.builder(k, numbers.size());
    IntStream.range(0, numbers.size()).forEach(j -> choice.add(numbers.get(j) - 1, j, 1));
    return p.times(
        new Expression.Known("columns(" + columns + " of " + k + ")", choice.build(), false));
  }

  /**
   * A built-in atom in matrix notation; null if its numbers are too large, or are to be refused.
   */
  private static @Nullable Expression literal(
      String atom, Expression p, @Nullable Expression matrix, Map<String, Object> data) {
    double m = data.get("m") instanceof Node.Constant given ? given.value() : 1;
    double s = data.get(Calls.POWER) instanceof Node.Constant given ? given.value() : 1;
    if (m < 1 || m > HIGHEST_POWER || m != Math.rint(m) || s < 1) {
      return null;
    }
    Expression value;
    if (matrix == null || atom.equals("density")) {
      value = Operation.ROW_SUMS.of((matrix == null ? p : matrix.times(p)).squaredModulus());
    } else {
      Expression core =
          atom.endsWith("quad")
              ? p.transposed().times(matrix).times(p)
              : p.transposed().times(matrix);
      value =
          atom.startsWith("frob")
              ? Operation.TOTAL.of(core.squaredModulus())
              : Operation.TRACE
                  .of(
                      Collections.nCopies((int) m, core).stream()
                          .reduce(Expression::times)
                          .orElseThrow())
                  .realPart();
    }
    return s == 1 ? value : value.power(s);
  }

  /** A composer with the operands that were written; one of one number acts on each entry. */
  Expression entrywiseOrComposer(Node.Call call, Composer function, List<Expression> operands) {
    List<Parameter> takes = function.parameters().stream().filter(Calls::isObjective).toList();
    if (operands.size() != 1) {
      return composer(call, function, operands);
    }
    Expression x = operands.get(0);
    if (function instanceof Composers.Sum) {
      return algebra.apply(Operator.SUM, operands);
    }
    if (function instanceof Composers.LogSumExp && !x.shape.isNumber() && !hasOnlyAtoms(x)) {
      return composer(call, new Composers.LogSumExpOfVector(), operands, Map.of());
    }
    Map<String, Object> data = data(call, function);
    if (takes.get(0).kind() != Parameter.Kind.SCALAR
        || function.parameters().stream().anyMatch(p -> p.isArray() || Calls.isMatrix(p))) {
      return composer(call, function, operands, data);
    }
    Map<String, Double> numbers = new HashMap<>();
    for (Parameter parameter : function.parameters()) {
      Object given = data.get(parameter.name());
      double value =
          given instanceof Node.Constant number ? number.value() : parameter.defaultValue();
      if (given instanceof Operand
          || given instanceof NdArray
          || (parameter.kind() == Parameter.Kind.INTEGER && value != (int) value)) {
        return composer(call, function, operands, data); // The binder will refuse it.
      }
      numbers.put(parameter.name(), value);
    }
    String name =
        constants.name(function, function.name()) + (data.isEmpty() ? "" : data.toString());
    Composition phi =
        bound.computeIfAbsent(
            name,
            key ->
                Plugins.call("the composer " + name, () -> function.bind(Calls.numbers(numbers))));
    return new Expression.Entrywise(
        name,
        phi,
        argument ->
            new Node.Call(call.name(), function, List.of(), with(data, takes.get(0), argument)),
        x,
        Composers.ABS.equals(phi));
  }

  /** On such a vector, a composer of several numbers has always acted entry by entry. */
  private static boolean hasOnlyAtoms(Expression x) {
    return x instanceof Expression.Call
        || (x.constant && x.shape.isNumber())
        || (Lowering.passesThrough(x) && x.arguments.stream().allMatch(Calling::hasOnlyAtoms));
  }

  private static Map<String, Object> with(
      Map<String, Object> data, Parameter parameter, Objective value) {
    Map<String, Object> all = new LinkedHashMap<>(data);
    all.put(parameter.name(), value);
    return all;
  }

  /** A composer that stays one. Its operands are numbers or vectors. */
  Expression composer(Node.Call call, Composer function, List<Expression> operands) {
    return composer(call, function, operands, data(call, function));
  }

  private Expression composer(
      Node.Call call, Composer function, List<Expression> operands, Map<String, Object> data) {
    Shape shape = Shape.NUMBER;
    for (Expression operand : operands) {
      if (!operand.shape.isVector()) {
        throw new InvalidInputException(
            call.name()
                + (operands.size() > 1 ? " of several arguments" : "")
                + " takes numbers and vectors, but "
                + algebra.describe(operand));
      }
      shape = operand.shape.isNumber() ? shape : Shape.vector(operand.shape.length());
    }
    for (Object value : data.values()) {
      if (value instanceof Operand matrix && shape.loose()) {
        dimensions.unify(shape.length(), matrix.rows());
      }
    }
    boolean reduces =
        function.parameters().stream().anyMatch(p -> p.kind() == Parameter.Kind.VECTOR);
    return new Expression.Call(
        text(function, operands, data),
        reduces ? Shape.NUMBER : shape,
        operands,
        lowered -> call(function, lowered, data),
        null);
  }

  /** The arguments up to the last objective go by position, since several may share a parameter. */
  private static Objective call(
      Composer function, List<Objective> operands, Map<String, Object> data) {
    Deque<Objective> rest = new ArrayDeque<>(operands);
    List<Object> positional = new ArrayList<>();
    Map<String, Object> named = new LinkedHashMap<>(data);
    for (Parameter parameter : function.parameters()) {
      if (Calls.isObjective(parameter)) {
        positional.add(rest.remove());
        while (parameter.kind() == Parameter.Kind.SCALARS && !rest.isEmpty()) {
          positional.add(rest.remove());
        }
      } else if (!rest.isEmpty()) {
        Object given = named.remove(parameter.name());
        positional.add(given == null ? Objective.constant(parameter.defaultValue()) : given);
      }
    }
    return new Node.Call(function.name(), function, positional, named);
  }
}
