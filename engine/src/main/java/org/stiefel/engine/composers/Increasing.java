package org.stiefel.engine.composers;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.stiefel.spi.Composition;
import org.stiefel.spi.Curvature;
import org.stiefel.spi.Monotonicity;
import org.stiefel.spi.Sign;

/** The functions that increase in every argument, whatever its sign. */
enum Increasing implements Composition {
  EXP(Curvature.CONVEX) {
    @Override
    public double value(double[] x) {
      return Math.exp(x[0]);
    }

    @Override
    public void gradient(double[] x, double[] out) {
      out[0] = Math.exp(x[0]);
    }

    @Override
    public Sign sign(IntFunction<Sign> signs) {
      return Sign.POSITIVE;
    }
  },

  LOG(Curvature.CONCAVE) {
    @Override
    public double value(double[] x) {
      return Math.log(x[0]);
    }

    @Override
    public void gradient(double[] x, double[] out) {
      out[0] = 1 / x[0];
    }

    @Override
    public Sign domain(int argument) {
      return Sign.POSITIVE;
    }
  },

  LOG_SUM_EXP(Curvature.CONVEX) {
    @Override
    public double value(double[] x) {
      double largest = largest(x);
      return largest + Math.log(exponentials(x, largest, new double[x.length]));
    }

    @Override
    public void gradient(double[] x, double[] out) {
      double sum = exponentials(x, largest(x), out);
      for (int i = 0; i < x.length; i++) {
        out[i] /= sum;
      }
    }

    /** The value is at least any one argument. */
    @Override
    public Sign sign(IntFunction<Sign> signs) {
      return signs.apply(0).isNonnegative() ? signs.apply(0) : Sign.UNKNOWN;
    }
  },

  SUM(Curvature.AFFINE) {
    @Override
    public double value(double[] x) {
      // Compensated: a plain sum of a million entries is too rough for the safeguards.
      double sum = 0;
      double lost = 0;
      for (double entry : x) {
        double corrected = entry - lost;
        double next = sum + corrected;
        lost = (next - sum) - corrected;
        sum = next;
      }
      return sum;
    }

    @Override
    public void gradient(double[] x, double[] out) {
      Arrays.fill(out, 1);
    }

    @Override
    public Sign sign(IntFunction<Sign> signs) {
      return signs.apply(0);
    }
  };

  private final Curvature curvature;

  Increasing(Curvature curvature) {
    this.curvature = curvature;
  }

  @Override
  public Curvature curvature(IntFunction<Sign> signs) {
    return curvature;
  }

  @Override
  public Monotonicity monotonicity(int argument, IntFunction<Sign> signs) {
    return Monotonicity.INCREASING;
  }

  private static double largest(double[] x) {
    double largest = x[0];
    for (double entry : x) {
      largest = Math.max(largest, entry);
    }
    return largest;
  }

  /** Writes exp(xᵢ − shift) and returns their sum. */
  private static double exponentials(double[] x, double shift, double[] out) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      out[i] = Math.exp(x[i] - shift);
      sum += out[i];
    }
    return sum;
  }
}
