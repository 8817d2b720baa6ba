package org.stiefel.engine.formula;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.stiefel.Inputs;
import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.internal.Node;
import org.stiefel.internal.Text;
import org.stiefel.spi.FormulaFunction;

/**
 * Reads a formula into the tree that the fluent API builds.
 *
 * <pre>
 * sum      = product {("+" | "-") product}
 * product  = signed {("*" | "/") signed}
 * signed   = ("+" | "-") signed | primary ["^" signed]
 * primary  = number | name | name "(" [argument {"," argument}] ")" | "(" sum ")"
 * argument = "cols" "=" columns | [name "="] (name of a matrix or array | sum)
 * columns  = integer [":" integer] | "[" integer {"," integer} "]"
 * </pre>
 */
public final class Parser {
  public static final int MAX_LENGTH = 100_000;
  public static final int MAX_NESTING = 100;

  /** Characters shown on either side of an error. */
  private static final int CONTEXT = 35;

  private final String text;
  private final Inputs inputs;
  private final Map<String, FormulaFunction> functions;
  private int at;
  private int nesting;

  private Parser(String text, Inputs inputs, Map<String, FormulaFunction> functions) {
    this.text = text;
    this.inputs = inputs;
    this.functions = functions;
  }

  /** Parses {@code text}; any error points at its place. */
  public static Objective parse(
      String text, Inputs inputs, Map<String, FormulaFunction> functions) {
    if (text.length() > MAX_LENGTH) {
      throw new InvalidInputException(
          "the formula has " + text.length() + " characters; the limit is " + MAX_LENGTH);
    }
    Parser parser = new Parser(text, inputs, functions);
    Objective result = parser.sum();
    if (parser.skipBlanks() < text.length()) {
      throw parser.expected("an operator (+ - * / ^) or the end of the formula");
    }
    return result;
  }

  private Objective sum() {
    List<Objective> terms = new ArrayList<>(List.of(product()));
    List<Double> weights = new ArrayList<>(List.of(1.0));
    while (peek('+') || peek('-')) {
      weights.add(text.charAt(at++) == '+' ? 1.0 : -1.0);
      terms.add(product());
    }
    return terms.size() == 1 ? terms.get(0) : new Node.Sum(terms, weights);
  }

  private Objective product() {
    Objective result = signed();
    while (peek('*') || peek('/')) {
      result = text.charAt(at++) == '*' ? result.times(signed()) : result.dividedBy(signed());
    }
    return result;
  }

  private Objective signed() {
    if (++nesting > MAX_NESTING) {
      throw error(skipBlanks(), "the formula is nested more than " + MAX_NESTING + " deep");
    }
    Objective result;
    if (accept("-")) {
      result = signed().times(-1);
    } else if (accept("+")) {
      result = signed();
    } else {
      result = primary();
      if (accept("^") || accept("**")) {
        result = new Node.Power(result, signed());
      }
    }
    nesting--;
    return result;
  }

  private Objective primary() {
    if (accept("(")) {
      Objective inner = sum();
      require(")");
      return inner;
    }
    int start = skipBlanks();
    if (isDigit(at) || (peek('.') && isDigit(at + 1))) {
      return number();
    }
    String name = name();
    if (name.isEmpty()) {
      throw expected("a number, a name or '('");
    }
    if (accept("(")) {
      return call(name, start);
    }
    if (inputs.isNumber(name)) {
      return Objective.constant(inputs.number(name));
    }
    if (inputs.has(name)) {
      throw error(
          start,
          name
              + " is not a number; "
              + (inputs.isArray(name) ? "an array" : "a matrix")
              + " can only be a whole argument of a call");
    }
    if (functions.containsKey(name)) {
      throw error(start, name + " is a function and needs parentheses");
    }
    throw error(
        start,
        "missing input: give it as " + name + "=…; " + Text.unknown("input", name, inputs.names()));
  }

