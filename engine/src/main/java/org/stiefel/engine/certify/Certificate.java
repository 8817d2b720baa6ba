package org.stiefel.engine.certify;

import java.util.OptionalDouble;
import org.stiefel.Optimality;

/**
 * What is known about a point.
 *
 * @param bound a value of the user's objective that no feasible point beats
 */
public record Certificate(Optimality optimality, String reason, OptionalDouble bound) {
  /** A certificate with no bound. */
  public Certificate(Optimality optimality, String reason) {
    this(optimality, reason, OptionalDouble.empty());
  }
}
