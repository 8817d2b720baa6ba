package org.stiefel.engine.ascent;

import java.util.function.Predicate;
import org.stiefel.engine.model.Point;

/** Passes all on to another monitor, and also ends once a condition has held after a step. */
public final class Until implements Monitor {
  private final Monitor outer;
  private final Predicate<Point> enough;
  private boolean met;

  public Until(Monitor outer, Predicate<Point> enough) {
    this.outer = outer;
    this.enough = enough;
  }

  @Override
  public void step(Point point) {
    outer.step(point);
    met |= enough.test(point);
  }

  @Override
  public int steps() {
    return outer.steps();
  }

  @Override
  public boolean isFinished() {
    return met || outer.isFinished();
  }

  @Override
  public boolean isOver() {
    return met || outer.isOver();
  }

  @Override
  public boolean isInterrupted() {
    return outer.isInterrupted();
  }

  @Override
  public double error(Point latest) {
    return outer.error(latest);
  }

  @Override
  public void enter(String solver, Point point) {
    outer.enter(solver, point);
  }

  @Override
  public void leave() {
    outer.leave();
  }

  @Override
  public void jump(String name, Point point) {
    outer.jump(name, point);
  }

  @Override
  public void withdrawGuarantee(String reason) {
    outer.withdrawGuarantee(reason);
  }
}
