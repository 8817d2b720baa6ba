package org.stiefel.spi;

/** How a function responds when one argument grows. */
public enum Monotonicity {
  /** It never falls. */
  INCREASING,
  /** It never rises. */
  DECREASING,
  /** Either may happen, or it is not known. */
  UNKNOWN;

  /** The monotonicity of a function whose derivative has this sign. */
  public static Monotonicity ofDerivative(Sign sign) {
    return sign.isNonnegative() ? INCREASING : sign.isNonpositive() ? DECREASING : UNKNOWN;
  }
}
