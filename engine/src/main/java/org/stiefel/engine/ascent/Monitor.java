package org.stiefel.engine.ascent;

import org.stiefel.engine.model.Point;

/** Watches the steps of a point, and says when to stop. */
public interface Monitor {
  /** Reports a step that was taken. */
  void step(Point point);

  /** The steps so far. */
  int steps();

  /** Whether the present solver should stop. If it has only stalled, another may still go on. */
  boolean isFinished();

  /** Whether no other solver may go on either: the run has converged or spent its budget. */
  default boolean isOver() {
    return isFinished();
  }

  /** Whether to give up the work within a step, because time is up or the run was cancelled. */
  boolean isInterrupted();

  /** The error of the point of the latest step, to be compared with the tolerance. */
  default double error(Point latest) {
    return latest.residual();
  }

  /** Names the solver that takes the next steps, and forgets that the last one stalled. */
  default void enter(String solver, Point point) {}

  /** Gives the name back to the solver that handed over. */
  default void leave() {}

  /** Reports a move that was no solver's step. */
  default void jump(String name, Point point) {}

  /** Reports that a step broke the Ansatz inequality, and who is to blame. */
  void withdrawGuarantee(String reason);
}
