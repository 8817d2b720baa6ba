package org.stiefel.engine.kinks;

import java.util.Arrays;

/** The greatest or the least of some numbers. Its w is the point of the simplex nearest to u. */
public enum Extreme implements Kink {
  MAX,
  MIN;

  @Override
  public String word() {
    return this == MAX ? "max" : "min";
  }

  @Override
  public Group group() {
    return Group.WHOLE;
  }

  @Override
  public int orientation() {
    return this == MAX ? 1 : -1;
  }

  @Override
  public double solve(Jet jet) {
    double[] u = jet.u;
    int sign = jet.isExact() ? orientation() : 1;
    int top = 0;
    for (int e = 1; e < u.length; e++) {
      top = sign * u[e] > sign * u[top] ? e : top;
    }
    if (jet.isExact()) {
      Arrays.fill(jet.w, 0);
      jet.w[top] = 1;
      return 0;
    }
    // Michelot's iteration: the level rises until the numbers above it exceed it by 1 in all.
    double level = -1;
    for (double before = Double.NEGATIVE_INFINITY; level > before; ) {
      before = level;
      double sum = 0;
      int count = 0;
      for (double number : u) {
        if (number - u[top] > before) {
          sum += number - u[top];
          count++;
        }
      }
      level = (sum - 1) / count;
    }
    for (int e = 0; e < u.length; e++) {
      jet.w[e] = Math.max(0, u[e] - u[top] - level);
    }
    return 0;
  }

  @Override
  public void differentiate(Jet jet, double[] v, double[] out) {
    double sum = 0;
    int count = 0;
    for (int e = 0; e < v.length; e++) {
      if (jet.w[e] > 0) {
        sum += v[e];
        count++;
      }
    }
    for (int e = 0; e < v.length; e++) {
      out[e] = jet.w[e] > 0 ? v[e] - sum / count : 0;
    }
  }
}
