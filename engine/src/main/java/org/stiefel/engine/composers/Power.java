package org.stiefel.engine.composers;

import java.util.function.IntFunction;
import org.stiefel.spi.Composition;
import org.stiefel.spi.Curvature;
import org.stiefel.spi.Monotonicity;
import org.stiefel.spi.Sign;

/** x to a fixed power. A power that is not whole is defined for x ≥ 0 only. */
public record Power(double exponent) implements Composition {
  public boolean isWhole() {
    return exponent == Math.rint(exponent);
  }

  private boolean isOdd() {
    return Math.abs(exponent % 2) == 1;
  }

  double of(double x) {
    return raise(x, exponent);
  }

  /** The derivative; at a root's vertical tangent it is taken as 0, as for a norm at 0. */
  double slope(double x) {
    return exponent == 0 || (x == 0 && exponent < 1) ? 0 : exponent * raise(x, exponent - 1);
  }

  private static double raise(double x, double p) {
    return p == 1 ? x : p == 2 ? x * x : Math.pow(x, p);
  }

  @Override
  public double value(double[] x) {
    return of(x[0]);
  }

  @Override
  public void gradient(double[] x, double[] out) {
    out[0] = slope(x[0]);
  }

  @Override
  public Sign domain(int argument) {
    return isWhole() ? Sign.UNKNOWN : exponent > 0 ? Sign.NONNEGATIVE : Sign.POSITIVE;
  }

  @Override
  public Curvature curvature(IntFunction<Sign> signs) {
    if (exponent == 0 || exponent == 1) {
      return Curvature.AFFINE;
    }
    if (!isWhole()) {
      return exponent > 0 && exponent < 1 ? Curvature.CONCAVE : Curvature.CONVEX;
    }
    if (exponent > 0 && !isOdd()) {
      return Curvature.CONVEX;
    }
    Sign sign = signs.apply(0);
    if (sign == Sign.UNKNOWN || (exponent < 0 && !sign.isStrict())) {
      return Curvature.UNKNOWN;
    }
    return sign.isNonnegative() || !isOdd() ? Curvature.CONVEX : Curvature.CONCAVE;
  }

  @Override
  public Monotonicity monotonicity(int argument, IntFunction<Sign> signs) {
    Sign factor = isWhole() && !isOdd() ? signs.apply(0) : Sign.NONNEGATIVE;
    return Monotonicity.ofDerivative(exponent >= 0 ? factor : factor.negated());
  }

  @Override
  public Sign sign(IntFunction<Sign> signs) {
    Sign sign = signs.apply(0);
    return sign.power(isOdd() ? 1 : 2);
  }
}
