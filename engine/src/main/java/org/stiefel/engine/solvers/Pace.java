package org.stiefel.engine.solvers;

import java.util.function.Predicate;
import org.stiefel.solver.Ascent;
import org.stiefel.solver.Iterate;

/** Says when an iteration's rate shows that it needs too many more steps. */
final class Pace implements Predicate<Iterate> {
  /** A shorter trial would mistake the plateau near a saddle for ill-conditioning. */
  private static final int SHORTEST_TRIAL = 10;

  /** The trial also lasts for this share of what changing the method costs. */
  private static final double TRIAL_SHARE = 1.0 / 3;

  private final Ascent ascent;
  private final Forecast forecast;
  private final double patience;
  private final int weight;
  private boolean awaitsFactorization;

  /**
   * Watches a run from its current point.
   *
   * @param patience what changing the method costs, in steps
   * @param preconditioned whether the iteration would gain from a factorization
   */
  Pace(Ascent ascent, double patience, boolean preconditioned) {
    this(ascent, patience, preconditioned, 1);
  }

  /** The same for steps that each do the work of {@code weight} ordinary ones. */
  Pace(Ascent ascent, double patience, boolean preconditioned, int weight) {
    this.weight = weight;
    this.ascent = ascent;
    this.patience = patience;
    awaitsFactorization = preconditioned && ascent.structure().mayYetFactor();
    forecast = new Forecast(ascent.options().tolerance());
    forecast.add(ascent.error());
  }

  @Override
  public boolean test(Iterate latest) {
    if (awaitsFactorization && !ascent.structure().mayYetFactor()) {
      awaitsFactorization = false;
      forecast.reset();
    }
    forecast.add(ascent.error());
    return !awaitsFactorization
        && forecast.steps() >= Math.max((double) SHORTEST_TRIAL / weight, TRIAL_SHARE * patience)
        && forecast.exceeds(patience);
  }
}
