package org.stiefel.engine.kinks;

import java.util.Arrays;
import org.stiefel.kernel.Dense;

/**
 * A {@link Kink} or its envelope at one matrix, with its derivatives. A complex entry counts as two
 * numbers. The matrices that it is given have no gaps, and values are one to a group.
 */
public final class Jet {
  /** The numbers in an entry, and in a group. */
  final int parts;

  final int width;

  final double[] x;
  final double[] u;
  final double[] w;
  double sigma = Double.POSITIVE_INFINITY;

  /** If it is a number, the second derivative is taken to be this times the identity. */
  double probe = Double.NaN;

  private final Kink kink;
  private final double[] values;
  private final double[] change;
  private double conjugate;

  /** Work space for matrices like this one. */
  Jet(Kink kink, Dense like) {
    this.kink = kink;
    parts = like.field().parts();
    int count = like.rows * like.columns * parts;
    width =
        switch (kink.group()) {
          case ENTRY -> parts;
          case ROW -> parts * like.columns;
          case WHOLE -> count;
        };
    x = new double[count];
    u = new double[count];
    w = new double[count];
    change = new double[count];
    values = new double[count / width];
  }

  boolean isExact() {
    return Double.isInfinite(sigma);
  }

  /** Whether it was last evaluated at these very entries. */
  boolean isAt(Dense matrix) {
    Dense numbers = matrix.parts();
    return Arrays.equals(x, 0, x.length, numbers.data, numbers.offset, numbers.offset + x.length);
  }

  private void read(Dense matrix, double[] out) {
    System.arraycopy(matrix.parts().data, matrix.parts().offset, out, 0, out.length);
  }

  /** Moves to the function itself at this matrix. */
  Jet exactlyAt(Dense matrix) {
    read(matrix, u);
    conjugate = kink.solve(this);
    return valued(matrix, w);
  }

  /** Moves to the envelope for y and a signed σ. */
  Jet at(Dense matrix, double[] y, double signedSigma) {
    sigma = signedSigma;
    read(matrix, u);
    for (int e = 0; e < u.length; e++) {
      u[e] = y[e] + signedSigma * u[e];
    }
    conjugate = kink.solve(this);
    return valued(matrix, y);
  }

  private Jet valued(Dense matrix, double[] y) {
    read(matrix, x);
    double half = 0.5 / sigma;
    if (width == 1) {
      for (int e = 0; e < values.length; e++) {
        values[e] = w[e] * x[e] - half * (w[e] - y[e]) * (w[e] - y[e]) - conjugate;
      }
      return this;
    }
    for (int group = 0, e = 0; group < values.length; group++) {
      double sum = -conjugate;
      for (int end = e + width; e < end; e++) {
        sum += w[e] * x[e] - half * (w[e] - y[e]) * (w[e] - y[e]);
      }
      values[group] = sum;
    }
    return this;
  }

  /** Writes the values. */
  public void value(Dense out) {
    System.arraycopy(values, 0, out.data, out.offset, values.length);
  }

  /** Writes the derivatives of the values along V. */
  public void rate(Dense v, Dense out) {
    double[] direction = v.parts().data;
    int offset = v.parts().offset;
    for (int group = 0, e = 0; group < values.length; group++) {
      double sum = 0;
      for (int end = e + width; e < end; e++) {
        sum += w[e] * direction[offset + e];
      }
      out.data[out.offset + group] = sum;
    }
  }

  /**
   * Adds the gradient of the weighted sum of the values to {@code out}, or with keep = 0 writes it.
   */
  public void gradient(Dense weights, double keep, Dense out) {
    weigh(1, w, weights, keep, out);
  }

  /** The same for the derivative of that gradient along V. */
  public void gradientRate(Dense weights, Dense v, double keep, Dense out) {
    double[] direction = v.parts().data;
    if (direction.length != x.length) {
      direction = v.parts().copy().data;
    }
    if (Double.isNaN(probe)) {
      kink.differentiate(this, direction, change);
      weigh(isExact() ? 1 : sigma, change, weights, keep, out);
    } else {
      weigh(probe, direction, weights, keep, out);
    }
  }

  private void weigh(double factor, double[] numbers, Dense weights, double keep, Dense matrix) {
    double[] out = (keep == 0 ? matrix.clear() : matrix).parts().data;
    int offset = matrix.parts().offset;
    if (width == 1) { // A loop without an inner one runs several times as fast.
      for (int e = 0; e < values.length; e++) {
        out[offset + e] += factor * weights.data[weights.offset + e] * numbers[e];
      }
      return;
    }
    for (int group = 0, e = 0; group < values.length; group++) {
      double weight = factor * weights.data[weights.offset + group];
      for (int end = e + width; e < end; e++) {
        out[offset + e] += weight * numbers[e];
      }
    }
  }
}
