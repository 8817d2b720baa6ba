package org.stiefel.engine.notation;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stiefel.Objective;
import org.stiefel.engine.formula.Calls;
import org.stiefel.engine.formula.Prebuilt;
import org.stiefel.engine.formula.Prebuilt.Port;
import org.stiefel.engine.formula.Term;
import org.stiefel.engine.formula.WeightedTrace;
import org.stiefel.engine.linear.Checked;
import org.stiefel.engine.linear.Coupling;
import org.stiefel.engine.linear.Indexing;
import org.stiefel.engine.linear.Operands;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.RowSizes;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.manifold.Unknown;
import org.stiefel.engine.notation.Expression.Variable;
import org.stiefel.internal.Node;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SymmetricOperator;
import org.stiefel.spi.Atom;
import org.stiefel.spi.AtomicFunction;
import org.stiefel.spi.FormulaFunction;
import org.stiefel.spi.Parameter;

/**
 * Makes the registered atoms that traces and densities stand for. Each result is empty where no
 * such atom is installed, or its matrix is not as symmetric as it must be.
 */
final class Atoms {
  /** An eigenvalue of N below this share of the largest is rounding. */
  private static final double ROUNDING = 1e-14;

  private final Map<String, FormulaFunction> functions;
  private final Constants constants;
  private final List<Unknown> layout;

  Atoms(Map<String, FormulaFunction> functions, Constants constants, List<Unknown> layout) {
    this.functions = functions;
    this.constants = constants;
    this.layout = layout;
  }

  /** Whether an atom is one of ours, whose meaning is known. */
  static boolean isBuiltIn(FormulaFunction function) {
    return function.getClass().getName().startsWith("org.stiefel.atoms.");
  }

  /** The sum of some traces. Those that differ only in their weights become one. */
  Optional<Objective> sum(List<Trace> traces) {
    Map<List<Object>, Trace> distinct = new LinkedHashMap<>();
    traces.forEach(
        trace ->
            distinct.merge(
                trace.key(), trace, (a, b) -> a.with(a.weight() + b.weight(), a.matrix())));
    // An unsymmetric matrix in a power would have been merged with its transpose.
    if (traces.stream()
        .anyMatch(
            trace ->
                trace.kind() == Trace.Kind.POWER
                    && !constants.operators.of(trace.matrix()).whole())) {
      return Optional.empty();
    }
    List<Objective> terms =
        distinct.values().stream().flatMap(trace -> of(trace).stream()).toList();
    return terms.size() < distinct.size()
        ? Optional.empty()
        : Optional.of(new Node.Sum(terms, distinct.values().stream().map(Trace::weight).toList()));
  }

  private Optional<Objective> of(Trace trace) {
    if (trace.kind() == Trace.Kind.CONSTANT) {
      return Optional.of(Objective.constant(constants.trace(trace.matrix()).trace()));
    }
    Variable u = trace.unknowns().get(0);
    return switch (trace.kind()) {
      case LINEAR -> linear(u, trace.matrix(), trace.power());
      case COUPLING -> coupling(u, trace.unknowns().get(1), trace.matrix());
      case QUADRATIC -> quadratic(u, trace.matrix(), trace.weights());
      default -> {
        Operand a = constants.operators.of(trace.matrix()).operand();
        yield trace.power() == 2
            ? atom("frobquad", u, a, 1, null)
            : atom("quad", u, a, trace.power(), null);
      }
    };
  }

  /** Columns of zeros in D are left out, so that the rest can be aligned by themselves. */
  private Optional<Objective> linear(Variable u, Chain matrix, int power) {
    Dense d = constants.dense(matrix.expression());
    int[] used =
        IntStream.range(0, d.columns).filter(j -> d.columns(j, j + 1).maxAbs() > 0).toArray();
    boolean whole = used.length == d.columns || used.length == 0 || power > 1 || layout.size() > 1;
    return whole
        ? atom("lin", u, constants.named(matrix.expression()), power, null)
        : atom(
            "lin",
            u,
            Storage.operand(Indexing.columns(d, used))
                .named(constants.title(matrix) + columns(used)),
            1,
            columns(used));
  }

  private static Node.Columns columns(int[] indices) {
    return new Node.Columns(Arrays.stream(indices).mapToObj(j -> j + 1).toList());
  }

  private Optional<Objective> quadratic(Variable u, Chain matrix, Chain weights) {
    Operators.Part a = constants.operators.of(matrix);
    if (weights.size() == 0) {
      return atom("quad", u, a.operand(), 1, null);
    }
    Dense n = constants.dense(weights.expression()).copy();
    if (!a.whole() && n.asymmetry() > ROUNDING * n.maxAbs()) {
      return Optional.empty();
    }
    double[] diagonal = n.symmetrize().diagonal();
    int[] used = IntStream.range(0, n.rows).filter(j -> diagonal[j] != 0).toArray();
    Dense rest = n.copy();
    Arrays.stream(used).forEach(j -> rest.addToReal(j, j, -diagonal[used[0]]));
    if (used.length > 0 && rest.maxAbs() == 0 && (used.length == n.rows || layout.size() == 1)) {
      return atom("quad", u, a.operand(), 1, used.length == n.rows ? null : columns(used))
          .map(quad -> quad.times(diagonal[used[0]]));
    }
    return Optional.of(weighted(u, a.operand(), n, constants.title(weights)));
  }

