package org.stiefel.engine.spectrum;

import java.util.Optional;
import java.util.SplittableRandom;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;

/** Finds the top eigenvectors by Lanczos on a {@link ShiftedInverse}, and chooses the shifts. */
record Inversion(Prices prices, Shifts shifts, SplittableRandom random) {
  /** A good shift lies above the spectrum by this share of the spread of the wanted eigenvalues. */
  static final double SPREAD_SHARE = 0.1;

  private static final Logger LOG = LoggerFactory.getLogger(Inversion.class);

  /** A run may take this many times the usual steps, before its shift is brought nearer. */
  private static final double PATIENCE = 3;

  private static final int MOST_SHIFTS = 4;

  /** What a factor and so many steps cost. */
  double cost(double steps) {
    return shifts.factorCost() + steps * stepCost();
  }

  private double stepCost() {
    return prices.stepCost(shifts.solveCost(prices.width()));
  }

  /** The spectrum of a pencil is dear to survey, and that of a stiffness matrix ends near 0. */
  Optional<Dense> find() {
    return shifts
        .atZero()
        .map(this::from)
        .or(() -> find(Distribution.survey(prices.problem(), random, known -> false)));
  }

  /** Empty if no shift above the spectrum was found. */
  Optional<Dense> find(Distribution spectrum) {
    double edge = spectrum.ends().high();
    double margin =
        spectrum.isDiscrete() ? SPREAD_SHARE * spectrum.ends().radius() : spectrum.margin();
    return (Shifts.isNearZero(edge, margin) ? shifts.atZero() : Optional.<ShiftedInverse>empty())
        .or(() -> shifts.above(edge, margin))
        .map(this::from);
  }

  /** Each slow run shows better where the spectrum ends, and the next has its shift there. */
  private Dense from(ShiftedInverse first) {
    double steps = cost(PATIENCE * prices.fewestSteps()) / stepCost();
    ShiftedInverse inverse = first;
    for (int count = 1; ; count++) {
      LOG.debug(
          "shift {}: at most {} steps of {} multiply-adds", inverse.shift(), steps, stepCost());
      BlockLanczos lanczos = new BlockLanczos(prices, inverse, stepCost(), random);
      if (lanczos.run(steps)) {
        return polished(lanczos.vectors(), inverse);
      }
      if (count == MOST_SHIFTS || lanczos.wasInterrupted()) {
        return lanczos.vectors();
      }
      double[] values = lanczos.values();
      double margin =
          SPREAD_SHARE
              * Math.max(
                  values[0] - values[prices.k() - 1],
                  SPREAD_SHARE * SPREAD_SHARE * (inverse.shift() - values[0]));
      if (margin < (inverse.shift() - values[0]) / 2) {
        inverse = shifts.above(values[0], margin).orElse(inverse);
      }
      steps *= 2;
    }
  }

  /**
   * Lanczos leaves in each vector the rounding of the inverse's largest eigenvalue, which a stiff H
   * magnifies. One step of inverse iteration on the residual removes it.
   */
  private Dense polished(Dense vectors, ShiftedInverse inverse) {
    Eigenproblem problem = prices.problem();
    Dense residual = vectors.zerosLike();
    problem.apply(vectors, residual);
    double size = residual.norm();
    Dense mass = problem.metric() == null ? vectors : problem.mass(vectors, residual.copy());
    Products.multiply(-1, mass, vectors.transposeTimes(residual), 1, residual);
    if (residual.norm() > prices.tolerance() * size / 2) {
      // A nearly singular inverse would magnify what one projection leaves.
      Products.multiply(-1, mass, vectors.transposeTimes(residual), 1, residual);
      inverse.factor().solve(residual);
      return residual.add(1, vectors);
    }
    return residual.set(vectors); // A copy lets go of the whole basis.
  }
}
