package org.stiefel.engine.kinks;

import java.util.Arrays;
import org.stiefel.kernel.Dense;

/** The Euclidean length of each entry or row. Its w is the point of the unit ball nearest to u. */
public enum Norms implements Kink {
  ENTRIES,
  ROWS;

  /** Between this and its inverse, a sum of squares has lost nothing to the range of doubles. */
  private static final double SAFE = 1e280;

  @Override
  public String word() {
    return this == ENTRIES ? "abs" : "rownorms";
  }

  @Override
  public Group group() {
    return this == ENTRIES ? Group.ENTRY : Group.ROW;
  }

  /** The length of so many consecutive numbers. */
  static double length(double[] x, int from, int count) {
    if (count == 1) {
      return Math.abs(x[from]);
    }
    double sum = 0;
    for (int e = from; e < from + count; e++) {
      sum += x[e] * x[e];
    }
    return sum < SAFE && sum > 1 / SAFE
        ? Math.sqrt(sum)
        : new Dense(1, count, Arrays.copyOfRange(x, from, from + count)).norm();
  }

  /** At 0 the subgradient is a unit vector, so that a climb away from the kink can begin. */
  @Override
  public double solve(Jet jet) {
    double[] u = jet.u;
    double[] w = jet.w;
    double least = jet.isExact() ? 0 : 1;
    if (jet.width == 1 && !jet.isExact()) {
      clip(u, w);
      return 0;
    }
    for (int from = 0; from < u.length; from += jet.width) {
      double length = length(u, from, jet.width);
      double divisor = length > least ? length : least;
      for (int e = from; e < from + jet.width; e++) {
        w[e] = divisor > 0 ? u[e] / divisor : e == from ? 1 : 0;
      }
    }
    return 0;
  }

  /** The unit ball of a real number needs no division. */
  private static void clip(double[] u, double[] w) {
    for (int e = 0; e < u.length; e++) {
      w[e] = Math.max(-1, Math.min(1, u[e]));
    }
  }

  @Override
  public void differentiate(Jet jet, double[] v, double[] out) {
    double[] w = jet.w;
    for (int from = 0; from < w.length; from += jet.width) {
      double length = length(jet.u, from, jet.width);
      double across = stiffness(jet, length);
      double along = 0;
      for (int e = from; !isInside(jet, length) && e < from + jet.width; e++) {
        along += w[e] * v[e];
      }
      for (int e = from; e < from + jet.width; e++) {
        out[e] = across * (v[e] - along * w[e]);
      }
    }
  }

  @Override
  public double stiffnessOf(Jet jet, int entry) {
    int first = this == ENTRIES ? entry : entry - entry % (jet.width / jet.parts);
    return stiffness(jet, length(jet.u, first * jet.parts, jet.width));
  }

  private static boolean isInside(Jet jet, double length) {
    return length <= 1 && !jet.isExact();
  }

  /** Outside the ball, w follows u only across its own direction. */
  private static double stiffness(Jet jet, double length) {
    if (isInside(jet, length)) {
      return 1;
    }
    return jet.width == 1 || length == 0 ? 0 : 1 / length;
  }
}
