package org.stiefel.engine.notation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.engine.formula.Vocabulary;
import org.stiefel.engine.linear.Factoring;
import org.stiefel.engine.linear.Operands;
import org.stiefel.engine.manifold.Manifold;
import org.stiefel.engine.manifold.Unknown;
import org.stiefel.engine.notation.Expression.Variable;
import org.stiefel.internal.Notation;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.matrix.Operand;

/**
 * A problem whose matrix notation has become atoms and composers.
 *
 * @param names those of the unknowns
 * @param layout where each lies in one tall P; empty for a lone one
 * @param written the objective as it was written, if it had matrix notation
 * @param kinks those on which its optimum may lie, if there are any
 * @param isPiecewise whether it has kinks at all
 */
public record Lowered(
    Problem problem,
    List<String> names,
    List<Unknown> layout,
    @Nullable String written,
    @Nullable Kinks kinks,
    boolean isPiecewise) {
  /**
   * Checks the shapes of a problem, finds the sizes of its unknowns, and rewrites its objective.
   */
  public static Lowered of(
      Problem given, Vocabulary vocabulary, Options options, Factoring factoring) {
    Outline outline = new Outline(given.objective(), vocabulary);
    Problem problem = outline.hasComplex || hasComplex(given, options) ? given.complex() : given;
    if (!outline.hasNotation) {
      return new Lowered(problem, List.of(Notation.UNKNOWN), List.of(), null, null, false);
    }
    outline.unknowns.putIfAbsent(
        outline.unknowns.keySet().stream().findFirst().orElse(Notation.UNKNOWN), 0);
    List<String> names = List.copyOf(outline.unknowns.keySet());
    if (names.size() > 1 && problem.metric().isPresent()) {
      throw new InvalidInputException(
          "a metric belongs to one unknown, but there are "
              + names.size()
              + "; each has orthonormal columns");
    }
    Constants constants = new Constants(factoring);
    Dimensions dimensions = new Dimensions();
    for (int i = 0; i < names.size(); i++) {
      int declared = outline.unknowns.getOrDefault(names.get(i), 0);
      if (declared > 0 || problem.columns().isPresent()) {
        dimensions.unify(
            Dimensions.columnsOf(i), declared > 0 ? declared : problem.columns().getAsInt());
      }
    }
    Shaper sketch = new Shaper(vocabulary, constants, dimensions, names, problem.isComplex(), true);
    sketch.shape(problem.objective());
    List<Unknown> layout = layout(sketch, dimensions, problem, options);
    Shaper shaper =
        new Shaper(vocabulary, constants, dimensions, names, problem.isComplex(), false);
    Expression root = shaper.shape(problem.objective());
    if (!root.shape.isNumber()) {
      throw new InvalidInputException(
          "the objective %s is %s, but must be a number; reduce it, for instance with trace(…), sum(…) or sumsq(…)"
              .formatted(Constants.brief(root.toString()), root.shape));
    }
    Expression real =
        problem.isComplex() ? Realness.settle(root, constants, shaper.unknowns()) : root;
    Lowering lowering =
        new Lowering(vocabulary.functions(), constants, layout, problem.metric().isPresent());
    Function<Expression, Problem> posing = x -> posed(problem, lowering.lower(x), layout);
    return new Lowered(
        posing.apply(real),
        names,
        names.size() > 1 ? layout : List.of(),
        Constants.brief(root.toString()),
        Kinks.of(real, problem.isMinimization(), constants, posing),
        Kinks.hasAny(real));
  }

  /** Whether the metric, the preconditioner or a start is complex. */
  private static boolean hasComplex(Problem problem, Options options) {
    List<Operand> matrices = new ArrayList<>(options.starts().values());
    options.anyStart().ifPresent(matrices::add);
    options.preconditioner().ifPresent(matrices::add);
    problem.metric().ifPresent(matrices::add);
    return matrices.stream().anyMatch(Operand::isComplex);
  }

  /** What the formula leaves open comes from the problem, and then from the start. */
  private static List<Unknown> layout(
      Shaper sketch, Dimensions dimensions, Problem problem, Options options) {
    boolean lone = sketch.unknowns().size() == 1;
    for (Variable unknown : sketch.unknowns()) {
      Optional<Operand> start =
          Optional.ofNullable(options.starts().get(unknown.toString()))
              .or(() -> options.anyStart().filter(any -> lone));
      if (lone) {
        problem.rows().ifPresent(n -> dimensions.unify(unknown.shape.rows(), n));
        problem.metric().ifPresent(m -> dimensions.unify(unknown.shape.rows(), m.order()));
      }
      start.ifPresent(matrix -> dimensions.unify(unknown.shape.rows(), matrix.rows()));
      start.ifPresent(matrix -> dimensions.unify(unknown.shape.columns(), matrix.columns()));
      if (sketch.highestColumn() > 0) {
        dimensions.unify(unknown.shape.columns(), sketch.highestColumn());
      }
    }
    List<Unknown> layout = new ArrayList<>();
    int top = 0;
    for (Variable unknown : sketch.unknowns()) {
      Shape shape = dimensions.resolve(unknown.shape);
      if (shape.columns() < 1) {
        throw new InvalidInputException(
            "k, the number of columns of "
                + unknown
                + ", is missing, and no input fixes it; give -k");
      }
      if (shape.rows() < 1) {
        throw new InvalidInputException(
            "no input fixes the rows of "
                + unknown
                + "; let the formula multiply it by one, or give a start");
      }
      if (shape.columns() > shape.rows()) {
        throw new InvalidInputException(
            "%s is to have %d columns, but the formula gives it only %d rows; choose k ≤ %d, or transpose an input that is the wrong way round"
                .formatted(unknown, shape.columns(), shape.rows(), shape.rows()));
      }
      layout.add(new Unknown(top, shape.rows(), shape.columns(), null, 0));
      top += shape.rows();
    }
    return layout;
  }

  private static Problem posed(Problem given, Objective objective, List<Unknown> layout) {
    int rows = layout.stream().mapToInt(Unknown::rows).sum();
    if (layout.size() == 1 && given.rows().orElse(rows) != rows) {
      throw new InvalidInputException(
          "the sizes do not fit: n is "
              + given.rows().getAsInt()
              + ", but the formula gives "
              + rows
              + " rows");
    }
    Problem problem =
        Problem.maximize(objective)
            .rows(rows)
            .columns(layout.stream().mapToInt(Unknown::columns).max().orElseThrow());
    problem = given.metric().map(problem::metric).orElse(problem);
    problem = given.isProper() ? problem.proper() : problem;
    problem = given.isComplex() ? problem.complex() : problem;
    return given.isMinimization() ? problem.minimized() : problem;
  }

  /** The options with the starts of the unknowns as one, laid out as the engine has them. */
  public Options withOneStart(Options options) {
    Map<String, Operand> starts = options.starts();
    if (starts.isEmpty()) {
      return options;
    }
    if (!starts.keySet().equals(Set.copyOf(names))) {
      throw new InvalidInputException(
          "the starts are for "
              + new TreeSet<>(starts.keySet())
              + ", but the unknowns are "
              + names);
    }
    if (layout.isEmpty()) {
      return options.withStart(Objects.requireNonNull(starts.get(names.get(0))));
    }
    Field field = problem.isComplex() ? Field.COMPLEX : Field.REAL;
    Dense all = field.zeros(problem.rows().orElseThrow(), problem.columns().orElseThrow());
    for (int i = 0; i < names.size(); i++) {
      Dense start =
          Operands.block(
              "the start of " + names.get(i), Objects.requireNonNull(starts.get(names.get(i))));
      Dense place = layout.get(i).of(all);
      if (start.rows != place.rows || start.columns != place.columns) {
        throw new InvalidInputException(
            "the start of "
                + names.get(i)
                + " is "
                + start.shape()
                + ", but must be "
                + place.shape());
      }
      place.set(Manifold.nearUnit(start));
    }
    return options.withStart(Storage.operand(all));
  }

  /** The unknowns by name, from that layout; none if there is only P. */
  public Map<String, Operand> unknowns(Dense point) {
    Map<String, Operand> unknowns = new TreeMap<>();
    for (int i = 0; i < names.size() && !names.equals(List.of(Notation.UNKNOWN)); i++) {
      unknowns.put(
          names.get(i), Storage.operand(layout.isEmpty() ? point : layout.get(i).of(point).copy()));
    }
    return unknowns;
  }
}
