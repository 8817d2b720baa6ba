package org.stiefel.spi;

import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;

/**
 * A differentiable function φ with the properties that the guarantee analysis composes. It must be
 * immutable: threads share it.
 *
 * <p>Its argument x holds the scalar arguments in order, or the entries of the one vector argument.
 * A property may depend on the signs of the arguments, which come as a function of the argument's
 * index. Ask only for those that matter: a sign can cost a factorization.
 */
public interface Composition {
  /** Returns φ(x). */
  double value(double[] x);

  /** Writes ∇φ(x) to {@code out}. */
  void gradient(double[] x, double[] out);

  /** The curvature where the arguments have these signs. */
  default Curvature curvature(IntFunction<Sign> signs) {
    return Curvature.UNKNOWN;
  }

  /** The monotonicity in one argument, where the arguments have these signs. */
  default Monotonicity monotonicity(int argument, IntFunction<Sign> signs) {
    return Monotonicity.UNKNOWN;
  }

  /** The sign of the value, where the arguments have these signs. */
  default Sign sign(IntFunction<Sign> signs) {
    return Sign.UNKNOWN;
  }

  /** The sign that an argument must have; the engine never evaluates φ elsewhere. */
  default Sign domain(int argument) {
    return Sign.UNKNOWN;
  }

  /** A φ from its value and gradient, with one curvature and one monotonicity for all arguments. */
  static Composition of(
      ToDoubleFunction<double[]> value,
      UnaryOperator<double[]> gradient,
      Curvature curvature,
      Monotonicity monotonicity) {
    return new Composition() {
      @Override
      public double value(double[] x) {
        return value.applyAsDouble(x.clone());
      }

      @Override
      public void gradient(double[] x, double[] out) {
        double[] result = gradient.apply(x.clone());
        if (result.length != out.length) {
          throw new IllegalStateException(
              "the gradient has " + result.length + " entries, not " + out.length);
        }
        System.arraycopy(result, 0, out, 0, out.length);
      }

      @Override
      public Curvature curvature(IntFunction<Sign> signs) {
        return curvature;
      }

      @Override
      public Monotonicity monotonicity(int argument, IntFunction<Sign> signs) {
        return monotonicity;
      }
    };
  }
}
