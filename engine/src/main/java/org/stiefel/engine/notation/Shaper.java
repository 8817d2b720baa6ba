package org.stiefel.engine.notation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.formula.Calls;
import org.stiefel.engine.formula.Vocabulary;
import org.stiefel.engine.kinks.Proximal;
import org.stiefel.engine.notation.Expression.Variable;
import org.stiefel.internal.Node;
import org.stiefel.internal.Notation;
import org.stiefel.internal.Notation.Operator;
import org.stiefel.internal.Place;
import org.stiefel.internal.Text;
import org.stiefel.spi.Composer;
import org.stiefel.spi.FormulaFunction;
import org.stiefel.spi.MatrixFunction;
import org.stiefel.spi.Parameter;
import org.stiefel.spi.ProximalFunction;

/** Turns a tree into an {@link Expression}. A shape that does not fit is refused at its place. */
final class Shaper {
  private final Vocabulary vocabulary;
  private final Constants constants;
  private final Algebra algebra;
  private final Map<String, Variable> unknowns = new LinkedHashMap<>();
  private final Calling calling;
  private final boolean sketches;
  private Map<String, Objective> items = Map.of();

  /** The innermost place at which the walk is, or at which it failed. */
  private @Nullable Place place;

  /**
   * Prepares a walk.
   *
   * @param sketches whether it is only to find the sizes, for which one pass of each loop will do
   */
  Shaper(
      Vocabulary vocabulary,
      Constants constants,
      Dimensions dimensions,
      List<String> names,
      boolean complex,
      boolean sketches) {
    this.vocabulary = vocabulary;
    this.constants = constants;
    this.sketches = sketches;
    algebra = new Algebra(dimensions, constants);
    for (int i = 0; i < names.size(); i++) {
      Shape shape = new Shape(Dimensions.rowsOf(i), Dimensions.columnsOf(i), false);
      unknowns.put(names.get(i), new Variable(names.get(i), i, dimensions.resolve(shape), complex));
    }
    calling = new Calling(algebra, constants, dimensions, unknowns(), this::visit);
  }

  List<Variable> unknowns() {
    return List.copyOf(unknowns.values());
  }

  /** The highest column that an atom names, or 0. */
  int highestColumn() {
    return calling.highestColumn();
  }

  Expression shape(Objective objective) {
    try {
      return visit(objective);
    } catch (InvalidInputException e) {
      throw place == null ? e : place.error(String.valueOf(e.getMessage()));
    }
  }

  private <T> T at(Objective node, Function<Objective, T> work) {
    if (!(node instanceof Notation.At at)) {
      return work.apply(node);
    }
    Place outer = place;
    place = at.place();
    T result = work.apply(at.node());
    place = outer;
    return result;
  }

  private Expression visit(Objective node) {
    return Kinked.ifRowLengths(
        at(node, bare -> bare instanceof Notation notation ? notation(notation) : classic(bare)));
  }

  private Expression classic(Objective node) {
    if (node instanceof Node.Constant constant) {
      return new Expression.Known(constant.value());
    }
    if (node instanceof Node.Sum sum) {
      return sum(sum);
    }
    if (node instanceof Node.Product product) {
      return notation(Operator.STAR.of(product.left(), product.right()));
    }
    if (node instanceof Node.Power power) {
      return notation(Operator.CARET.of(power.base(), power.exponent()));
    }
    if (node instanceof Node.Call call) {
      return call(call);
    }
    if (node instanceof Node.Expanded expanded) {
      String text = visit(expanded.expansion()).toString();
      return new Expression.Call("(" + text + ")", Shape.NUMBER, List.of(), none -> expanded, null);
    }
    throw new InvalidInputException("an objective in blocks of rows cannot have matrix notation");
  }

  private Expression sum(Node.Sum sum) {
    List<Expression> terms = new ArrayList<>();
    Expression widest = new Expression.Known(0);
    for (Objective term : sum.terms()) {
      Expression model = widest;
      Expression fitted = at(term, bare -> algebra.like(model, visit(bare)));
      widest = widest.shape.isNumber() ? fitted : widest;
      terms.add(fitted);
    }
    return new Expression.Combination(terms, sum.weights());
  }

