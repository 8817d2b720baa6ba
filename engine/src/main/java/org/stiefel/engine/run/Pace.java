package org.stiefel.engine.run;

import org.stiefel.engine.iterate.Monitor;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.precondition.Forecast;

/** Stops an iteration at a waypoint, or when its rate says that it needs too many more steps. */
final class Pace implements Monitor {
  private static final int SHORTEST_TRIAL = 10;

  private final Session session;
  private final Forecast forecast;
  private final double patience;
  private final double waypoint;
  private boolean awaitsFactorization;
  private boolean slow;
  private boolean arrived;

  /**
   * Watches a run.
   *
   * @param patience what changing the method costs, in steps
   * @param waypoint a residual at which to stop, or 0
   * @param preconditioned whether the iteration would gain from a factorization
   */
  Pace(Session session, double patience, double waypoint, boolean preconditioned) {
    this.session = session;
    this.patience = patience;
    this.waypoint = waypoint;
    awaitsFactorization = preconditioned && mayYetFactor();
    forecast = new Forecast(session.tolerance());
    forecast.add(session.run.error());
  }

  private boolean mayYetFactor() {
    return session.preconditioning.mayYetFactor();
  }

  boolean hasArrived() {
    return arrived;
  }

  @Override
  public void step(Point point) {
    session.run.step(point);
    if (awaitsFactorization && !mayYetFactor()) {
      awaitsFactorization = false;
      forecast.reset();
    }
    forecast.add(session.run.error());
    arrived = session.run.residual() < waypoint;
    // A short trial would mistake the plateau near a saddle for ill-conditioning.
    slow =
        !awaitsFactorization
            && forecast.steps() >= Math.max(SHORTEST_TRIAL, patience / 3)
            && forecast.exceeds(patience);
  }

  @Override
  public boolean isFinished() {
    return slow || arrived || session.run.isFinished();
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
