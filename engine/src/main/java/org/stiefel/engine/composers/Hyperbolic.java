package org.stiefel.engine.composers;

import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.stiefel.spi.Composition;
import org.stiefel.spi.Curvature;
import org.stiefel.spi.Monotonicity;
import org.stiefel.spi.Sign;

/** The absolute value, and the two hyperbolic functions that smooth it and its derivative. */
enum Hyperbolic implements Composition {
  /** At 0, where it has no derivative, the slope is 1, so that a climb away from 0 can begin. */
  ABS(Math::abs, x -> x < 0 ? -1 : 1),
  LOG_COSH(Hyperbolic::logCosh, Math::tanh),
  TANH(Math::tanh, x -> Math.pow(Math.cosh(x), -2));

  @SuppressWarnings("ImmutableEnumChecker") // The functions have no state.
  private final DoubleUnaryOperator function;

  @SuppressWarnings("ImmutableEnumChecker")
  private final DoubleUnaryOperator derivative;

  Hyperbolic(DoubleUnaryOperator function, DoubleUnaryOperator derivative) {
    this.function = function;
    this.derivative = derivative;
  }

  /** The first form does not cancel near 0, and the second does not overflow. */
  private static double logCosh(double x) {
    double size = Math.abs(x);
    return size < 1
        ? Math.log1p(2 * Math.pow(Math.sinh(x / 2), 2))
        : size + Math.log1p(Math.exp(-2 * size)) - Math.log(2);
  }

  @Override
  public double value(double[] x) {
    return function.applyAsDouble(x[0]);
  }

  @Override
  public void gradient(double[] x, double[] out) {
    out[0] = derivative.applyAsDouble(x[0]);
  }

  @Override
  public Curvature curvature(IntFunction<Sign> signs) {
    if (this != TANH || signs.apply(0).isNonpositive()) {
      return Curvature.CONVEX;
    }
    return signs.apply(0).isNonnegative() ? Curvature.CONCAVE : Curvature.UNKNOWN;
  }

  @Override
  public Monotonicity monotonicity(int argument, IntFunction<Sign> signs) {
    return this == TANH ? Monotonicity.INCREASING : Monotonicity.ofDerivative(signs.apply(0));
  }

  @Override
  public Sign sign(IntFunction<Sign> signs) {
    return signs.apply(0).power(this == TANH ? 1 : 2);
  }
}