  private Expression notation(Notation node) {
    if (node instanceof Notation.Given given) {
      return constants.known(given.matrix(), false);
    }
    if (node instanceof Notation.GivenArray given) {
      return constants.known(given.array());
    }
    if (node instanceof Notation.Variable unknown) {
      return Objects.requireNonNull(unknowns.get(unknown.name()));
    }
    if (node instanceof Notation.Item item) {
      return visit(Objects.requireNonNull(items.get(item.name())));
    }
    if (node instanceof Notation.Operation operation) {
      return operation(operation);
    }
    if (node instanceof Notation.Applied applied) {
      MatrixFunction function =
          applied.function() == null
              ? vocabulary.matrixFunctions().get(applied.name())
              : applied.function();
      if (function == null) {
        throw new InvalidInputException(
            Text.unknown("matrix function", applied.name(), vocabulary.matrixFunctions().keySet()));
      }
      if (function instanceof ProximalFunction proximal) {
        Expression x = visit(applied.argument());
        String name = constants.name(function, applied.name());
        return new Kinked(
            new Proximal(name, proximal, x.shape.rows(), x.shape.columns()), List.of(x));
      }
      return new Expression.Applied(
          constants.name(function, applied.name()),
          function,
          algebra.square(applied.name(), visit(applied.argument())));
    }
    throw new InvalidInputException(
        "a loop belongs in sum, sumsq, norm, min, max or a composer such as logsumexp");
  }

  private Expression operation(Notation.Operation operation) {
    Operator operator = operation.operator();
    Objective first = operation.operands().get(0);
    if (!isLoop(first)
        || !List.of(Operator.SUM, Operator.SUMSQ, Operator.NORM).contains(operator)) {
      List<Expression> operands = new ArrayList<>();
      for (Objective operand : operation.operands()) {
        operands.addAll(
            operator.takesSeveral() && isLoop(operand)
                ? unrollNumbers(operator, operand)
                : List.of(visit(operand)));
      }
      return algebra.apply(operator, operands);
    }
    List<Expression> terms = unroll(first);
    if (operator == Operator.NORM
        && terms.stream().allMatch(term -> term.shape.isNumber() && !term.constant)) {
      return calling.composer(
          Node.Call.of("norm", null, first),
          new Composers.Norm(),
          terms.stream().map(term -> term.complex ? algebra.modulus(term) : term).toList());
    }
    List<Expression> summands = new ArrayList<>();
    for (Expression term : terms) {
      summands.add(
          operator == Operator.SUM
              ? algebra.like(terms.get(0), term)
              : algebra.apply(Operator.SUMSQ, List.of(term)));
    }
    Expression sum =
        new Expression.Combination(summands, Collections.nCopies(summands.size(), 1.0));
    return operator == Operator.NORM ? sum.power(0.5) : sum;
  }

  private List<Expression> unrollNumbers(Operator operator, Objective loop) {
    List<Expression> terms = unroll(loop);
    for (Expression term : terms) {
      if (!sketches && !term.shape.isNumber()) {
        throw new InvalidInputException(
            "a loop in " + operator + " takes numbers, but " + algebra.describe(term));
      }
    }
    return terms;
  }

  private static boolean isLoop(Object node) {
    return node instanceof Notation.At at && at.node() instanceof Notation.Each;
  }

  private List<Expression> unroll(Objective loop) {
    Notation.Each each = (Notation.Each) ((Notation.At) loop).node();
    List<Map<String, Objective>> passes = List.of(items);
    for (Notation.Loop next : each.loops()) {
      passes = passes.stream().flatMap(outer -> passes(next, outer)).toList();
    }
    Map<String, Objective> outer = items;
    List<Expression> terms = new ArrayList<>();
    for (Map<String, Objective> pass : passes) {
      items = pass;
      terms.add(visit(each.body()));
    }
    items = outer;
    return terms;
  }

  private Stream<Map<String, Objective>> passes(Notation.Loop loop, Map<String, Objective> outer) {
    return IntStream.range(0, sketches ? 1 : loop.sources().get(0).size())
        .mapToObj(
            index -> {
              Map<String, Objective> pass = new HashMap<>(outer);
              for (int i = 0; i < loop.names().size(); i++) {
                pass.put(loop.names().get(i), loop.sources().get(i).get(index));
              }
              return pass;
            });
  }

  private Expression call(Node.Call call) {
    FormulaFunction function = Calls.function(call, vocabulary.functions());
    if (!(function instanceof Composer composer)) {
      return calling.atom(call, function);
    }
    List<Expression> operands = new ArrayList<>();
    Calls.match(call, function)
        .forEach(
            (parameter, values) -> {
              for (Object value : Calls.isObjective(parameter) ? values : List.of()) {
                Objective objective = Calling.objective(value);
                boolean many = isLoop(value) && parameter.kind() == Parameter.Kind.SCALARS;
                operands.addAll(many ? unroll(objective) : List.of(visit(objective)));
              }
            });
    boolean looped = call.positional().stream().anyMatch(Shaper::isLoop);
    return looped
        ? calling.composer(call, composer, operands)
        : calling.entrywiseOrComposer(call, composer, operands);
  }
}
