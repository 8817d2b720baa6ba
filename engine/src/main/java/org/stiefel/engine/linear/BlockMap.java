package org.stiefel.engine.linear;

import org.stiefel.kernel.Dense;

/** A linear map on blocks that writes into storage the caller owns. */
@FunctionalInterface
public interface BlockMap {
  /** The identity. */
  BlockMap IDENTITY = (x, y) -> y.set(x);

  /** Overwrites y, which does not overlap x, with the image of x. */
  void apply(Dense x, Dense y);
}
