package org.stiefel.internal;

import java.util.Collection;
import java.util.Locale;
import java.util.stream.IntStream;

/** Wording shared by messages and reports. */
public final class Text {
  private Text() {}

  /** A number with all its digits, as in 1.5 or 1.5-2.0i. */
  public static String complex(double real, double imaginary) {
    return real + (imaginary == 0 ? "" : (imaginary < 0 ? "" : "+") + imaginary + "i");
  }

  /** A number as a formula would have it: "2", not "2.0". */
  public static String number(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value);
  }

  /** A number to three significant digits. */
  public static String brief(double value) {
    return String.format(Locale.ROOT, "%.3g", value);
  }

  /** Says that {@code name} is no known {@code kind}, with the nearest name and the known ones. */
  public static String unknown(String kind, String name, Collection<String> known) {
    String nearest = null;
    int least = Math.max(2, name.length() / 3) + 1;
    for (String candidate : known) {
      if (Math.abs(candidate.length() - name.length()) < least) {
        int distance = distance(name.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
        if (distance < least && distance < Math.max(name.length(), candidate.length())) {
          least = distance;
          nearest = candidate;
        }
      }
    }
    return "unknown "
        + kind
        + " '"
        + name
        + "'"
        + (nearest == null ? "." : "; did you mean '" + nearest + "'?")
        + (known.isEmpty() ? "" : " Known: " + String.join(", ", known));
  }

  /** Levenshtein's distance. */
  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
