package org.stiefel.applications.statistics;

import org.jspecify.annotations.Nullable;
import org.stiefel.matrix.Matrix;

/** Samples that can be read again, for a fit that needs more digits than their moments have. */
@FunctionalInterface
public interface Rereading {
  /**
   * Makes one pass, which an {@code Interruption} may stop.
   *
   * @param basis columns V that combine x's variables, or null for the identity
   * @return an F for which ‖Fv‖ = ‖[XV Y]·v‖ for all v, X and Y being the centred variables
   */
  Matrix factor(Pair pair, @Nullable Matrix basis);
}
