package org.stiefel.engine.iterate;

import org.stiefel.engine.model.Point;

/** Watches an iteration and says when to stop. */
public interface Monitor {
  /** Whether the iteration should stop at its current point. */
  boolean isFinished();

  /** Reports a step that was taken. */
  void step(Point point);

  /** Whether to give up the work within a step, because time is up or the run was cancelled. */
  default boolean isInterrupted() {
    return false;
  }

  /** Reports that a step broke the Ansatz inequality, and who is to blame. */
  default void withdrawGuarantee(String reason) {}
}
