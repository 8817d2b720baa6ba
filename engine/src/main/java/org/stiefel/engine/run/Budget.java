package org.stiefel.engine.run;

import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.stiefel.Options;
import org.stiefel.Status;
import org.stiefel.engine.linear.Plugins;

/** The limits that all runs of one solve share: time and cancellation. */
final class Budget {
  private final long began = System.nanoTime();
  private final Thread caller = Thread.currentThread();
  private final Options options;

  Budget(Options options) {
    this.options = options;
  }

  Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - began);
  }

  /** Why work must stop, if it must. */
  Optional<Status> exhausted() {
    BooleanSupplier cancellation = options.cancellation().orElse(null);
    if (caller.isInterrupted()
        || (cancellation != null
            && Plugins.call("the cancellation callback", cancellation::getAsBoolean))) {
      return Optional.of(Status.CANCELLED);
    }
    Duration limit = options.maxTime().orElse(null);
    return limit != null && elapsed().compareTo(limit) >= 0
        ? Optional.of(Status.MAX_TIME)
        : Optional.empty();
  }

  boolean isExhausted() {
    return exhausted().isPresent();
  }
}
