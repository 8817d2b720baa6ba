package org.stiefel.applications.statistics;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/** The order and the listing of names. */
public final class Labels {
  private static final int LISTED = 5;

  private Labels() {}

  /** In alphabetical order, but whole numbers come first, by value: 2 before 10. */
  public static List<String> sorted(Collection<String> labels) {
    return labels.stream()
        .sorted(Comparator.comparingInt(Labels::digits).thenComparing(Comparator.naturalOrder()))
        .toList();
  }

  private static int digits(String label) {
    return label.chars().allMatch(c -> c >= '0' && c <= '9') ? label.length() : Integer.MAX_VALUE;
  }

  /** The first few names, for a message. */
  public static String some(List<String> names) {
    int shown = Math.min(LISTED, names.size());
    return String.join(", ", names.subList(0, shown))
        + (shown < names.size() ? " and " + (names.size() - shown) + " more" : "");
  }
}
