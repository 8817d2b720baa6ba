package org.stiefel.applications;

import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.Optimizer;
import org.stiefel.Problem;
import org.stiefel.applications.estimate.Discriminants;
import org.stiefel.applications.problem.Problems;
import org.stiefel.applications.statistics.Observations;
import org.stiefel.applications.statistics.Treatment;
import org.stiefel.data.Table;
import org.stiefel.matrix.Operand;

/** Orthogonal linear discriminant analysis: the trace ratio. */
public final class Olda {
  private Olda() {}

  /** Returns tr(PᵀAP) / tr(PᵀBP), for a semidefinite B of rank above n − k. */
  public static Objective objective(Operand a, Operand b) {
    return Problems.traceRatio(a, b);
  }

  /** Maximizes the ratio of the between- to the within-class scatter of k scores. */
  public static Problem problem(Operand between, Operand within, int k) {
    return Problem.maximize(objective(between, within)).columns(k);
  }

  /**
   * Finds k orthonormal directions that separate the classes of labelled samples, as a rule in one
   * pass over the table. By default k is one less than the number of classes.
   *
   * @throws InvalidInputException if the samples allow no sound fit
   */
  public static Fit fit(Optimizer optimizer, Table samples, FitOptions options) {
    return Fit.of(
        Observations.labelled(samples),
        options,
        (pass, given) ->
            Discriminants.fit(
                optimizer,
                pass.side(
                    given.selects()
                        ? Treatment.byColumns(given.standardize())
                        : Treatment.varying(given.standardize())),
                pass.rereading(),
                given,
                pass.deadline()));
  }
}
