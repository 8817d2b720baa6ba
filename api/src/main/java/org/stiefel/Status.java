package org.stiefel;

import java.util.Locale;

/** Why a run ended. In every case the result holds the best point found. */
public enum Status {
  /** The answer is as accurate as the tolerance asks, or as rounding allows. */
  CONVERGED,
  /** The budget of iterations ran out. */
  MAX_ITERATIONS,
  /** The budget of time ran out. */
  MAX_TIME,
  /** No step improves the point, yet it is not known to be accurate; for instance at a kink. */
  STALLED,
  /** The caller cancelled the run or interrupted its thread. */
  CANCELLED;

  /** The name on the command line, such as {@code max-iterations}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
