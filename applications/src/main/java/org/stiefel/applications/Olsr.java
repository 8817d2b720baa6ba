package org.stiefel.applications;

import org.stiefel.InvalidInputException;
import org.stiefel.Optimizer;
import org.stiefel.applications.estimate.FitSettings;
import org.stiefel.applications.estimate.LeastSquares;
import org.stiefel.applications.statistics.Observations;
import org.stiefel.applications.statistics.Pair;
import org.stiefel.applications.statistics.Side;
import org.stiefel.applications.statistics.Treatment;
import org.stiefel.data.Table;

/**
 * Orthogonal least squares regression: the orthonormal P for which the scores XP of centred samples
 * come nearest to centred targets Y. The objective is ‖XP − Y‖²_F, and the model can predict.
 *
 * <p>By default k is the number of targets. With a smaller k the objective is ‖XPQᵀ − Y‖²_F, where
 * Q has orthonormal columns too.
 */
public final class Olsr {
  private Olsr() {}

  /**
   * Fits labelled samples, whose targets are the 0/1 indicators of their classes.
   *
   * @throws InvalidInputException if the samples allow no sound fit
   */
  public static Fit fit(Optimizer optimizer, Table samples, FitOptions options) {
    Fit.requireNoDataMetric(options);
    return Fit.of(
        Observations.labelled(samples),
        options,
        (pass, given) -> {
          Side side = pass.side(predictors(given, given.columns().orElse(pass.counts().size())));
          return LeastSquares.fit(optimizer, side, pass.rereading(), given, pass.deadline());
        });
  }

  /**
   * Fits samples to a table with their targets, row for row. Standardizing scales both.
   *
   * @throws InvalidInputException if the rows do not match, or allow no sound fit
   */
  public static Fit fit(Optimizer optimizer, Table samples, Table targets, FitOptions options) {
    Fit.requireNoDataMetric(options);
    int k = options.columns().orElse(Math.min(samples.columns().size(), targets.columns().size()));
    return Fit.of(
        Observations.paired(samples, targets),
        options,
        (pass, given) -> {
          Pair pair = pass.pair(predictors(given, k), new Treatment(given.standardize(), true, k));
          return LeastSquares.fit(optimizer, pair, pass.rereading(), given, pass.deadline());
        });
  }

  /** A score shrinks by leaning out of the samples' span; k directions outside it are enough. */
  private static Treatment predictors(FitSettings options, int k) {
    return options.selects()
        ? Treatment.byColumns(options.standardize())
        : new Treatment(options.standardize(), false, k);
  }
}
