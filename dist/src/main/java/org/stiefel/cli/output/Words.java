package org.stiefel.cli.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Pattern;

/** Numbers and users' text as a person should see them. */
public final class Words {
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\n\\t]]");

  private Words() {}

  /** A number to at most this many significant digits, with an exponent only if it needs one. */
  public static String digits(double value, int significant) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(significant)).stripTrailingZeros();
    boolean moderate = Math.abs(value) >= 1e-4 && Math.abs(value) < 1e9;
    return moderate ? rounded.toPlainString() : rounded.toString().toLowerCase(Locale.ROOT);
  }

  /** A number to this many decimal places, with no sign on a zero. */
  public static String decimals(double value, int places) {
    return new BigDecimal(value).setScale(places, RoundingMode.HALF_EVEN).toPlainString();
  }

  /** Such as "1 step" or "1,200 steps". */
  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** The text without the control characters by which a file could drive a terminal. */
  public static String printable(String text) {
    return CONTROL.matcher(text).replaceAll("?");
  }
}
