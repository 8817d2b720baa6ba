package org.stiefel.kernel;

import java.util.ServiceLoader;

/**
 * Makes the exception for a shape or a size that the kernels cannot take. Users must see the API's
 * exception, and the API is built on this module, so the API provides it as a service.
 */
public interface Refusal {
  /** The exception with this message. */
  IllegalArgumentException because(String message);

  /** The provider's exception, or a plain one where the kernels run alone. */
  static IllegalArgumentException of(String message) {
    return ServiceLoader.load(Refusal.class, Refusal.class.getClassLoader())
        .findFirst()
        .orElse(IllegalArgumentException::new)
        .because(message);
  }
}
