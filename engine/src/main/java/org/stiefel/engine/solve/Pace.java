package org.stiefel.engine.solve;

import org.stiefel.engine.iterate.Monitor;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.precondition.Forecast;

/** Stops an iteration whose observed rate says that it would need too many more steps. */
final class Pace implements Monitor {
  private static final int SHORTEST_TRIAL = 10;

  private final Session session;
  private final Forecast forecast;
  private final double patience;
  private boolean factored;
  private boolean slow;

  /** Watches a run; {@code patience} is what changing the method costs, in steps. */
  Pace(Session session, double patience) {
    this.session = session;
    this.patience = patience;
    forecast = new Forecast(session.tolerance());
    forecast.add(session.run.residual());
  }

  @Override
  public void step(Point point) {
    session.run.step(point);
    if (!factored && session.preconditioning.factorizations() > 0) {
      factored = true;
      forecast.reset();
    }
    forecast.add(session.run.residual());
    slow =
        forecast.steps() >= Math.max(SHORTEST_TRIAL, patience / 10) && forecast.exceeds(patience);
  }

  @Override
  public boolean isFinished() {
    return slow || session.run.isFinished();
  }

  @Override
  public boolean isInterrupted() {
    return session.run.isInterrupted();
  }

  @Override
  public void withdrawGuarantee(String reason) {
    session.run.withdrawGuarantee(reason);
  }
}
