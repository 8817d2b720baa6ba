package org.stiefel.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.stiefel.formats.table.Cells;

/** Parses the numbers of one file, correctly rounded. */
public final class Numerals {
  /** A double holds this many digits exactly, so one division by a power of ten rounds rightly. */
  private static final int EXACT_DIGITS = 15;

  private static final int LONGEST_EXPONENT = "D+308".length();

  private static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private static final Pattern DOUBTFUL = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  private static final Pattern GROUPED_WITH_POINT =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(?:[ ',]\\d{3}){1,9}(?:\\.\\d*)?");
  private static final Pattern GROUPED_WITH_COMMA =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(?:[ '.]\\d{3}){1,9}(?:,\\d*)?");

  private final byte mark;
  private final boolean commasGroup;

  /**
   * Parses numbers with this decimal mark.
   *
   * @param commasGroup whether 1,065 is known to be a whole number
   */
  public Numerals(char mark, boolean commasGroup) {
    this.mark = (byte) mark;
    this.commasGroup = commasGroup;
  }

  /** The shortest text that parses to exactly this number. */
  public static String format(double value) {
    return NumberOutput.toString(value, /* useFastWriter= */ true);
  }

  /** Whether this is a number such as 1,065 or 1.065, whose mark may be decimal or may group. */
  public static boolean isDoubtful(String text) {
    return DOUBTFUL.matcher(text).matches();
  }

  /** The number in this text, or NaN. */
  public double parse(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return parse(bytes, 0, bytes.length);
  }

  /** The number in a range of bytes, or NaN. */
  double parse(byte[] bytes, int from, int to) {
    if (from == to) {
      return Double.NaN;
    }
    // Signs are often random, and arithmetic costs less than a mispredicted branch.
    int minus = (((bytes[from] ^ '-') & 0xff) - 1) >>> 31;
    int start = from + minus;
    if (to - start > EXACT_DIGITS + 1) {
      return parseLong(bytes, from, start, to);
    }
    long digits = 0;
    int point = -1;
    for (int at = start; at < to; at++) {
      int digit = bytes[at] - '0';
      if (digit >= 0 && digit <= 9) {
        digits = 10 * digits + digit;
      } else if (bytes[at] == mark && point < 0) {
        point = at;
      } else {
        return parseGeneral(bytes, from, to);
      }
    }
    int length = to - start - (point < 0 ? 0 : 1);
    if (length == 0 || length > EXACT_DIGITS) {
      return parseGeneral(bytes, from, to);
    }
    double value = point < 0 ? (double) digits : (double) digits / POWERS_OF_TEN[to - 1 - point];
    return value * (1 - 2 * minus);
  }

  /** Many digits. Where a glance rules out the other notations, the library alone scans them. */
  private double parseLong(byte[] bytes, int from, int start, int to) {
    boolean plain =
        mark == '.'
            && isDigit(bytes[start])
            && isDigit(bytes[to - 1])
            && !isLetter(bytes[start + 1], 'x');
    for (int at = to - LONGEST_EXPONENT; at < to; at++) {
      plain &= !isLetter(bytes[at], 'd');
    }
    try {
      return plain
          ? JavaDoubleParser.parseDouble(bytes, from, to - from)
          : parseGeneral(bytes, from, to);
    } catch (NumberFormatException e) {
      return parseGeneral(bytes, from, to);
    }
  }

  /** Any notation. The bytes are vetted, since Java's syntax has 0x1p3 and 2f. */
  private double parseGeneral(byte[] bytes, int from, int to) {
    int at = from + (isSign(bytes[from]) ? 1 : 0);
    int whole = at;
    at = skipDigits(bytes, at, to);
    int point = at < to && bytes[at] == mark ? at++ : -1;
    at = skipDigits(bytes, at, to);
    boolean valid = at - whole > (point < 0 ? 0 : 1);
    int exponent = at < to && (isLetter(bytes[at], 'e') || isLetter(bytes[at], 'd')) ? at++ : -1;
    if (exponent >= 0) {
      at += at < to && isSign(bytes[at]) ? 1 : 0;
      int first = at;
      at = skipDigits(bytes, at, to);
      valid &= at > first;
    }
    if (!valid || at < to) {
      return parseTypeset(bytes, from, to);
    }
    if (mark == '.' && (exponent < 0 || isLetter(bytes[exponent], 'e'))) {
      return JavaDoubleParser.parseDouble(bytes, from, to - from);
    }
    byte[] javaSyntax = Arrays.copyOfRange(bytes, from, to);
    if (point >= 0) {
      javaSyntax[point - from] = '.';
    }
    if (exponent >= 0) {
      javaSyntax[exponent - from] = 'e';
    }
    return JavaDoubleParser.parseDouble(javaSyntax);
  }

  /** A number as it is printed for people: a true minus sign, odd spaces, digits in groups. */
  private double parseTypeset(byte[] bytes, int from, int to) {
    if (Character.isLetter(bytes[from])) {
      return Double.NaN;
    }
    String raw = Encoding.decode(bytes, from, to);
    String text = Cells.tidy(raw).replace('\u2212', '-').replace('\u2019', '\'');
    char other = mark == '.' ? ',' : '.';
    if ((mark == '.' ? GROUPED_WITH_POINT : GROUPED_WITH_COMMA).matcher(text).matches()
        && (commasGroup || !isDoubtful(text))) {
      text = text.replace(" ", "").replace("'", "").replace(String.valueOf(other), "");
    }
    return text.equals(raw) ? Double.NaN : parse(text);
  }

  private static int skipDigits(byte[] bytes, int at, int to) {
    while (at < to && isDigit(bytes[at])) {
      at++;
    }
    return at;
  }

  private static boolean isDigit(byte symbol) {
    return symbol >= '0' && symbol <= '9';
  }

  private static boolean isLetter(byte symbol, char lowerCase) {
    return (symbol | 0x20) == lowerCase;
  }

  private static boolean isSign(byte symbol) {
    return symbol == '-' || symbol == '+';
  }
}
