package org.stiefel;

import java.util.OptionalDouble;

/** The analysis of an objective under both approaches. {@code toString()} is the full report. */
public interface Explanation {
  /** The verdict for one approach. */
  Guarantee guarantee(Approach approach);

  /** The verdict for {@code auto}: it holds if either approach's does. */
  Guarantee guarantee();

  /** The ω of f(P̃) ≥ f(P) + ωη; empty without a guarantee, or where it is costly to compute. */
  OptionalDouble omega(Approach approach);
}
