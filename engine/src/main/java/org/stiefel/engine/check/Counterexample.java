package org.stiefel.engine.check;

import java.util.Locale;

/** Two numbers that do not stand in the relation that was claimed. */
final class Counterexample extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Counterexample(String left, double leftValue, String relation, String right, double rightValue) {
    super(
        String.format(
            Locale.ROOT,
            "%s = %.9g should be %s %s = %.9g",
            left,
            leftValue,
            relation,
            right,
            rightValue),
        null,
        false,
        false);
  }
}
