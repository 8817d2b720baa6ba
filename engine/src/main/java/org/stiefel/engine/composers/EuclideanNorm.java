package org.stiefel.engine.composers;

import java.util.function.IntFunction;
import org.stiefel.kernel.Dense;
import org.stiefel.spi.Composition;
import org.stiefel.spi.Curvature;
import org.stiefel.spi.Monotonicity;
import org.stiefel.spi.Sign;

/** √(Σ xᵢ²). At 0, where it has no gradient, the subgradient 0 is used. */
final class EuclideanNorm implements Composition {
  @Override
  public double value(double[] x) {
    return new Dense(1, x.length, x).norm();
  }

  @Override
  public void gradient(double[] x, double[] out) {
    double norm = value(x);
    for (int i = 0; i < x.length; i++) {
      out[i] = norm == 0 ? 0 : x[i] / norm;
    }
  }

  @Override
  public Curvature curvature(IntFunction<Sign> signs) {
    return Curvature.CONVEX;
  }

  @Override
  public Monotonicity monotonicity(int argument, IntFunction<Sign> signs) {
    return Monotonicity.ofDerivative(signs.apply(argument));
  }

  @Override
  public Sign sign(IntFunction<Sign> signs) {
    return signs.apply(0).isStrict() ? Sign.POSITIVE : Sign.NONNEGATIVE;
  }
}
