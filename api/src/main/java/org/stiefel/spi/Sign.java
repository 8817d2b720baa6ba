package org.stiefel.spi;

/** What is known of a value's sign at every point. */
public enum Sign {
  /** Above zero. */
  POSITIVE,
  /** Zero or above. */
  NONNEGATIVE,
  /** Zero or below. */
  NONPOSITIVE,
  /** Below zero. */
  NEGATIVE,
  /** Nothing is known. */
  UNKNOWN;

  /** Whether the value is never below zero. */
  public boolean isNonnegative() {
    return this == POSITIVE || this == NONNEGATIVE;
  }

  /** Whether the value is never above zero. */
  public boolean isNonpositive() {
    return this == NEGATIVE || this == NONPOSITIVE;
  }

  /** Whether the value is never zero. */
  public boolean isStrict() {
    return this == POSITIVE || this == NEGATIVE;
  }

  /** The sign of the negated value. */
  public Sign negated() {
    return switch (this) {
      case POSITIVE -> NEGATIVE;
      case NONNEGATIVE -> NONPOSITIVE;
      case NONPOSITIVE -> NONNEGATIVE;
      case NEGATIVE -> POSITIVE;
      case UNKNOWN -> UNKNOWN;
    };
  }

  /** The sign of the value to a whole power of at least 1. */
  public Sign power(int exponent) {
    return exponent % 2 != 0 ? this : isStrict() ? POSITIVE : NONNEGATIVE;
  }
}
