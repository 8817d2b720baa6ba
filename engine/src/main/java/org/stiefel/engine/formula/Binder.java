package org.stiefel.engine.formula;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.PluginException;
import org.stiefel.Problem;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.internal.Node;
import org.stiefel.internal.Text;
import org.stiefel.matrix.Operand;
import org.stiefel.spi.Atom;
import org.stiefel.spi.AtomicFunction;
import org.stiefel.spi.Composer;
import org.stiefel.spi.Composition;
import org.stiefel.spi.FormulaFunction;
import org.stiefel.spi.Parameter;
import org.stiefel.spi.Sign;
import org.stiefel.spi.VectorAtom;

/** Checks a problem and turns its expression into terms over distinct inputs. */
public final class Binder {
  /** Deeper trees would exhaust a thread's stack. A sum of any length is one level. */
  private static final int MAX_DEPTH = 400;

  /** A fluent tree may share sub-trees, and so be far larger than it looks. */
  private static final int MAX_NODES = 100_000;

  private static final String COLUMNS = "cols";
  private static final String POWER = "s";

  private final Map<String, FormulaFunction> registered;
  private final InputTable table = new InputTable();
  private final IdentityHashMap<FormulaFunction, String> unregistered = new IdentityHashMap<>();
  private int nodes;
  private int impliedColumns;
  private int highestColumn;

  /**
   * The n of an objective whose only matrix belongs to a composer, as in quadform(density(), V).
   */
  private int orderInComposer;

  private int k;

  private Binder(Map<String, FormulaFunction> registered) {
    this.registered = registered;
  }

  /** Sizes are checked first, so that a wrong shape is reported before any costly test. */
  public static Formula bind(
      Problem problem, Map<String, FormulaFunction> functions, int columnsOfStart) {
    return bind(problem, functions, columnsOfStart, null);
  }

  /** Binds a lone atom; if it is a vector, {@code reduction} makes it a scalar. */
  public static Formula bindAtom(Problem problem, Composition reduction) {
    return bind(problem, Map.of(), 0, reduction);
  }

  private static Formula bind(
      Problem problem,
      Map<String, FormulaFunction> functions,
      int columnsOfStart,
      @Nullable Composition reduction) {
    Binder binder = new Binder(functions);
    InputTable table = binder.table;
    problem.rows().ifPresent(n -> table.requireRows(n, "n is " + n));
    binder.measure(problem.objective(), 0);
    problem
        .metric()
        .ifPresent(
            m -> table.requireRows(m.order(), "the metric is " + m.order() + "×" + m.order()));
    if (table.n() == 0 && binder.orderInComposer > 0) {
      table.requireRows(binder.orderInComposer, "a composer's matrix");
    }
    binder.chooseColumns(problem, columnsOfStart);
    Term root = binder.term(problem.objective());
    if (root.length != Term.SCALAR && reduction != null) {
      root = new Term.Call(root.text, false, Term.SCALAR, reduction, List.of(root), true);
    } else if (root.length != Term.SCALAR) {
      throw new InvalidInputException(
          "the objective " + root + " is a vector; reduce it, for instance with sum(…)");
    }
    Symmetric metric = problem.metric().map(m -> definite(table.operator(m, "M"))).orElse(null);
    boolean callsUser = table.hasCallback() || !binder.unregistered.isEmpty();
    return new Formula(
        root,
        List.copyOf(table.inputs),
        table.n(),
        binder.k,
        problem.isMinimization(),
        metric,
        callsUser);
  }

  private static Symmetric definite(Symmetric metric) {
    if (metric.inertia().coreSign(1) != Sign.POSITIVE) {
      throw new InvalidInputException(
          "the metric "
              + metric.name()
              + " is not positive definite: "
              + (metric.inertia().sign() == Sign.NONNEGATIVE
                  ? "it is singular; add a multiple of the identity"
                  : "it has a negative eigenvalue"));
    }
    return metric;
  }