  /** An indefinite N is the difference of two semidefinite ones, which need opposite shifts. */
  private Objective weighted(Variable u, Operand a, Dense n, String name) {
    Eigen eigen = Eigen.of(n);
    double top = eigen.values[0];
    double bottom = eigen.values[n.rows - 1];
    if (bottom >= -ROUNDING * top) {
      return weighted(u, a, name, n);
    }
    Dense positive =
        top <= -ROUNDING * bottom ? null : eigen.apply(value -> Math.max(0, value)).symmetrize();
    return positive == null
        ? weighted(u, a, "-" + name, n.scale(-1)).times(-1)
        : weighted(u, a, "max(0, " + name + ")", positive)
            .minus(weighted(u, a, "max(0, -" + name + ")", n.combine(-1, 1, positive)));
  }

  private Objective weighted(Variable u, Operand a, String name, Dense n) {
    String text = "brockett(" + Operands.name(a).orElseThrow() + ", " + name + on(u) + ")";
    Port port = new Port(Parameter.operator(WeightedTrace.MATRIX), a, u.index);
    return Objective.call(
        new Prebuilt(
            text, new WeightedTrace(Storage.complex(n)), Term.SCALAR, List.of(port), null, false));
  }

  /** tr(UᵀCV) is half a quadratic form of all unknowns, if they have equally many columns. */
  private Optional<Objective> coupling(Variable u, Variable v, Chain matrix) {
    if (layout.stream().map(Unknown::columns).distinct().count() > 1) {
      return Optional.empty();
    }
    String name = u.transposed() + " @ " + constants.title(matrix) + " @ " + v;
    Unknown last = layout.get(layout.size() - 1);
    Operand c = constants.of(matrix.expression());
    Operator operator =
        new Coupling(
            last.top() + last.rows(),
            layout.get(u.index).top(),
            layout.get(v.index).top(),
            Operands.rowMap(name, c));
    // The rows of the other unknowns are zero, which is no grading.
    Symmetric symmetric =
        new Symmetric(name, operator, RowSizes.uniform(RowSizes.of(operator).typical()));
    Operand operand = new Checked(symmetric, SymmetricOperator.of(operator.order(), x -> x));
    return builtIn("quad")
        .map(
            quad ->
                call(quad, "coupling(" + name + ")", operand, 1, Port.ALL, null, Term.SCALAR)
                    .times(0.5));
  }

  /** The diagonal of F·U·Uᵀ·Fᵀ, if a product is that. */
  Optional<Objective> density(Chain product) {
    Chain half = product.gramFactor().map(Chain::transposed).orElse(null);
    if (half == null
        || !(half.get(half.size() - 1).base() instanceof Variable u)
        || half.get(half.size() - 1).transposed()
        || !half.part(0, half.size() - 1).isConstant()) {
      return Optional.empty();
    }
    Operand map =
        half.size() == 1 ? null : constants.named(half.part(0, half.size() - 1).expression());
    return builtIn("density")
        .map(
            density ->
                call(density, text("density", u, map, ""), map, 1, u.index, null, product.rows())
                    .times(product.coefficient()));
  }

  private Optional<Objective> atom(
      String name, Variable u, Operand matrix, int power, Node.@Nullable Columns columns) {
    String more =
        (power == 1 ? "" : ", m=" + power)
            + (columns == null ? "" : ", " + Calls.COLUMNS + "=" + columns);
    return builtIn(name)
        .map(
            function ->
                call(
                    function,
                    text(name, u, matrix, more),
                    matrix,
                    power,
                    u.index,
                    columns,
                    Term.SCALAR));
  }

  private String text(String atom, Variable u, @Nullable Operand matrix, String more) {
    String arguments = (matrix == null ? "" : Operands.name(matrix).orElseThrow()) + more + on(u);
    return atom + "(" + arguments.replaceFirst("^, ", "") + ")";
  }

  private String on(Variable u) {
    return layout.size() > 1 ? ", of=" + u : "";
  }

  private Optional<AtomicFunction> builtIn(String name) {
    return functions.get(name) instanceof AtomicFunction atom && isBuiltIn(atom)
        ? Optional.of(atom)
        : Optional.empty();
  }

  private static Objective call(
      AtomicFunction function,
      String text,
      @Nullable Operand matrix,
      int power,
      int unknown,
      Node.@Nullable Columns columns,
      int length) {
    Atom atom = function.bind(Calls.numbers(Map.of("m", (double) power)));
    return Objective.call(
        new Prebuilt(
            text,
            atom,
            length,
            List.of(new Port(function.parameters().get(0), matrix, unknown)),
            columns,
            false));
  }
}
