package org.stiefel.engine.linear;

import org.jspecify.annotations.Nullable;
import org.stiefel.kernel.Factor;
import org.stiefel.spi.Sign;

/**
 * Whether a symmetric operator is semidefinite, and how singular it is.
 *
 * @param sign NONNEGATIVE or NONPOSITIVE if it is semidefinite, otherwise UNKNOWN
 * @param leastNullity the fewest zero eigenvalues that it may have
 * @param mostNullity the most that it may have
 * @param method how this was found, for reports
 * @param proved false if the method gives evidence only
 * @param factor the Cholesky factor of ± the operator, if the test produced one
 * @param floor roughly the smallest absolute eigenvalue, from below; 0 if unknown
 */
public record Inertia(
    Sign sign,
    int leastNullity,
    int mostNullity,
    String method,
    boolean proved,
    @Nullable Factor factor,
    double floor) {

  static Inertia definite(Sign sign, String method, @Nullable Factor factor, double floor) {
    return new Inertia(sign, 0, 0, method, true, factor, floor);
  }

  static Inertia semidefinite(Sign sign, int leastNullity, int mostNullity, String method) {
    return new Inertia(sign, leastNullity, mostNullity, method, true, null, 0);
  }

  static Inertia indefinite(String method) {
    return semidefinite(Sign.UNKNOWN, 0, 0, method);
  }

  /** The sign of PᵀAP over all P with this many orthonormal columns; strict if it is never 0. */
  public Sign coreSign(int columns) {
    if (sign == Sign.UNKNOWN || mostNullity >= columns) {
      return sign;
    }
    return sign == Sign.NONNEGATIVE ? Sign.POSITIVE : Sign.NEGATIVE;
  }

  /** What the operator is, such as "positive semidefinite". */
  public String finding() {
    if (sign == Sign.UNKNOWN) {
      return "indefinite";
    }
    return (sign.isNonnegative() ? "positive " : "negative ")
        + (mostNullity == 0 ? "definite" : "semidefinite");
  }
}
