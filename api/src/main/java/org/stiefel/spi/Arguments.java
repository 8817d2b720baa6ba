package org.stiefel.spi;

import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.SymmetricOperator;

/** The arguments of one call, by parameter name. The engine implements this. */
public interface Arguments {
  /** The value of a number parameter. */
  double number(String parameter);

  /** The value of an integer parameter. */
  int integer(String parameter);

  /** The value of an {@linkplain Parameter#array array} parameter, checked to be finite. */
  default NdArray array(String parameter) {
    throw new UnsupportedOperationException("these arguments hold no arrays");
  }

  /** For a composer: an operator argument, checked to be finite and symmetric. */
  SymmetricOperator operator(String parameter);

  /** For a composer: the inverse of a definite operator argument; any other is refused by name. */
  SymmetricOperator inverse(String parameter);

  /** For a composer: the sign of vᵀAv over all v. It may cost a factorization, so ask late. */
  Sign definiteness(String parameter);
}
