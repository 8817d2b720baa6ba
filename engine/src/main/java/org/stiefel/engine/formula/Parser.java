package org.stiefel.engine.formula;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.Inputs;
import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.internal.Node;
import org.stiefel.internal.Notation;
import org.stiefel.internal.Notation.Operator;
import org.stiefel.internal.Place;
import org.stiefel.internal.Text;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Operand;
import org.stiefel.spi.FormulaFunction;
import org.stiefel.spi.Parameter;

/**
 * Reads a formula into the tree that the fluent API builds.
 *
 * <pre>
 * sum      = product {("+" | "-") product}
 * product  = signed {("*" | "/" | "@" | ".*" | "./") signed}
 * signed   = ("+" | "-") signed | primary {".T" | ".'" | ".H" | "'"} [("^" | ".^" | "**") signed]
 * primary  = number ["j" | "i"] | name | name "(" [argument {"," argument}] ")" | "(" sum ")"
 * argument = "cols" "=" columns | name "=" sum | sum {loop}
 * loop     = "for" names "in" (name | "zip" "(" names ")")
 * columns  = integer [":" integer] | "[" integer {"," integer} "]"
 * </pre>
 *
 * <p>A part that has matrix notation comes with its place, since its shapes are checked later. A
 * formula without any is a tree of atoms and composers at once.
 */
public final class Parser {
  public static final int MAX_LENGTH = 100_000;
  public static final int MAX_NESTING = 100;

  private static final List<Operator> PRODUCTS =
      List.of(Operator.STAR, Operator.SLASH, Operator.PRODUCT, Operator.TIMES, Operator.DIVIDE);

  private final Cursor in;
  private final Names names;
  private final Vocabulary vocabulary;
  private final Set<String> callable;
  private final Map<String, Operator> words = Operator.words();
  private int nesting;

  private Parser(String text, Inputs inputs, Vocabulary vocabulary) {
    in = new Cursor(text);
    this.vocabulary = vocabulary;
    callable = vocabulary.names();
    names = new Names(inputs, callable);
  }

  /** Parses {@code text}; any error points at its place. */
  public static Objective parse(String text, Inputs inputs, Vocabulary vocabulary) {
    if (text.length() > MAX_LENGTH) {
      throw new InvalidInputException(
          "the formula has " + text.length() + " characters; the limit is " + MAX_LENGTH);
    }
    Parser parser = new Parser(text, inputs, vocabulary);
    Objective result = parser.sum();
    if (!parser.in.isAtEnd()) {
      throw parser.in.expected("an operator (+ - * / ^ @ .* ./ .^) or the end of the formula");
    }
    return parser.names.withUnknowns(result);
  }

  private static boolean isNotation(Object part) {
    return part instanceof Notation.At;
  }

  private static Objective placed(Place place, Objective node, Collection<?> parts) {
    return parts.stream().anyMatch(Parser::isNotation) ? new Notation.At(place, node) : node;
  }

  private Objective sum() {
    Place place = in.place();
    List<Objective> terms = new ArrayList<>(List.of(product()));
    List<Double> weights = new ArrayList<>(List.of(1.0));
    while (in.peek("+") || in.peek("-")) {
      weights.add(in.accept("+") || !in.accept("-") ? 1.0 : -1.0);
      terms.add(product());
    }
    return terms.size() == 1 ? terms.get(0) : placed(place, new Node.Sum(terms, weights), terms);
  }

  private Objective product() {
    Objective result = signed();
    while (true) {
      Place place = in.place();
      Operator operator =
          PRODUCTS.stream().filter(next -> in.peek(next.toString())).findFirst().orElse(null);
      if (operator == null) {
        return result;
      }
      in.require(operator.toString());
      result = binary(place, operator, result, signed());
    }
  }

  private static Objective binary(Place place, Operator operator, Objective left, Objective right) {
    if (operator == Operator.PRODUCT || isNotation(left) || isNotation(right)) {
      return new Notation.At(place, operator.of(left, right));
    }
    return switch (operator) {
      case STAR, TIMES -> left.times(right);
      case SLASH, DIVIDE -> left.dividedBy(right);
      default -> new Node.Power(left, right);
    };
  }

