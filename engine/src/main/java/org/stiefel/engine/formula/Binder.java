package org.stiefel.engine.formula;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.PluginException;
import org.stiefel.Problem;
import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.input.Input;
import org.stiefel.engine.linear.Factoring;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.linear.RowMap;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.manifold.Unknown;
import org.stiefel.internal.Node;
import org.stiefel.internal.Text;
import org.stiefel.kernel.Field;
import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SymmetricOperator;
import org.stiefel.solver.Tuning;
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
  /** Above this order, the terms that are constant for k = n would cost as much as the solve. */
  private static final int LARGEST_UNBALANCED = Symmetric.SMALL;

  private final Map<String, FormulaFunction> registered;
  private final InputTable table;
  private final ArrayTable arrays;
  private final IdentityHashMap<FormulaFunction, String> unregistered = new IdentityHashMap<>();

  /** Where several unknowns of a matrix formula lie; empty for any other problem. */
  private List<Unknown> layout = List.of();

  private boolean callsUser;
  private boolean original;
  private Function<Node.Expanded, Objective> form;
  private int k;

  private Binder(
      Map<String, FormulaFunction> registered,
      Function<Node.Expanded, Objective> form,
      Factoring factoring) {
    table = new InputTable(factoring);
    arrays = new ArrayTable(table);
    this.registered = registered;
    this.form = form;
  }

  /**
   * Binds a problem, which must say so if it is complex; {@code columnsOfStart} is 0 without a
   * start.
   */
  public static Formula bind(
      Problem problem,
      Map<String, FormulaFunction> functions,
      int columnsOfStart,
      Factoring factoring) {
    return bind(problem, functions, columnsOfStart, factoring, List.of());
  }

  /** The same, where the atoms are {@link Prebuilt} for the unknowns of this layout. */
  public static Formula bind(
      Problem problem,
      Map<String, FormulaFunction> functions,
      int columnsOfStart,
      Factoring factoring,
      List<Unknown> layout) {
    Binder binder = new Binder(functions, Node.Expanded::expansion, factoring);
    binder.layout = layout;
    Formula formula = binder.bind(problem, columnsOfStart);
    return problem.isProper() ? formula.proper() : formula;
  }

  /** A problem that has been bound already, in its original form, if it has expanded parts. */
  public static Optional<Formula> bindOriginal(
      Problem problem,
      Map<String, FormulaFunction> functions,
      Formula expanded,
      Factoring factoring) {
    if (!isExpanded(problem.objective())) {
      return Optional.empty();
    }
    Binder binder = new Binder(functions, Node.Expanded::original, factoring);
    binder.k = expanded.k();
    binder.original = true;
    binder.layout = expanded.hasSeveralUnknowns() ? expanded.unknowns() : List.of();
    binder.table.requireRows(expanded.n(), "n is " + expanded.n());
    Formula formula = binder.formula(problem, binder.term(problem.objective()), expanded.metric());
    return Optional.of(problem.isProper() ? formula.proper() : formula);
  }

  /** Whether expanded parts are bound in their balanced form, which has another gradient. */
  public static boolean balances(int n, int k, boolean hasMetric) {
    return k == n && n > LARGEST_UNBALANCED && !hasMetric;
  }

  private static boolean isExpanded(Object node) {
    if (node instanceof Node.Sum sum) {
      return sum.terms().stream().anyMatch(Binder::isExpanded);
    }
    if (node instanceof Node.Product product) {
      return isExpanded(product.left()) || isExpanded(product.right());
    }
    if (node instanceof Node.Call call) {
      return Stream.concat(call.positional().stream(), call.named().values().stream())
          .anyMatch(Binder::isExpanded);
    }
    return node instanceof Node.Power power
        ? isExpanded(power.base())
        : node instanceof Node.Expanded;
  }

  /** Binds a problem for a look at its parts; its objective may be a vector. */
  public static Formula bindParts(Problem problem, Map<String, FormulaFunction> functions) {
    Binder binder =
        new Binder(functions, Node.Expanded::expansion, new Factoring(Tuning.DEFAULTS.work()));
    binder.k = new Sizes(functions, binder.table).check(problem, 0);
    // The metric of several blocks need be definite only on each of them.
    boolean whole = !(problem.objective() instanceof Node.Blocks);
    Term root = binder.term(problem.objective());
    return binder.formula(
        problem, root, problem.metric().filter(m -> whole).map(binder::metric).orElse(null));
  }

  private Formula bind(Problem problem, int columnsOfStart) {
    k = new Sizes(registered, table).check(problem, columnsOfStart);
    if (balances(table.n(), k, problem.metric().isPresent())) {
      form = expanded -> expanded.balanced().get();
    }
    Term root = term(problem.objective());
    if (root.length != Term.SCALAR) {
      throw new InvalidInputException(
          "the objective " + root + " is a vector; reduce it, for instance with sum(…)");
    }
    if (problem.objective() instanceof Node.Blocks blocks) {
      List<Symmetric> metrics = blocks.metrics().stream().map(this::metric).toList();
      return Splitting.of(
          formula(problem, root, problem.metric().map(this::metric).orElse(null)),
          blocks.sizes(),
          metrics);
    }
    return formula(problem, root, problem.metric().map(this::metric).orElse(null));
  }

  private Formula formula(Problem problem, Term root, @Nullable Symmetric metric) {
    for (Leaf leaf : root.leaves()) {
      if (problem.isComplex() && !leaf.declaration.hasComplexCores()) {
        throw Plugins.realOnly(
            leaf.who,
            "its declaration must say withComplexCores(), or in Java use Objective.ofComplex");
      }
    }
    return new Formula(
        root,
        problem.isMinimization(),
        Wrapping.NONE,
        List.copyOf(table.inputs),
        table.n(),
        k,
        problem.isComplex() ? Field.COMPLEX : Field.REAL,
        layout.isEmpty() ? List.of(new Unknown(0, table.n(), metric)) : layout,
        table.operators(),
        Map.of(),
        table.hasCallback() || !unregistered.isEmpty() || callsUser,
        new LongAdder());
  }

  private Symmetric metric(SymmetricOperator given) {
    Symmetric metric = table.operator(given, "M");
    if (metric.inertia().coreSign(1) != Sign.POSITIVE) {
      throw new InvalidInputException(
          (metric.name().startsWith("the metric") ? "" : "the metric ")
              + metric.name()
              + " is not positive definite: "
              + (metric.inertia().sign() == Sign.NONNEGATIVE
                  ? "it is singular; add a multiple of the identity"
                  : "it has a negative eigenvalue"));
    }
    return metric;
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
    if (node instanceof Node.Expanded expanded) {
      Term term = term(form.apply(expanded));
      return original ? term : Arithmetic.expandedSquare(term);
    }
    if (node instanceof Node.Blocks blocks) {
      return term(blocks.body());
    }
    Node.Call call = (Node.Call) node;
    FormulaFunction function = Calls.function(call, registered);
    if (function instanceof Prebuilt prebuilt) {
      callsUser |= prebuilt.callsUser();
      return prebuilt.leaf(table, layout);
    }
    return function instanceof AtomicFunction atomic
        ? atom(call, atomic)
        : composition(call, (Composer) function);
  }

  private Term atom(Node.Call call, AtomicFunction function) {
    Node.Columns columns = Calls.columns(call);
    int width = columns == null ? k : columns.numbers().size();
    CallArguments arguments = new CallArguments();
    Map<String, Integer> inputs = new LinkedHashMap<>();
    StringJoiner text = new StringJoiner(", ", name(function) + "(", ")");
    int rowsOfFirstMap = Term.SCALAR;
    Map<Parameter, List<Object>> matched = Calls.match(call, function);
    for (Map.Entry<Parameter, List<Object>> entry : matched.entrySet()) {
      Parameter parameter = entry.getKey();
      if (!Calls.isMatrix(parameter)) {
        addData(call, parameter, entry.getValue(), arguments, text);
        continue;
      }
      Operand operand =
          entry.getValue().isEmpty()
              ? null
              : Calls.operand(call, parameter, entry.getValue().get(0));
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
      if (rowsOfFirstMap == Term.SCALAR) {
        rowsOfFirstMap = input.rowMap().map(RowMap::rows).orElse(Term.SCALAR);
      }
    }
    if (columns != null) {
      text.add(Calls.COLUMNS + "=" + columns);
    }
    Atom atom = Plugins.call("the atom " + text, () -> function.bind(arguments));
    if (atom instanceof VectorAtom && rowsOfFirstMap == Term.SCALAR) {
      throw new PluginException(
          "the atom " + text + " is a vector, so it needs a row map for its length");
    }

    Leaf leaf =
        new Leaf(
            text.toString(),
            atom instanceof VectorAtom ? rowsOfFirstMap : Term.SCALAR,
            atom,
            inputs,
            Calls.indices(columns));
    String aligned = leaf.declaration.alignment().orElse(null);
    if (aligned != null
        && matched.keySet().stream()
            .noneMatch(
                p -> p.name().equals(aligned) && p.kind() == Parameter.Kind.MATCHING_BLOCK)) {
      throw new PluginException(
          leaf.who + " aligns to '" + aligned + "', which is not one of its matching blocks");
    }
    Object power =
        Calls.extras(function).contains(Calls.POWER) ? call.named().get(Calls.POWER) : null;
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
    for (Map.Entry<Parameter, List<Object>> entry : Calls.match(call, function).entrySet()) {
      Parameter parameter = entry.getKey();
      switch (parameter.kind()) {
        case SCALAR, SCALARS, VECTOR -> {
          takesVector |= parameter.kind() == Parameter.Kind.VECTOR;
          for (Object value : entry.getValue()) {
            if (!(value instanceof Objective objective)) {
              throw new InvalidInputException(
                  call.name()
                      + " takes an objective as "
                      + parameter.name()
                      + ", not "
                      + (value instanceof NdArray ? "an array" : "a matrix"));
            }
            terms.add(term(objective));
            text.add(terms.get(terms.size() - 1).text);
          }
        }
        case OPERATOR -> {
          Symmetric operator =
              table.operator(
                  Calls.operand(call, parameter, entry.getValue().get(0)), parameter.name());
          arguments.put(parameter.name(), operator);
          text.add(operator.name());
        }
        default -> addData(call, parameter, entry.getValue(), arguments, text);
      }
    }
    if (takesVector) {
      requireVector(text.toString(), terms, arguments);
    }
    if (arguments.hasComplex() && !Composers.isBuiltIn(function)) {
      throw Plugins.realOnly("the composer " + text, "give it real(…) of its data");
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

  /** Adds an argument that has no core: a number or an array. */
  private void addData(
      Node.Call call,
      Parameter parameter,
      List<Object> values,
      CallArguments arguments,
      StringJoiner text) {
    String what = parameter.name() + " of " + call.name();
    if (parameter.isArray()) {
      text.add(addArray(parameter.name(), values.get(0), what, arguments));
      return;
    }
    boolean integer = parameter.kind() == Parameter.Kind.INTEGER;
    if (!integer && parameter.kind() != Parameter.Kind.NUMBER) {
      throw new PluginException(
          call.name() + " cannot have a parameter of the kind " + parameter.kind());
    }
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

  /** Returns the argument's text. */
  private String addArray(String parameter, Object value, String what, CallArguments arguments) {
    Object given = value instanceof Operand matrix ? NdArray.of(matrix) : value;
    if (given instanceof NdArray array) {
      ArrayTable.Entry entry = arrays.entry(array, parameter);
      arguments.put(parameter, entry.array());
      return entry.name();
    }
    if (given instanceof Objective objective && term(objective) instanceof Term.Constant number) {
      arguments.put(parameter, NdArray.ofRowMajor(new int[0], number.value));
      return number.text;
    }
    throw new InvalidInputException(
        what + " must be an array, a matrix or a number, not a function of P");
  }

  private double number(Object value, String what) {
    if (value instanceof Objective objective && term(objective) instanceof Term.Constant constant) {
      return constant.value;
    }
    throw new InvalidInputException(what + " must be a number that does not depend on P");
  }

  /** Different functions get different names, so that equal text means equal value. */
  private String name(FormulaFunction function) {
    FormulaFunction known = registered.get(function.name());
    if (known == null ? Composers.isBuiltIn(function) : known.getClass() == function.getClass()) {
      return function.name();
    }
    return unregistered.computeIfAbsent(
        function, f -> table.unique(known == null ? f.name() : f.name() + "'"));
  }
}
