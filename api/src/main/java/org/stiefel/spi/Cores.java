package org.stiefel.spi;

import java.util.function.Supplier;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;

/** What an atom sees of the point P, restricted to its columns. The engine implements this. */
public interface Cores {
  /**
   * PᵀAP for an operator, PᵀD for a block, FP for a row map. Valid only during the call. A complex
   * problem refuses it.
   */
  Matrix core(String parameter);

  /**
   * PᴴAP, PᴴD or FP, for an atom that declares {@link Declaration#withComplexCores}. In a real
   * problem it is the real core, at no extra cost.
   */
  default ComplexMatrix complexCore(String parameter) {
    return core(parameter).toComplex();
  }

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
