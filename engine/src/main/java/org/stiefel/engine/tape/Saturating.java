package org.stiefel.engine.tape;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.stiefel.kernel.Dense;

/**
 * tanh and ln cosh, to a few roundings, in loops without branches or calls that the JIT can
 * vectorize. The library's own take thirty times as long.
 *
 * <p>Both come from E = sign(x)·(1 − e^(−2|x|)): tanh x = E / (2 − |E|), and ln cosh x = |x| − 2
 * artanh s for s = |E| / (4 − |E|) ≤ ⅓. E is a series at x / 2⁸, and E(2x) = E·(2 − |E|), which
 * does not amplify errors. The loops are short, since longer ones would not be vectorized.
 */
enum Saturating implements Elementary {
  TANH,
  LOG_COSH;

  /** Beyond this, tanh rounds to 1. */
  private static final double SATURATED = 20;

  private static final int DOUBLINGS = 8;

  /** Below this, the two terms of ln cosh cancel by more than a digit. */
  private static final double SMALL = 0.125;

  /**
   * The coefficients of (1 − e^(−t)) / t in t, the highest first. There is an even number of them.
   */
  private static final double[] EXPONENTIAL =
      series(8, i -> (i % 2 == 0 ? 1 : -1) / factorial(i + 1));

  /** Those of artanh(s) / s in s². */
  private static final double[] ARTANH = series(16, i -> 1.0 / (2 * i + 1));

  /** Those of ln cosh(x) / x² in x². */
  private static final double[] NEAR_ZERO = {
    -929569.0 / 10216206000L, 10922.0 / 42567525, -691.0 / 935550, 31.0 / 14175,
    -17.0 / 2520, 1.0 / 45, -1.0 / 12, 1.0 / 2
  };

  private static double[] series(int terms, IntToDoubleFunction coefficient) {
    return IntStream.range(0, terms)
        .mapToDouble(i -> coefficient.applyAsDouble(terms - 1 - i))
        .toArray();
  }

  private static double factorial(int n) {
    return n < 2 ? 1 : n * factorial(n - 1);
  }

  @Override
  public boolean apply(Chunk chunk) {
    int n = chunk.length;
    double[] e = chunk.second;
    reduce(chunk.x, chunk.value, chunk.work, n);
    polynomial(EXPONENTIAL, chunk.work, e, n);
    Loops.multiply(chunk.value, e, e, n);
    for (int doubled = 0; doubled < DOUBLINGS; doubled += 2) {
      doubleTwice(e, n);
    }
    double[] tanh = this == TANH ? chunk.value : chunk.first;
    divide(e, 2, tanh, n);
    if (this == TANH) {
      squaredSecant(tanh, chunk.first, n);
    } else {
      logCosh(chunk, e);
    }
    if (chunk.wantsSecond && this == TANH) {
      Loops.multiply(tanh, chunk.first, chunk.second, n);
      new Dense(1, n, chunk.second).scale(-2);
    } else if (chunk.wantsSecond) {
      squaredSecant(tanh, chunk.second, n);
    }
    return true;
  }

  /** Overwrites E. */
  private static void logCosh(Chunk chunk, double[] e) {
    int n = chunk.length;
    divide(e, 4, e, n);
    Loops.multiply(e, e, chunk.work, n);
    polynomial(ARTANH, chunk.work, chunk.value, n);
    subtractFromSize(chunk.x, e, chunk.value, n);
    // Among larger entries the rounding of the small ones is lost anyway.
    if (Loops.total(new Dense(1, n, chunk.value)).trace() < n * SMALL * SMALL) {
      Loops.multiply(chunk.x, chunk.x, chunk.work, n);
      polynomial(NEAR_ZERO, chunk.work, e, n);
      for (int i = 0; i < n; i++) {
        chunk.value[i] = chunk.work[i] < SMALL * SMALL ? chunk.work[i] * e[i] : chunk.value[i];
      }
    }
  }

  private static void reduce(double[] x, double[] t, double[] size, int n) {
    for (int i = 0; i < n; i++) {
      t[i] = Math.max(-SATURATED, Math.min(SATURATED, x[i])) * (2.0 / (1 << DOUBLINGS));
      size[i] = Math.abs(t[i]);
    }
  }

  private static void polynomial(double[] c, double[] t, double[] out, int n) {
    Arrays.fill(out, 0);
    for (int j = 0; j < c.length; j += 2) {
      horner(c[j], c[j + 1], t, out, n);
    }
  }

  private static void horner(double a, double b, double[] t, double[] sum, int n) {
    for (int i = 0; i < n; i++) {
      double ti = t[i];
      sum[i] = (sum[i] * ti + a) * ti + b;
    }
  }

  private static void doubleTwice(double[] e, int n) {
    for (int i = 0; i < n; i++) {
      double once = e[i] * (2 - Math.abs(e[i]));
      e[i] = once * (2 - Math.abs(once));
    }
  }

  private static void divide(double[] e, double from, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = e[i] / (from - Math.abs(e[i]));
    }
  }

  private static void subtractFromSize(double[] x, double[] s, double[] series, int n) {
    for (int i = 0; i < n; i++) {
      series[i] = Math.abs(x[i]) - 2 * Math.abs(s[i]) * series[i];
    }
  }

  private static void squaredSecant(double[] tanh, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = 1 - tanh[i] * tanh[i];
    }
  }

  @Override
  public double price() {
    return 60;
  }
}
