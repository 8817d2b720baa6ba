package org.stiefel.engine.certify;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import org.stiefel.Optimality;
import org.stiefel.engine.accuracy.Judge;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.linear.Factoring;
import org.stiefel.engine.model.Kkt;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.precondition.Preconditioner;

/** Decides which tests a converged point gets, and runs them. */
public final class Certifier {

  /** About how many Hessian products the local test takes. */
  private static final int TYPICAL_STEPS = 50;

  /** A gap below this share of the objective is within the rounding of a factorization. */
  private static final double FINEST_TOLERANCE = 1e-11;

  /** Beside a run of this many steps, even the longest local test costs little. */
  private static final int LONG_RUN = 4 * LocalTest.MAX_STEPS;

  private final Analysis analysis;
  private final Preconditioner preconditioner;
  private final Factoring factoring;
  private final double tolerance;
  private final BooleanSupplier interrupted;

  public Certifier(
      Analysis analysis,
      Preconditioner preconditioner,
      Factoring factoring,
      double tolerance,
      BooleanSupplier interrupted) {
    this.analysis = analysis;
    this.preconditioner = preconditioner;
    this.factoring = factoring;
    this.tolerance = Math.max(tolerance, FINEST_TOLERANCE);
    this.interrupted = interrupted;
  }

  /**
   * Tests a stationary point. If it is a saddle, it is moved to a better one and nothing returned.
   *
   * @param insist whether to test even where that is dear
   * @param trusted false if a declaration has proved false, which rules out a global proof
   * @param steps how many steps the run took, which sets the measure of "cheap"
   * @param freshClimb climbs from another start, and says whether the point is to be judged anew
   */
  public Optional<Certificate> examine(
      Point point,
      Kkt kkt,
      boolean insist,
      boolean trusted,
      int steps,
      BooleanSupplier freshClimb) {
    Maximand maximand = point.maximand;
    Optional<StiffRows> stiff = StiffRows.at(point, analysis);
    boolean prove =
        insist
            || (stiff.isPresent() && analysis.isEigenproblem() && maximand.space.hasDensePencil());
    GlobalTest.Outcome outcome =
        trusted && analysis.isBoundedByLinearization()
            ? globalTest(point, kkt, prove).orElse(null)
            : null;
    if (stiff.isPresent()
        && (outcome == null || outcome.verdict() != GlobalTest.Verdict.GLOBAL)
        && stiff.get().leave(Judge.accuracy(tolerance) / 2, analysis.isEigenproblem())) {
      return Optional.empty();
    }
    // The saddle of a graded or shifted eigenproblem is too shallow for the local test to see.
    if (outcome != null
        && outcome.doubted()
        && analysis.isEigenproblem()
        && freshClimb.getAsBoolean()) {
      return Optional.empty();
    }
    double highest =
        Math.min(
            kkt.ceiling(),
            outcome == null ? Double.POSITIVE_INFINITY : kkt.value() + outcome.gap());
    OptionalDouble bound =
        Double.isFinite(highest) && Double.isFinite(maximand.objective(highest))
            ? OptionalDouble.of(maximand.objective(highest) + 0.0) // never −0
            : OptionalDouble.empty();
    if (kkt.ceiling() - kkt.value() <= GlobalTest.allowedGap(maximand, kkt, tolerance)) {
      return Optional.of(
          new Certificate(Optimality.GLOBAL, "the fit is exact, up to rounding", bound));
    }
    if (outcome != null && outcome.verdict() == GlobalTest.Verdict.GLOBAL) {
      String reason =
          condition(maximand) + ", as " + outcome.method() + "; so no feasible point is better";
      return Optional.of(new Certificate(Optimality.GLOBAL, reason, bound));
    }
    String attempt =
        outcome == null ? "" : "; the sufficient test for a global optimum does not pass";
    boolean suspect =
        outcome != null && outcome.verdict() == GlobalTest.Verdict.FAILED && maximand.isInvariant();
    boolean costly =
        maximand.hasDearEvaluations()
            || TYPICAL_STEPS * maximand.cost() > factoring.limits().localTest();
    if (!insist && !suspect && costly && steps < LONG_RUN) {
      String reason =
          "the KKT condition holds; further tests were too costly (--certify always makes them)";
      return Optional.of(new Certificate(Optimality.STATIONARY, reason + attempt, bound));
    }
    return switch (new LocalTest(point)
        .run(preconditioner.tangent(point, point.symmetricMultiplier()), interrupted)) {
      case ESCAPED -> Optional.empty();
      case NO_ASCENT ->
          Optional.of(
              new Certificate(
                  Optimality.LOCAL,
                  "Lanczos on the Riemannian Hessian finds no direction of improvement" + attempt,
                  bound));
      case INCONCLUSIVE ->
          Optional.of(
              new Certificate(
                  Optimality.STATIONARY,
                  "the KKT condition holds; the second-order test was inconclusive" + attempt,
                  bound));
    };
  }

  private Optional<GlobalTest.Outcome> globalTest(Point point, Kkt kkt, boolean insist) {
    return point.maximand.space.hasSeveralUnknowns()
        ? ProductBound.test(
            point,
            kkt,
            tolerance,
            insist ? Double.POSITIVE_INFINITY : factoring.limits().globalTest(),
            factoring)
        : new GlobalTest(point, kkt, analysis, factoring, tolerance, insist).run(interrupted);
  }

  /** The sufficient condition for a global maximum, in words. */
  private static String condition(Maximand maximand) {
    if (maximand.space.hasSeveralUnknowns()) {
      return "the blocks' multipliers outweigh the quadratic form";
    }
    return maximand.isInvariant()
        ? "P spans the top eigenspace of H(P)"
        : "no eigenvalue of the quadratic part, deflated on P, exceeds the least of the multiplier";
  }
}
