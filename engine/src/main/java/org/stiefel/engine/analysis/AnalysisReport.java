package org.stiefel.engine.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stiefel.Approach;
import org.stiefel.Explanation;
import org.stiefel.Guarantee;
import org.stiefel.engine.composers.Power;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.formula.Term;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.manifold.Unknown;
import org.stiefel.internal.Node;
import org.stiefel.internal.Notation;
import org.stiefel.internal.Text;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Field;
import org.stiefel.spi.Bound;

/** The analysis of both approaches, written out for {@code stiefel explain}. */
public final class AnalysisReport implements Explanation {
  private final Analysis analysis;
  private final Formula formula;

  private final List<String> names;
  private final @Nullable String written;
  private final @Nullable Guarantee ofKinks;

  public AnalysisReport(Analysis analysis) {
    this(analysis, List.of(Notation.UNKNOWN), null, null);
  }

  /**
   * The report on an objective of these unknowns, which was {@code written} in matrix notation.
   *
   * @param ofKinks what holds in place of the theorems, if the optimum may lie on a kink
   */
  public AnalysisReport(
      Analysis analysis,
      List<String> names,
      @Nullable String written,
      @Nullable Guarantee ofKinks) {
    this.ofKinks = ofKinks;
    this.names = names;
    this.written = written;
    this.analysis = analysis;
    this.formula = analysis.formula();
  }

  @Override
  public Guarantee guarantee(Approach approach) {
    return ofKinks == null ? analysis.plan(approach).guarantee() : ofKinks;
  }

  @Override
  public Guarantee guarantee() {
    return ofKinks == null ? analysis.preferredPlan().guarantee() : ofKinks;
  }

  @Override
  public OptionalDouble omega(Approach approach) {
    Plan plan = analysis.plan(approach);
    Ratio ratio = plan.ratio();
    if (ofKinks != null) {
      return OptionalDouble.empty();
    }
    if (ratio == null) {
      return plan.holds() ? OptionalDouble.of(plan.omega()) : OptionalDouble.empty();
    }
    if (formula.metric() != null
        || formula.n() > Symmetric.SMALL
        || !(ratio.denominator() instanceof Leaf leaf)
        || formula.operatorsOf(leaf).size() != 1) {
      return OptionalDouble.empty();
    }
    double[] values = Eigen.valuesOf(formula.operatorsOf(leaf).get(0).entries());
    double top = Math.abs(Arrays.stream(values, 0, formula.k()).sum());
    double bottom = Math.abs(Arrays.stream(values, formula.n() - formula.k(), formula.n()).sum());
    return OptionalDouble.of(
        0.5 * Math.pow(Math.min(top, bottom) / Math.max(top, bottom), ratio.theta()));
  }

  @Override
  public String toString() {
    return formula.field() == Field.REAL ? describe() : describe().replace("ᵀ", "ᴴ");
  }

  private String describe() {
    StringBuilder out = new StringBuilder();
    out.append(formula.minimizes() ? "minimize " : "maximize ")
        .append(written == null ? "" : written + "\nwhich becomes ")
        .append(formula.root())
        .append(formula.field() == Field.REAL ? "\nover " : "\nover complex ")
        .append(unknowns())
        .append(formula.isProper() ? ", and the determinant +1 where square" : "")
        .append("\n\nAtoms\n");
    Set<String> seen = new HashSet<>();
    for (Term term : formula.root().postOrder()) {
      if (term instanceof Leaf leaf && seen.add(leaf.text)) {
        describe(leaf, out);
      } else if (term instanceof Term.Call call
          && call.phi instanceof Power power
          && power.exponent() > 1
          && call.arguments.get(0) instanceof Leaf leaf
          && seen.add(call.text)) {
        out.append("  ").append(call).append(", an atom too where ").append(leaf).append(" ≥ 0\n");
        for (Approach approach : Approach.values()) {
          leaf.declaration
              .bound(approach)
              .ifPresent(
                  bound ->
                      out.append("    ")
                          .append(approach)
                          .append(": ")
                          .append(constants(bound.alpha(), power.exponent() * bound.gamma()))
                          .append('\n'));
        }
      }
    }
    if (ofKinks != null) {
      return out.append("\nNot guaranteed: ").append(ofKinks.reason()).append(".\n").toString();
    }
    for (Approach approach : Approach.values()) {
      describe(analysis.plan(approach), out);
    }
    formula.assumptions().forEach(text -> out.append('\n').append(text).append(".\n"));
    return out.append(
            guarantee().holds()
                ? "\n"
                    + "Every step of the plain SCF iteration increases the objective, and its"
                    + " limit points are KKT points.\n"
                : "\n"
                    + "No theorem applies. The solvers still climb, with a level shift as a"
                    + " safeguard.\n")
        .toString();
  }

