package org.stiefel.applications.blocks;

import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.stiefel.Options;
import org.stiefel.Status;

/** The clock and the cancellation that all runs of one solve share. */
final class Limits {
  private final long began = System.nanoTime();
  private final Thread caller = Thread.currentThread();
  private final Options options;

  Limits(Options options) {
    this.options = options;
  }

  Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - began);
  }

  /** Why the work must end now, if it must. */
  Optional<Status> reached() {
    if (caller.isInterrupted()
        || options.cancellation().map(BooleanSupplier::getAsBoolean).orElse(false)) {
      return Optional.of(Status.CANCELLED);
    }
    return options
        .maxTime()
        .filter(limit -> elapsed().compareTo(limit) >= 0)
        .map(limit -> Status.MAX_TIME);
  }

  boolean isReached() {
    return reached().isPresent();
  }
}
