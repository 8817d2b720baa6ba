package org.stiefel.engine.solve;

import java.util.ArrayList;
import java.util.List;
import org.stiefel.engine.iterate.Monitor;
import org.stiefel.engine.model.Point;

/** Stops an iteration whose observed rate says that it would need too many more steps. */
final class Pace implements Monitor {
  private static final int SHORTEST_TRIAL = 12;

  private final Run run;
  private final double tolerance;
  private final double patience;

  /** The least residual so far, after each step. */
  private final List<Double> records = new ArrayList<>();

  private boolean slow;

  /** Watches a run; {@code patience} is what changing the method costs, in steps. */
  Pace(Run run, double tolerance, double patience) {
    this.run = run;
    this.tolerance = Math.max(tolerance, 1e-14);
    this.patience = patience;
    records.add(run.residual());
  }

  @Override
  public void step(Point point) {
    run.step(point);
    int steps = records.size();
    double least = Math.min(records.get(steps - 1), run.residual());
    records.add(least);
    if (steps >= Math.max(SHORTEST_TRIAL, patience / 8)) {
      int window = steps / 2;
      double rate = Math.log(records.get(steps - window) / least) / window;
      slow = Math.log(least / tolerance) > rate * patience;
    }
  }

  @Override
  public boolean isFinished() {
    return slow || run.isFinished();
  }

  @Override
  public boolean isInterrupted() {
    return run.isInterrupted();
  }

  @Override
  public void withdrawGuarantee(String reason) {
    run.withdrawGuarantee(reason);
  }
}