  private Objective call(String name, int start) {
    FormulaFunction function = functions.get(name);
    if (function == null) {
      throw error(start, Text.unknown("atom or composer", name, functions.keySet()));
    }
    List<Object> positional = new ArrayList<>();
    Map<String, Object> named = new LinkedHashMap<>();
    if (!accept(")")) {
      do {
        int mark = skipBlanks();
        String key = name();
        if (!key.isEmpty() && accept("=")) {
          if (named.put(key, key.equals("cols") ? columns() : argument()) != null) {
            throw error(mark, key + " is given twice");
          }
        } else if (named.isEmpty()) {
          at = mark;
          positional.add(argument());
        } else {
          throw error(mark, "an argument without a name cannot follow a named one");
        }
      } while (accept(","));
      require(")");
    }
    return new Node.Call(name, function, positional, named);
  }

  private Object argument() {
    int mark = skipBlanks();
    String name = name();
    if (inputs.has(name)
        && !inputs.isNumber(name)
        && (peek(',') || peek(')') || at == text.length())) {
      return inputs.isArray(name)
          ? inputs.array(name).named(name)
          : inputs.matrix(name).named(name);
    }
    at = mark;
    return sum();
  }

  private Node.Columns columns() {
    int start = skipBlanks();
    List<Integer> numbers = new ArrayList<>();
    boolean listed = accept("[");
    do {
      numbers.add(integer());
    } while (listed ? accept(",") : numbers.size() < 2 && accept(":"));
    if (listed) {
      require("]");
    }
    try {
      return listed
          ? new Node.Columns(numbers)
          : Node.Columns.range(numbers.get(0), numbers.get(numbers.size() - 1));
    } catch (InvalidInputException e) {
      throw error(start, String.valueOf(e.getMessage()));
    }
  }

  private int integer() {
    int start = skipBlanks();
    skipDigits();
    if (at == start || at - start > 9) {
      at = start;
      throw expected("a column number, as in cols=1:2 or cols=[1,3]");
    }
    return Integer.parseInt(text, start, at, 10);
  }

  private Objective number() {
    int start = at;
    skipDigits();
    if (text.startsWith(".", at)) {
      at++;
      skipDigits();
    }
    if (text.regionMatches(true, at, "e", 0, 1)) {
      int digits = text.startsWith("-", at + 1) || text.startsWith("+", at + 1) ? at + 2 : at + 1;
      if (isDigit(digits)) {
        at = digits;
        skipDigits();
      }
    }
    double value = Double.parseDouble(text.substring(start, at));
    if (Double.isInfinite(value)) {
      throw error(start, "this number is too large");
    }
    return Objective.constant(value);
  }

  private String name() {
    int start = at;
    while (at < text.length()
        && (Character.isLetter(text.charAt(at))
            || text.charAt(at) == '_'
            || (at > start && isDigit(at)))) {
      at++;
    }
    return text.substring(start, at);
  }

  private boolean isDigit(int index) {
    return index < text.length() && text.charAt(index) >= '0' && text.charAt(index) <= '9';
  }

  private void skipDigits() {
    while (isDigit(at)) {
      at++;
    }
  }

  private int skipBlanks() {
    while (at < text.length()
        && (Character.isWhitespace(text.charAt(at)) || Character.isSpaceChar(text.charAt(at)))) {
      at++;
    }
    return at;
  }

  private boolean peek(char symbol) {
    return skipBlanks() < text.length() && text.charAt(at) == symbol;
  }

  private boolean accept(String symbol) {
    boolean found = text.startsWith(symbol, skipBlanks());
    at += found ? symbol.length() : 0;
    return found;
  }

  private void require(String symbol) {
    if (!accept(symbol)) {
      throw expected("'" + symbol + "'");
    }
  }

  private InvalidInputException expected(String what) {
    String found =
        at < text.length()
            ? "found '" + Character.toString(text.codePointAt(at)) + "'"
            : "the formula ends";
    return error(at, "expected " + what + ", but " + found);
  }

  private InvalidInputException error(int position, String message) {
    int from = Math.max(0, position - CONTEXT);
    String shown =
        text.substring(from, Math.min(text.length(), position + CONTEXT))
            .replaceAll("\\p{Cntrl}", " ");
    return new InvalidInputException(
        "in the formula, at character "
            + (position + 1)
            + ": "
            + message
            + "\n  "
            + shown
            + "\n  "
            + " ".repeat(position - from)
            + "^");
  }
}
