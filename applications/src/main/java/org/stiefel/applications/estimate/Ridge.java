package org.stiefel.applications.estimate;

import java.util.Arrays;
import java.util.List;
import org.stiefel.InvalidInputException;
import org.stiefel.applications.statistics.Covariance;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.applications.statistics.Side;
import org.stiefel.data.Model;

/** The multiple of the identity that keeps a denominator tr(PᵀBP) away from zero. */
final class Ridge {
  /** Small beside a typical variance, yet large enough for the default tolerance to be reached. */
  private static final double AUTOMATIC = 1e-3;

  private Ridge() {}

  /**
   * The ridge that one covariance gets: the user's, or else one if the problem needs it.
   *
   * @param what the covariance's name in messages
   * @param degreesOfFreedom a bound on its rank
   */
  static double choose(
      String what,
      Covariance covariance,
      long degreesOfFreedom,
      int k,
      FitSettings options,
      Deadline deadline,
      List<String> notices) {
    if (options.ridge().orElse(0) > 0) {
      return options.ridge().getAsDouble();
    }
    int nullity = covariance.nullity(degreesOfFreedom, deadline);
    if (nullity == 0) {
      return 0;
    }
    int order = covariance.matrix().rows();
    String singular = "%s is singular, of rank %d in %d".formatted(what, order - nullity, order);
    if (nullity < k) {
      notices.add(
          singular
              + "; k is large enough to need no ridge, but scores may lie along its null"
              + " directions");
      return 0;
    }
    if (options.ridge().isPresent()) {
      throw new InvalidInputException(
          singular
              + ", so without a ridge the denominator can vanish; give --ridge "
              + AUTOMATIC
              + ", or leave --ridge out");
    }
    notices.add(singular + ", so a ridge of " + AUTOMATIC + " was added; set another with --ridge");
    return AUTOMATIC;
  }

  /** Returns covariance + ridge · (mean diagonal entry) · I. */
  static Covariance add(double ridge, Side side, Covariance covariance) {
    return covariance.shifted(ridge * side.meanDiagonal(covariance));
  }

  /** Tells the user if a few columns in large units make the ridge drown most of the others. */
  static void remarkOnUnits(
      double ridge, Side side, Covariance covariance, FitSettings options, List<String> notices) {
    // A ridge near 1 or above exceeds the variances whatever their units.
    double shift = Math.min(ridge, 0.5) * side.meanDiagonal(covariance);
    double[] variances = Arrays.stream(side.variances()).filter(variance -> variance > 0).toArray();
    long drowned = Arrays.stream(variances).filter(variance -> variance < shift).count();
    if (!options.standardize() && 2 * drowned >= variances.length) {
      notices.add(
          "%s: the ridge follows the columns in the largest units, and exceeds the whole variance of %d of the %d; --standardize gives them equal weight"
              .formatted(side.schema().name(), drowned, variances.length));
    }
  }

  /** Tells the user who gave a ridge to an estimator without a denominator. */
  static void ignore(Model.Method method, FitSettings options, List<String> notices) {
    if (options.ridge().orElse(0) > 0) {
      notices.add("the ridge was not used: " + method + " has no denominator to add it to");
    }
  }
}
