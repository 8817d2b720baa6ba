package org.stiefel.engine.kinks;

import org.stiefel.kernel.Dense;

/** A function with kinks as a program calls it: the {@link Kink} itself, or its envelope. */
public sealed interface Piecewise permits Kink, Envelope {
  /** The function that this is, or stands for. */
  Kink kink();

  /** The value and the derivatives at a matrix without gaps, valid until the next call. */
  Jet at(Dense x);
}