  private String unknowns() {
    if (names.size() > 1) {
      return IntStream.range(0, names.size())
          .mapToObj(
              i ->
                  names.get(i)
                      + " ("
                      + formula.unknowns().get(i).rows()
                      + "×"
                      + formula.unknowns().get(i).columns()
                      + ")")
          .collect(Collectors.joining(", ", "", ", each with orthonormal columns"));
    }
    String p = names.get(0);
    String shape = formula.n() + "×" + formula.k() + " matrices " + p;
    if (formula.hasSeveralUnknowns()) {
      return shape
          + " whose blocks of "
          + formula.unknowns().stream().map(Unknown::rows).toList()
          + " rows each have orthonormal columns";
    }
    Symmetric metric = formula.metric();
    return shape + " with " + p + "ᵀ" + (metric == null ? "" : metric.name()) + p + " = I";
  }

  private void describe(Leaf leaf, StringBuilder out) {
    out.append("  ").append(leaf).append('\n');
    if (leaf.isCompiled()) {
      out.append("    compiled; ")
          .append(leaf.declaration.isRotationInvariant() ? "it ignores rotations; " : "")
          .append(
              leaf.declaration.bound(Approach.NPDO).isPresent()
                  ? "convex, so NPDo has α = 1, and NEPv α = 2 by the generic H\n"
                  : "not known to be convex\n");
      return;
    }
    for (Approach approach : Approach.values()) {
      boolean generic = approach == Approach.NEPV && !leaf.usesOwnMatrix(formula.k());
      Bound bound = leaf.declaration.bound(generic ? Approach.NPDO : approach).orElse(null);
      out.append("    ").append(approach).append(": ");
      if (bound == null) {
        out.append(
            approach == Approach.NEPV && !generic
                ? "its own H(P), with no bound\n"
                : "no bound declared\n");
        continue;
      }
      int factor = generic ? 2 : 1;
      out.append(constants(factor * bound.alpha(), factor * bound.gamma()))
          .append(generic ? ", by the generic H" : bound.isEquality() ? ", an equality" : "")
          .append(
              switch (bound.requirement()) {
                case NONE -> "";
                case SEMIDEFINITE -> "; needs a semidefinite input";
                case SEMIDEFINITE_AFTER_SHIFT, SHIFTED_BY_ATOM ->
                    "; needs a semidefinite input, or a shift";
              })
          .append('\n');
    }
    String block =
        leaf.declaration
            .alignment()
            .map(name -> formula.inputs().get(leaf.input(name)).name())
            .orElse(null);
    out.append(
        block == null
            ? "    ℙ: all of the manifold; Q = I\n"
            : "    ℙ: Pᵀ" + block + " ⪰ 0; Q: the polar factor of P̂ᵀ" + block + "\n");
  }

  private static String constants(double alpha, double gamma) {
    return "α = "
        + Text.number(alpha)
        + ", β = "
        + Text.number(gamma - alpha)
        + ", γ = "
        + Text.number(gamma);
  }

  private void describe(Plan plan, StringBuilder out) {
    out.append('\n')
        .append(plan.approach())
        .append(plan.holds() ? ": guaranteed\n  " : ": not guaranteed\n  ")
        .append(plan.guarantee().reason())
        .append('\n');
    if (plan.ratio() != null) {
      omega(plan.approach())
          .ifPresent(omega -> out.append("  ω = ").append(Text.brief(omega)).append('\n'));
    }
    plan.conditions()
        .forEach(condition -> out.append("  checked: ").append(condition).append('\n'));
    if (!plan.holds()) {
      return;
    }
    List<String> rules = new ArrayList<>();
    int k = formula.k();
    if (plan.approach() == Approach.NEPV
        && formula.root().leaves().stream()
            .anyMatch(
                leaf ->
                    plan.usesGradient(leaf, k)
                        && !(leaf.isWhole(k) && leaf.declaration.alignment().isPresent()))) {
      rules.add("the polar factor of P̂ᵀG, for the gradient G of the atoms with the generic H");
    }
    for (Group group : plan.groups()) {
      String columns =
          "on columns "
              + new Node.Columns(
                  Arrays.stream(group.columns(k)).mapToObj(column -> column + 1).toList());
      String block = formula.inputs().get(group.block()).name();
      rules.add(
          group.pinned()
              ? columns + ", the polar factor of P̂ᵀ" + block + ", which keeps Pᵀ" + block + " ⪰ 0"
              : columns + ", the polar factor of P̂ᵀ𝒟, where 𝒟 = Σ φⱼDⱼ over " + group.leaves());
    }
    out.append(rules.isEmpty() ? "  Q = I" : "  Q: " + String.join(";\n     then ", rules))
        .append('\n');
  }
}
