package org.stiefel.engine.composers;

import java.util.function.IntFunction;
import org.stiefel.spi.Composition;
import org.stiefel.spi.Sign;

/** x^a · y^b: a product, or a θ-ratio. It is neither convex nor concave. */
public record Monomial(Power first, Power second) implements Composition {
  @Override
  public double value(double[] x) {
    return first.of(x[0]) * second.of(x[1]);
  }

  @Override
  public void gradient(double[] x, double[] out) {
    out[0] = first.slope(x[0]) * second.of(x[1]);
    // Dividing last keeps a / b² within range when a and b are both huge or both tiny.
    out[1] = x[1] == 0 ? first.of(x[0]) * second.slope(0) : second.exponent() * value(x) / x[1];
  }

  @Override
  public Sign domain(int argument) {
    return (argument == 0 ? first : second).domain(0);
  }

  @Override
  public Sign sign(IntFunction<Sign> signs) {
    Sign left = first.sign(i -> signs.apply(0));
    Sign right = left == Sign.UNKNOWN ? left : second.sign(i -> signs.apply(1));
    if (right == Sign.UNKNOWN) {
      return right;
    }
    Sign size = left.isStrict() && right.isStrict() ? Sign.POSITIVE : Sign.NONNEGATIVE;
    return left.isNonnegative() == right.isNonnegative() ? size : size.negated();
  }
}
