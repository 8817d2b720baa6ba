package org.stiefel.spi;

import java.util.function.Function;

/** An atom with its numeric arguments fixed. It must be immutable: threads share it. */
public sealed interface Atom permits ScalarAtom, VectorAtom {
  /** The facts from which the engine derives the guarantee. {@code stiefel check} tests them. */
  Declaration declaration();

  /**
   * The sign of the value at every feasible P. The engine asks only when a composer needs it.
   *
   * @param coreSign for an operator parameter, the sign of its core PᵀAP: nonnegative if that is
   *     always semidefinite, positive if it is also never zero
   */
  default Sign sign(Function<String, Sign> coreSign) {
    return Sign.UNKNOWN;
  }
}
