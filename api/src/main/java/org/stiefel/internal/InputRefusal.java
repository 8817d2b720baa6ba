package org.stiefel.internal;

import org.stiefel.InvalidInputException;
import org.stiefel.kernel.Refusal;

/** Has the kernels refuse a shape or a size as all other code does. */
public final class InputRefusal implements Refusal {
  @Override
  public IllegalArgumentException because(String message) {
    return new InvalidInputException(message);
  }
}