  private void chooseColumns(Problem problem, int columnsOfStart) {
    int n = table.n();
    if (n == 0) {
      throw new InvalidInputException(
          "the objective has no matrix input, so the size of P is unknown; give one, or set"
              + " Problem.rows");
    }
    k =
        problem
            .columns()
            .orElse(
                impliedColumns > 0
                    ? impliedColumns
                    : columnsOfStart > 0 ? columnsOfStart : highestColumn);
    if (k == 0) {
      throw new InvalidInputException(
          "k, the number of columns of P, is missing, and no input fixes it; give -k");
    }
    if (k > n) {
      throw new InvalidInputException(
          "k is " + k + ", but P has only n = " + n + " rows; choose k ≤ " + n);
    }
    if (highestColumn > k) {
      throw new InvalidInputException(
          "cols= names column " + highestColumn + ", but P has only k = " + k);
    }
  }

  /** The first pass: limits, and the n and k that the arguments imply. */
  private void measure(Objective node, int depth) {
    if (depth > MAX_DEPTH || ++nodes > MAX_NODES) {
      throw new InvalidInputException(
          "the objective is too large: the limits are "
              + MAX_DEPTH
              + " levels and "
              + MAX_NODES
              + " nodes");
    }
    if (node instanceof Node.Sum sum) {
      sum.terms().forEach(term -> measure(term, depth + 1));
    } else if (node instanceof Node.Product product) {
      measure(product.left(), depth + 1);
      measure(product.right(), depth + 1);
    } else if (node instanceof Node.Power power) {
      measure(power.base(), depth + 1);
      measure(power.exponent(), depth + 1);
    } else if (node instanceof Node.Call call) {
      measureCall(call, depth);
    }
  }

  private void measureCall(Node.Call call, int depth) {
    for (Object argument :
        Stream.concat(call.positional().stream(), call.named().values().stream()).toList()) {
      if (argument instanceof Objective objective) {
        measure(objective, depth + 1);
      } else if (argument instanceof Operand operand) {
        orderInComposer = operand.rows();
      }
    }
    FormulaFunction function = function(call);
    Map<Parameter, List<Object>> matched = match(call, function);
    if (function instanceof AtomicFunction) {
      Node.Columns columns = columns(call);
      if (columns != null) {
        highestColumn = Math.max(highestColumn, Collections.max(columns.numbers()));
      }
      matched.forEach(
          (parameter, values) -> {
            if (isMatrix(parameter) && !values.isEmpty()) {
              Operand operand = operand(call, parameter, values.get(0));
              table.measure(parameter, operand);
              if (parameter.kind() == Parameter.Kind.MATCHING_BLOCK
                  && columns == null
                  && impliedColumns == 0) {
                impliedColumns = operand.columns();
              }
            }
          });
    }
  }

  private Term term(Objective node) {
    if (node instanceof Node.Constant constant) {
      return new Term.Constant(constant.value());
    }
    if (node instanceof Node.Sum sum) {
      List<Term> terms = new ArrayList<>();
      sum.terms().forEach(term -> terms.add(term(term)));
      return Arithmetic.sum(terms, sum.weights());
    }
    if (node instanceof Node.Product product) {
      return Arithmetic.product(term(product.left()), term(product.right()));
    }
    if (node instanceof Node.Power power) {
      return Arithmetic.power(term(power.base()), number(power.exponent(), "an exponent"));
    }
    Node.Call call = (Node.Call) node;
    FormulaFunction function = function(call);
    return function instanceof AtomicFunction atomic
        ? atom(call, atomic)
        : composition(call, (Composer) function);
  }

