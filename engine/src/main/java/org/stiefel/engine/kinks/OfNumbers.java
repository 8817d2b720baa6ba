package org.stiefel.engine.kinks;

import java.util.function.IntFunction;
import org.stiefel.kernel.Dense;
import org.stiefel.spi.Composition;
import org.stiefel.spi.Curvature;
import org.stiefel.spi.Monotonicity;
import org.stiefel.spi.Sign;

/** An {@link Extreme} of several objectives, or its envelope, as a composer's function. */
public record OfNumbers(Piecewise function, int count) implements Composition {
  private Jet at(double[] x) {
    return function.at(new Dense(1, x.length, x));
  }

  @Override
  public double value(double[] x) {
    Dense value = new Dense(1, 1);
    at(x).value(value);
    return value.get(0, 0);
  }

  @Override
  public void gradient(double[] x, double[] out) {
    at(x).gradient(Dense.identity(1, 1), 0, new Dense(1, out.length, out));
  }

  @Override
  public Curvature curvature(IntFunction<Sign> signs) {
    return function.kink().orientation() > 0 ? Curvature.CONVEX : Curvature.CONCAVE;
  }

  @Override
  public Monotonicity monotonicity(int argument, IntFunction<Sign> signs) {
    return Monotonicity.INCREASING;
  }

  /** The value is one of the arguments. */
  @Override
  public Sign sign(IntFunction<Sign> signs) {
    for (int i = 1; i < count; i++) {
      if (signs.apply(i) != signs.apply(0)) {
        return Sign.UNKNOWN;
      }
    }
    return function instanceof Kink ? signs.apply(0) : Sign.UNKNOWN;
  }
}
