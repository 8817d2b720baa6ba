package org.stiefel.spi;

/**
 * Something a plugin provides. Implementations are found by {@link java.util.ServiceLoader}, need a
 * public constructor without parameters, and must be safe to share among threads.
 */
public interface Service {
  /** The name that users type; unique among the services of its kind. */
  String name();

  /** One line for {@code stiefel list}. */
  String description();
}
