package org.stiefel.spi;

import org.stiefel.matrix.Matrix;

/** What an atom sees of the point P, restricted to its columns. The engine implements this. */
public interface Cores {
  /** PᵀAP for an operator, PᵀD for a block, FP for a row map. Valid only during the call. */
  Matrix core(String parameter);

  /** A number δ ≤ 0 such that PᵀAP − δI is semidefinite at every feasible P. */
  double lowerBound(String parameter);
}