  private Term atom(Node.Call call, AtomicFunction function) {
    Node.Columns columns = columns(call);
    int width = columns == null ? k : columns.numbers().size();
    CallArguments arguments = new CallArguments();
    Map<String, Integer> inputs = new LinkedHashMap<>();
    StringJoiner text = new StringJoiner(", ", name(function) + "(", ")");
    int rowsOfFirstMap = Term.SCALAR;
    Map<Parameter, List<Object>> matched = match(call, function);
    for (Map.Entry<Parameter, List<Object>> entry : matched.entrySet()) {
      Parameter parameter = entry.getKey();
      if (!isMatrix(parameter)) {
        addNumber(call, parameter, entry.getValue(), arguments, text);
        continue;
      }
      Operand operand =
          entry.getValue().isEmpty() ? null : operand(call, parameter, entry.getValue().get(0));
      int index = table.index(parameter, operand);
      Input input = table.inputs.get(index);
      inputs.put(parameter.name(), index);
      if (operand != null) {
        text.add(input.name());
        if (parameter.kind() == Parameter.Kind.MATCHING_BLOCK && operand.columns() != width) {
          throw new InvalidInputException(
              input.name()
                  + " has "
                  + operand.columns()
                  + " columns, but "
                  + call.name()
                  + " acts on "
                  + width
                  + " columns of P; change k, or choose columns with cols=");
        }
      }
      if (rowsOfFirstMap == Term.SCALAR && input instanceof Input.Rows rows) {
        rowsOfFirstMap = rows.map().rows();
      }
    }
    if (columns != null) {
      text.add(COLUMNS + "=" + columns);
    }
    Atom atom = Plugins.call("the atom " + text, () -> function.bind(arguments));
    if (atom instanceof VectorAtom && rowsOfFirstMap == Term.SCALAR) {
      throw new PluginException(
          "the atom " + text + " is a vector, so it needs a row map for its length");
    }
    int[] chosen =
        columns == null
            ? null
            : columns.numbers().stream().mapToInt(number -> number - 1).toArray();
    Leaf leaf =
        new Leaf(
            text.toString(),
            atom instanceof VectorAtom ? rowsOfFirstMap : Term.SCALAR,
            atom,
            inputs,
            chosen);
    String aligned = leaf.declaration.alignment().orElse(null);
    if (aligned != null
        && matched.keySet().stream()
            .noneMatch(
                p -> p.name().equals(aligned) && p.kind() == Parameter.Kind.MATCHING_BLOCK)) {
      throw new PluginException(
          leaf.who + " aligns to '" + aligned + "', which is not one of its matching blocks");
    }
    Object power = extras(function).contains(POWER) ? call.named().get(POWER) : null;
    double s = power == null ? 1 : number(power, "s of " + leaf);
    if (s < 1) {
      throw new InvalidInputException(
          "s of "
              + leaf
              + " is "
              + Text.number(s)
              + ", but must be at least 1; use ^ for other powers");
    }
    return Arithmetic.power(leaf, s);
  }

  private Term composition(Node.Call call, Composer function) {
    CallArguments arguments = new CallArguments();
    List<Term> terms = new ArrayList<>();
    StringJoiner text = new StringJoiner(", ", name(function) + "(", ")");
    boolean takesVector = false;
    for (Map.Entry<Parameter, List<Object>> entry : match(call, function).entrySet()) {
      Parameter parameter = entry.getKey();
      switch (parameter.kind()) {
        case SCALAR, SCALARS, VECTOR -> {
          takesVector |= parameter.kind() == Parameter.Kind.VECTOR;
          for (Object value : entry.getValue()) {
            if (!(value instanceof Objective objective)) {
              throw new InvalidInputException(
                  call.name() + " takes an objective as " + parameter.name() + ", not a matrix");
            }
            terms.add(term(objective));
            text.add(terms.get(terms.size() - 1).text);
          }
        }
        case OPERATOR -> {
          Symmetric operator =
              table.operator(operand(call, parameter, entry.getValue().get(0)), parameter.name());
          arguments.put(parameter.name(), operator);
          text.add(operator.name());
        }
        default -> addNumber(call, parameter, entry.getValue(), arguments, text);
      }
    }
    if (takesVector) {
      requireVector(text.toString(), terms, arguments);
    }
    Composition phi = Plugins.call("the composer " + text, () -> function.bind(arguments));
    if (takesVector) {
      return new Term.Call(text.toString(), false, Term.SCALAR, phi, terms, true);
    }
    if (terms.stream().allMatch(Term.Constant.class::isInstance)) {
      double[] x = terms.stream().mapToDouble(term -> ((Term.Constant) term).value).toArray();
      return Arithmetic.constant(
          Plugins.call("the composer " + text, () -> phi.value(x)), text.toString());
    }
    return Arithmetic.entrywise(text.toString(), false, phi, terms);
  }

