package org.stiefel.engine.composers;

import java.util.function.IntFunction;
import org.stiefel.spi.Composition;
import org.stiefel.spi.Curvature;
import org.stiefel.spi.Monotonicity;
import org.stiefel.spi.Sign;

/** offset + Σ weightᵢ · xᵢ. */
public final class WeightedSum implements Composition {
  private final double[] weights;
  private final double offset;

  public WeightedSum(double[] weights, double offset) {
    this.weights = weights.clone();
    this.offset = offset;
  }

  public double weight(int argument) {
    return weights[argument];
  }

  public double offset() {
    return offset;
  }

  @Override
  public double value(double[] x) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += weights[i] * x[i];
    }
    return sum + offset;
  }

  @Override
  public void gradient(double[] x, double[] out) {
    System.arraycopy(weights, 0, out, 0, weights.length);
  }

  @Override
  public Curvature curvature(IntFunction<Sign> signs) {
    return Curvature.AFFINE;
  }

  @Override
  public Monotonicity monotonicity(int argument, IntFunction<Sign> signs) {
    return weights[argument] >= 0 ? Monotonicity.INCREASING : Monotonicity.DECREASING;
  }

  @Override
  public Sign sign(IntFunction<Sign> signs) {
    boolean above = offset >= 0;
    boolean below = offset <= 0;
    boolean strict = offset != 0;
    for (int i = 0; i < weights.length && (above || below); i++) {
      if (weights[i] != 0) {
        Sign term = weights[i] > 0 ? signs.apply(i) : signs.apply(i).negated();
        above &= term.isNonnegative();
        below &= term.isNonpositive();
        strict |= term.isStrict();
      }
    }
    Sign size = strict ? Sign.POSITIVE : Sign.NONNEGATIVE;
    return above ? size : below ? size.negated() : Sign.UNKNOWN;
  }
}
