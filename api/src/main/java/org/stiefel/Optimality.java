package org.stiefel;

import java.util.Locale;

/** What is known about a result, from least to most. */
public enum Optimality {
  /** The run did not converge. */
  NONE,
  /** The KKT condition holds; no further test was made or passed. */
  STATIONARY,
  /** The KKT condition holds and the Riemannian Hessian shows no direction of improvement. */
  LOCAL,
  /** No feasible point is better, up to the tolerance. */
  GLOBAL;

  /** The name on the command line, such as {@code global}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