  private static void requireVector(String text, List<Term> terms, CallArguments arguments) {
    if (terms.size() != 1 || terms.get(0).length == Term.SCALAR) {
      throw new InvalidInputException(
          "in " + text + ", the argument must be one vector-valued expression");
    }
    for (Symmetric operator : arguments.operators()) {
      if (operator.order() != terms.get(0).length) {
        throw new InvalidInputException(
            "in "
                + text
                + ", "
                + operator.name()
                + " has order "
                + operator.order()
                + ", but the vector has "
                + terms.get(0).length
                + " entries");
      }
    }
  }

  private void addNumber(
      Node.Call call,
      Parameter parameter,
      List<Object> values,
      CallArguments arguments,
      StringJoiner text) {
    boolean integer = parameter.kind() == Parameter.Kind.INTEGER;
    if (!integer && parameter.kind() != Parameter.Kind.NUMBER) {
      throw new PluginException(
          call.name() + " cannot have a parameter of the kind " + parameter.kind());
    }
    String what = parameter.name() + " of " + call.name();
    double value = values.isEmpty() ? parameter.defaultValue() : number(values.get(0), what);
    if (integer && value != (int) value) {
      throw new InvalidInputException(
          what + " is " + Text.number(value) + ", but must be a whole number below 2³¹");
    }
    arguments.put(parameter.name(), value);
    if (value != parameter.defaultValue()) {
      text.add(parameter.name() + "=" + Text.number(value));
    }
  }

  private double number(Object value, String what) {
    if (value instanceof Objective objective && term(objective) instanceof Term.Constant constant) {
      return constant.value;
    }
    throw new InvalidInputException(what + " must be a number that does not depend on P");
  }

  private FormulaFunction function(Node.Call call) {
    FormulaFunction function =
        call.function() == null ? registered.get(call.name()) : call.function();
    if (function == null) {
      throw new InvalidInputException(
          Text.unknown("atom or composer", call.name(), registered.keySet()));
    }
    return function;
  }

  /** Different functions get different names, so that equal text means equal value. */
  private String name(FormulaFunction function) {
    FormulaFunction known = registered.get(function.name());
    if (known != null && known.getClass() == function.getClass()) {
      return function.name();
    }
    return unregistered.computeIfAbsent(
        function, f -> table.unique(known == null ? f.name() : f.name() + "'"));
  }

  private static Map<Parameter, List<Object>> match(Node.Call call, FormulaFunction function) {
    return CallArguments.match(
        call, Plugins.call(call.name(), function::parameters), extras(function));
  }

  /** The arguments that the engine gives every atom, unless the atom has its own of that name. */
  private static List<String> extras(FormulaFunction function) {
    if (function instanceof Composer) {
      return List.of();
    }
    return function.parameters().stream().anyMatch(p -> p.name().equals(POWER))
        ? List.of(COLUMNS)
        : List.of(POWER, COLUMNS);
  }

  private static Node.@Nullable Columns columns(Node.Call call) {
    Object columns = call.named().get(COLUMNS);
    if (columns != null && !(columns instanceof Node.Columns)) {
      throw new InvalidInputException("choose the columns of " + call.name() + " with onColumns");
    }
    return (Node.Columns) columns;
  }

  private static boolean isMatrix(Parameter parameter) {
    return switch (parameter.kind()) {
      case OPERATOR, BLOCK, MATCHING_BLOCK, ROW_MAP -> true;
      default -> false;
    };
  }

  private static Operand operand(Node.Call call, Parameter parameter, Object value) {
    if (value instanceof Operand operand) {
      return operand;
    }
    throw new InvalidInputException(
        call.name() + " takes a matrix as " + parameter.name() + ", not a number or an objective");
  }
}
