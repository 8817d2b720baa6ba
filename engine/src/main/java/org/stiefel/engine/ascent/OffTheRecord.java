package org.stiefel.engine.ascent;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.stiefel.engine.model.Point;

/** Watches steps that are no part of a run's history, such as those on a reduced problem. */
public final class OffTheRecord implements Monitor {
  private final int limit;
  private final BooleanSupplier interrupted;
  private final Consumer<String> withdrawal;
  private int steps;

  /** Allows so many steps, within the run that {@code outer} watches. */
  public OffTheRecord(int limit, Monitor outer) {
    this(limit, outer::isInterrupted, outer::withdrawGuarantee);
  }

  /** Allows so many steps, or fewer if it is interrupted. */
  public OffTheRecord(int limit, BooleanSupplier interrupted, Consumer<String> withdrawal) {
    this.limit = limit;
    this.interrupted = interrupted;
    this.withdrawal = withdrawal;
  }

  @Override
  public void step(Point point) {
    steps++;
  }

  @Override
  public int steps() {
    return steps;
  }

  @Override
  public boolean isFinished() {
    return steps >= limit || isInterrupted();
  }

  @Override
  public boolean isInterrupted() {
    return interrupted.getAsBoolean();
  }

  @Override
  public void withdrawGuarantee(String reason) {
    withdrawal.accept(reason);
  }
}
