package org.stiefel.applications;

import static org.stiefel.atoms.trace.TraceAtoms.lin;
import static org.stiefel.atoms.trace.TraceAtoms.quad;

import org.stiefel.InvalidInputException;
import org.stiefel.Optimizer;
import org.stiefel.Problem;
import org.stiefel.applications.estimate.Correlation;
import org.stiefel.applications.problem.Letters;
import org.stiefel.applications.statistics.Observations;
import org.stiefel.applications.statistics.Treatment;
import org.stiefel.data.Table;
import org.stiefel.matrix.Operand;

/** Orthogonal canonical correlation analysis. */
public final class Occa {
  private Occa() {}

  /** One side of it: maximizes tr(PᵀD) / √tr(PᵀBP), where P has the shape of D. */
  public static Problem problem(Operand d, Operand b) {
    return Problem.maximize(lin(Letters.as("D", d)).dividedBy(quad(Letters.as("B", b)).power(0.5)));
  }

  /**
   * Fits both sides to two tables of the same samples: maximizes tr(PᵀCxyQ) / √(tr(PᵀCxxP)
   * tr(QᵀCyyQ)) over orthonormal P and Q. By default k is 2. There may be several local maxima.
   *
   * <p>The result's point, and a start, are P above Q. A metric has the order of x's columns, or is
   * block diagonal over those of both tables.
   *
   * @throws InvalidInputException if the rows do not match, or allow no sound fit
   */
  public static Fit fit(Optimizer optimizer, Table x, Table y, FitOptions options) {
    Fit.requireNoDataMetric(options);
    Fit.requireNoRowPenalty(options);
    Treatment treatment = Treatment.varying(options.standardize());
    return Fit.of(
        Observations.paired(x, y),
        options,
        (pass, given) ->
            Correlation.fit(
                optimizer,
                pass.pair(treatment, treatment),
                pass.rereading(),
                given,
                pass.deadline()));
  }
}
