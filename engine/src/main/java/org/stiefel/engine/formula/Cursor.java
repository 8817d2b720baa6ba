package org.stiefel.engine.formula;

import java.util.stream.Stream;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.Place;

/** Reads the words, numbers and symbols of a formula, and says where it is. */
final class Cursor {
  /** More digits might not fit an int. */
  private static final int MOST_DIGITS = 9;

  private final String text;
  private int at;

  Cursor(String text) {
    this.text = text;
  }

  /** The position of the next character that is not blank. */
  int position() {
    while (at < text.length() && isBlank(text.charAt(at))) {
      at++;
    }
    return at;
  }

  private static boolean isBlank(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }

  Place place() {
    return new Place(text, position());
  }

  void moveTo(int position) {
    at = position;
  }

  boolean isAtEnd() {
    return position() == text.length();
  }

  boolean peek(String symbol) {
    return text.startsWith(symbol, position());
  }

  boolean accept(String symbol) {
    boolean found = peek(symbol);
    at += found ? symbol.length() : 0;
    return found;
  }

  /** The same for a symbol that ends in a letter, and so must not go on as a name. */
  boolean acceptWord(String word) {
    return !isNamePart(position() + word.length()) && accept(word);
  }

  void require(String symbol) {
    if (!accept(symbol)) {
      throw expected("'" + symbol + "'");
    }
  }

  InvalidInputException expected(String what) {
    String found =
        isAtEnd() ? "the formula ends" : "found '" + Character.toString(text.codePointAt(at)) + "'";
    return place().error("expected " + what + ", but " + found);
  }

  /** The name that comes next; empty if none does. */
  String name() {
    int start = position();
    while (isNamePart(at) && (at > start || !isDigit(at))) {
      at++;
    }
    return text.substring(start, at);
  }

  private boolean isNamePart(int index) {
    return isDigit(index)
        || (index < text.length()
            && (Character.isLetter(text.charAt(index)) || text.charAt(index) == '_'));
  }

  private boolean isDigit(int index) {
    return index < text.length() && text.charAt(index) >= '0' && text.charAt(index) <= '9';
  }

  private void skipDigits() {
    while (isDigit(at)) {
      at++;
    }
  }

  boolean isAtNumber() {
    return isDigit(position()) || (peek(".") && isDigit(at + 1));
  }

  /** A whole number, or else an error that says what was {@code wanted}. */
  int integer(String wanted) {
    int start = position();
    skipDigits();
    if (at == start || at - start > MOST_DIGITS) {
      at = start;
      throw expected(wanted);
    }
    return Integer.parseInt(text, start, at, 10);
  }

  double number() {
    Place start = place();
    skipDigits();
    if (text.startsWith(".", at) && !isAtEntrywiseOperator()) {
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
    double value = Double.parseDouble(text.substring(start.position(), at));
    if (Double.isInfinite(value)) {
      throw start.error("this number is too large");
    }
    return value;
  }

  /** Reads the j or i that may follow a number at once, as in 2j. */
  boolean acceptImaginaryUnit() {
    return at < text.length()
        && !Character.isWhitespace(text.charAt(at))
        && (acceptWord("j") || acceptWord("i"));
  }

  /** As in MATLAB, the dot of {@code X.^2.*Y} belongs to the operator and not to the number. */
  private boolean isAtEntrywiseOperator() {
    return Stream.of(".*", "./", ".^").anyMatch(symbol -> text.startsWith(symbol, at))
        && !text.startsWith(".**", at);
  }

  /** The position of the {@code for} that follows the argument which begins here; or −1. */
  int findLoop() {
    boolean afterOperand = false;
    for (int i = position(), depth = 0; i < text.length() && depth >= 0; i++) {
      char c = text.charAt(i);
      if (depth == 0 && c == ',') {
        break;
      }
      if (depth == 0
          && afterOperand
          && text.startsWith("for", i)
          && !isNamePart(i - 1)
          && !isNamePart(i + 3)) {
        return i;
      }
      depth += c == '(' ? 1 : c == ')' ? -1 : 0;
      afterOperand = isBlank(c) ? afterOperand : isNamePart(i) || c == ')' || c == '\'' || c == '.';
    }
    return -1;
  }
}