  private Objective signed() {
    Place place = in.place();
    if (++nesting > MAX_NESTING) {
      throw place.error("the formula is nested more than " + MAX_NESTING + " deep");
    }
    Objective result;
    if (in.accept("-")) {
      Objective negated = signed();
      result = placed(place, negated.times(-1), List.of(negated));
    } else {
      result = in.accept("+") ? signed() : power();
    }
    nesting--;
    return result;
  }

  private Objective power() {
    Objective base = primary();
    Place place = in.place();
    for (Operator operator = transposition(); operator != null; operator = transposition()) {
      base = new Notation.At(place, operator.of(base));
      place = in.place();
    }
    if (in.accept("^")) {
      return binary(place, Operator.CARET, base, signed());
    }
    if (in.accept(".^")) {
      return binary(place, Operator.POWER, base, loneExponent());
    }
    return in.accept("**") ? binary(place, Operator.POWER, base, signed()) : base;
  }

  private @Nullable Operator transposition() {
    if (in.acceptWord(".T") || in.accept(".'")) {
      return Operator.TRANSPOSE;
    }
    return in.acceptWord(".H") || in.accept("'") ? Operator.ADJOINT : null;
  }

  /** MATLAB reads a chain of powers from the left, and Python from the right. */
  private Objective loneExponent() {
    Place place = in.place();
    boolean negative = in.accept("-");
    if (!negative) {
      in.accept("+");
    }
    Objective exponent = primary();
    if (in.peek(".^") || in.peek("^") || in.peek("**")) {
      throw in.place()
          .error("NumPy and MATLAB read a chain of powers differently; add parentheses");
    }
    return negative ? placed(place, exponent.times(-1), List.of(exponent)) : exponent;
  }

  private Objective primary() {
    Place place = in.place();
    if (in.accept("(")) {
      Objective inner = sum();
      in.require(")");
      return inner;
    }
    if (in.isAtNumber()) {
      double number = in.number();
      if (!in.acceptImaginaryUnit()) {
        return Objective.constant(number);
      }
      Operand imaginary = ComplexMatrix.ofRowMajor(1, 1, 0, number);
      return new Notation.At(place, new Notation.Given(imaginary.named(Text.number(number) + "j")));
    }
    String name = in.name();
    if (name.isEmpty()) {
      throw in.expected("a number, a name or '('");
    }
    return in.accept("(") ? call(name, place) : names.value(name, place);
  }

  private Objective call(String name, Place place) {
    if (!callable.contains(name)) {
      throw place.error(Text.unknown("function", name, callable));
    }
    List<Object> positional = new ArrayList<>();
    Map<String, Object> named = new LinkedHashMap<>();
    if (!in.accept(")")) {
      do {
        Place mark = in.place();
        String key = in.name();
        if (!key.isEmpty() && in.accept("=")) {
          if (named.put(key, key.equals(Calls.COLUMNS) ? columns() : sum()) != null) {
            throw mark.error(key + " is given twice");
          }
        } else if (named.isEmpty()) {
          in.moveTo(mark.position());
          positional.add(argument());
        } else {
          throw mark.error("an argument without a name cannot follow a named one");
        }
      } while (in.accept(","));
      in.require(")");
    }
    return resolved(
        place, new Node.Call(name, vocabulary.functions().get(name), positional, named));
  }

  /** A plugin's atom or composer keeps its name, even if the language has that word too. */
  private Objective resolved(Place place, Node.Call call) {
    FormulaFunction function = call.function();
    Operator word = words.get(call.name());
    boolean lone = call.positional().size() == 1 && call.named().isEmpty();
    if (function != null
        && !(word != null
            && lone
            && isNotation(call.positional().get(0))
            && Composers.isBuiltIn(function))) {
      Node.Call bare = withBareData(call, function);
      return placed(
          place,
          bare,
          Stream.concat(bare.positional().stream(), bare.named().values().stream()).toList());
    }
    if (word != null && word.takesSeveral()) {
      if (call.positional().isEmpty() || !call.named().isEmpty()) {
        throw place.error(call.name() + " takes one or more arguments, without names");
      }
      return new Notation.At(place, word.of(call.positional().toArray(Objective[]::new)));
    }
    if (!lone) {
      throw place.error(call.name() + " takes one argument");
    }
    Objective argument = (Objective) call.positional().get(0);
    return new Notation.At(
        place,
        word != null
            ? word.of(argument)
            : new Notation.Applied(
                call.name(), vocabulary.matrixFunctions().get(call.name()), argument));
  }

