package org.stiefel.spi;

import java.util.function.Supplier;
import org.stiefel.matrix.Matrix;

/** What an atom sees of the point P, restricted to its columns. The engine implements this. */
public interface Cores {
  /** PᵀAP for an operator, PᵀD for a block, FP for a row map. Valid only during the call. */
  Matrix core(String parameter);

  /** A number δ ≤ 0 such that PᵀAP − δI is semidefinite at every feasible P. */
  double lowerBound(String parameter);

  /**
   * Shares work between the value, the derivative and H(P) at one point. The first call for a type
   * at this point does the work, and later calls get its result. The result must not hold on to a
   * core.
   */
  default <T> T shared(Class<T> type, Supplier<? extends T> work) {
    return work.get();
  }
}
