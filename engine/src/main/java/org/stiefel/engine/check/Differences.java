package org.stiefel.engine.check;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.stiefel.InvalidInputException;
import org.stiefel.PluginException;

/**
 * Tests a slope against central differences. No one step suits every function: a long one meets
 * curvature and kinks, a short one rounding. So a slope is refuted only if it matches at no step,
 * and the steps that agree best with one another agree far better than with it.
 */
final class Differences {
  /** The step that suits most functions, as a share of the size of their argument. */
  private static final double USUAL_STEP = 1e-5;

  private static final double LONGEST_STEP = 1e-2;
  private static final double SHORTEST_STEP = 1e-10;

  /** The ratio of successive steps. It is not round, so that their roundings are unrelated. */
  private static final double RATIO = 7.3;

  /** An error below this share of the slope is allowed, as for a gradient from differences. */
  private static final double TOLERABLE = 1e-6;

  /** An error counts if it is this many times the doubt about the differences. */
  private static final double MARGIN = 10;

  private Differences() {}

  private record Quotient(double step, double slope) {}

  /**
   * Throws a counterexample if the slope of {@code along} at 0 is not the claimed one.
   *
   * @param usual the size that slopes have in such a direction, even if this one is near zero
   * @param noise a lower estimate of the rounding in a value
   */
  static void require(
      String name, double claimed, DoubleUnaryOperator along, double usual, double noise) {
    double allowed = TOLERABLE * (usual + Math.abs(claimed));
    List<Quotient> quotients = new ArrayList<>();
    RuntimeException failure = null;
    for (double step : steps()) {
      double slope;
      try {
        slope = (along.applyAsDouble(step) - along.applyAsDouble(-step)) / (2 * step);
      } catch (PluginException | InvalidInputException e) {
        failure = e; // a shorter step may stay in the function's domain
        continue;
      }
      if (Math.abs(slope - claimed) <= allowed) {
        return;
      }
      quotients.add(new Quotient(step, slope));
    }
    if (failure != null && quotients.size() < 3) {
      throw failure;
    }
    quotients.sort((a, b) -> Double.compare(b.step, a.step));
    refute(name, claimed, resolved(quotients), noise);
  }

  private static List<Double> steps() {
    List<Double> steps = new ArrayList<>(List.of(USUAL_STEP));
    for (double step = USUAL_STEP * RATIO; step < LONGEST_STEP; step *= RATIO) {
      steps.add(step);
    }
    for (double step = USUAL_STEP / RATIO; step > SHORTEST_STEP; step /= RATIO) {
      steps.add(step);
    }
    return steps;
  }

  /** Leaves out the steps that are too short to change a value of few digits. */
  private static List<Quotient> resolved(List<Quotient> quotients) {
    return quotients.get(0).slope == 0
        ? quotients
        : quotients.stream().takeWhile(quotient -> quotient.slope != 0).toList();
  }

  private static void refute(String name, double claimed, List<Quotient> quotients, double noise) {
    double least = Double.POSITIVE_INFINITY;
    double best = claimed;
    for (int i = 1; i + 1 < quotients.size(); i++) {
      double slope = quotients.get(i).slope;
      double doubt =
          Math.abs(quotients.get(i - 1).slope - slope)
              + Math.abs(quotients.get(i + 1).slope - slope)
              + noise / quotients.get(i).step;
      if (doubt < least) {
        least = doubt;
        best = slope;
      }
    }
    if (Math.abs(best - claimed) > MARGIN * least) {
      throw new Counterexample(name, claimed, "equal to", "the central difference", best);
    }
  }
}