  /** A name that is given for a matrix or an array is that input, and no expression. */
  private static Node.Call withBareData(Node.Call call, FormulaFunction function) {
    List<Parameter> parameters = Plugins.call(call.name(), function::parameters);
    List<Object> positional = new ArrayList<>();
    for (Object argument : call.positional()) {
      int index = Math.min(positional.size(), parameters.size() - 1);
      positional.add(
          index >= 0 && Calls.isObjective(parameters.get(index)) ? argument : bare(argument));
    }
    Map<String, Object> named = new LinkedHashMap<>(call.named());
    named.replaceAll(
        (key, argument) ->
            parameters.stream().anyMatch(p -> p.name().equals(key) && Calls.isObjective(p))
                ? argument
                : bare(argument));
    return new Node.Call(call.name(), function, positional, named);
  }

  private static Object bare(Object argument) {
    Object node = argument instanceof Notation.At at ? at.node() : argument;
    if (node instanceof Notation.Given given) {
      return given.matrix();
    }
    return node instanceof Notation.GivenArray given ? given.array() : argument;
  }

  /** Loops follow the body that uses their names, and so are read first. */
  private Objective argument() {
    int start = in.position();
    int first = in.findLoop();
    if (first < 0) {
      return sum();
    }
    in.moveTo(first);
    Place place = in.place();
    List<Notation.Loop> loops = new ArrayList<>();
    while (in.acceptWord("for")) {
      loops.add(loop());
    }
    int end = in.position();
    in.moveTo(start);
    Objective body = names.within(loops, this::sum);
    if (in.position() != first) {
      throw in.expected("an operator or 'for'");
    }
    in.moveTo(end);
    return new Notation.At(place, new Notation.Each(loops, body));
  }

  private Notation.Loop loop() {
    Place place = in.place();
    boolean enclosed = in.accept("(");
    List<String> items = new ArrayList<>();
    do {
      items.add(requiredName("a name for each item"));
    } while (in.accept(","));
    if (enclosed) {
      in.require(")");
    }
    if (!in.acceptWord("in")) {
      throw in.expected("'in'");
    }
    int mark = in.position();
    boolean zipped = in.acceptWord("zip") && in.accept("(");
    in.moveTo(zipped ? in.position() : mark);
    List<List<Objective>> sources = new ArrayList<>();
    do {
      Place source = in.place();
      String name = requiredName("the name of a stack or a vector");
      sources.add(names.items(name, source));
      int length = sources.get(sources.size() - 1).size();
      if (length != sources.get(0).size()) {
        throw source.error(
            name + " has " + length + " items, but the first in zip has " + sources.get(0).size());
      }
    } while (zipped && in.accept(","));
    if (zipped) {
      in.require(")");
    }
    if (items.size() != sources.size() || Set.copyOf(items).size() < items.size()) {
      throw place.error("give each source a name of its own, as in: for A, w in zip(S, W)");
    }
    return new Notation.Loop(items, sources);
  }

  private String requiredName(String what) {
    String name = in.name();
    if (name.isEmpty()) {
      throw in.expected(what);
    }
    return name;
  }

  private Node.Columns columns() {
    Place start = in.place();
    List<Integer> numbers = new ArrayList<>();
    boolean listed = in.accept("[");
    do {
      numbers.add(in.integer("a column number, as in cols=1:2 or cols=[1,3]"));
    } while (listed ? in.accept(",") : numbers.size() < 2 && in.accept(":"));
    if (listed) {
      in.require("]");
    }
    try {
      return listed
          ? new Node.Columns(numbers)
          : Node.Columns.range(numbers.get(0), numbers.get(numbers.size() - 1));
    } catch (InvalidInputException e) {
      throw start.error(String.valueOf(e.getMessage()));
    }
  }
}
