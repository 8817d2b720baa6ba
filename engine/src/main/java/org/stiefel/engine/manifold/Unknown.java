package org.stiefel.engine.manifold;

import org.jspecify.annotations.Nullable;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.kernel.Dense;

/**
 * Consecutive rows of P whose columns are orthonormal.
 *
 * @param metric the M of PᵀMP = I on these rows; null for the identity
 */
public record Unknown(int top, int rows, @Nullable Symmetric metric) {
  /** A window on this unknown's rows. */
  public Dense rowsOf(Dense x) {
    return x.rows(top, top + rows);
  }
}
