package org.stiefel.atoms.trace.internal;

import org.stiefel.InvalidInputException;
import org.stiefel.spi.Arguments;
import org.stiefel.spi.Parameter;

/** The parameter m of the trace atoms. */
final class Exponent {
  static final Parameter PARAMETER = Parameter.integer("m", 1);

  /** Beyond this, powers of ordinary data overflow. */
  private static final int LARGEST = 64;

  private Exponent() {}

  static int of(Arguments arguments) {
    int m = arguments.integer(PARAMETER.name());
    if (m < 1 || m > LARGEST) {
      throw new InvalidInputException("m is " + m + ", but must be from 1 to " + LARGEST);
    }
    return m;
  }
}
