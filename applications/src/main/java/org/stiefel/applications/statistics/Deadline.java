package org.stiefel.applications.statistics;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.stiefel.Options;
import org.stiefel.Status;
import org.stiefel.kernel.Interruption;

/** The clock and the cancellation that the set-up and all runs of one solve share. */
public final class Deadline {
  private final long began = System.nanoTime();
  private final Thread caller = Thread.currentThread();
  private final Options options;

  /** Work that was cut short cannot be taken up again, so a limit stays reached. */
  private volatile @Nullable Status reached;

  /** Starts the clock. */
  public Deadline(Options options) {
    this.options = options;
  }

  /** The time since the start. */
  public Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - began);
  }

  /** Why the work must end now, if it must. */
  public Optional<Status> reached() {
    if (caller.isInterrupted()
        || options.cancellation().map(BooleanSupplier::getAsBoolean).orElse(false)) {
      reached = Status.CANCELLED;
    } else if (reached == null && timeLeft().filter(Duration::isZero).isPresent()) {
      reached = Status.MAX_TIME;
    }
    return Optional.ofNullable(reached);
  }

  /** Whether the work must end now. */
  public boolean isReached() {
    return reached().isPresent();
  }

  /** Gives other options this cancellation, and the time that is left. */
  public Options impose(Options other) {
    Options cancellable = options.cancellation().map(other::withCancellation).orElse(other);
    return timeLeft().map(cancellable::withMaxTime).orElse(cancellable);
  }

  /**
   * Does work that comes before the first point, and whose factorizations stop at a limit.
   *
   * @param hurried a cheap substitute for when time is up, good enough to reach a feasible point
   * @throws CancellationException if the work is cancelled
   */
  public <T> T prepare(Supplier<T> work, Supplier<T> hurried) {
    try {
      return Interruption.when(this::isReached, work);
    } catch (Interruption.Stopped stopped) {
      if (reached().orElse(Status.CANCELLED) == Status.CANCELLED) {
        throw new CancellationException("the work was cancelled before there was a point");
      }
      return Interruption.never(hurried);
    }
  }

  private Optional<Duration> timeLeft() {
    return options
        .maxTime()
        .map(limit -> limit.minus(elapsed()))
        .map(left -> left.isNegative() ? Duration.ZERO : left);
  }
}
