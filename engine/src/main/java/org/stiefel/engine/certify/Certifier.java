package org.stiefel.engine.certify;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import org.stiefel.Optimality;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.model.Model;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.precondition.Preconditioning;
import org.stiefel.engine.precondition.TangentPreconditioner;

/** Decides which tests a converged point gets, and runs them. */
public final class Certifier {
  /** Dense multiply-adds that count as cheap whatever the solve cost. */
  private static final double CHEAP = 1.5e8;

  /** About how many Hessian products the local test takes. */
  private static final int TYPICAL_STEPS = 50;

  private final Analysis analysis;
  private final Preconditioning preconditioning;
  private final double tolerance;
  private final BooleanSupplier interrupted;

  public Certifier(
      Analysis analysis,
      Preconditioning preconditioning,
      double tolerance,
      BooleanSupplier interrupted) {
    this.analysis = analysis;
    this.preconditioning = preconditioning;
    this.tolerance = Math.max(tolerance, 1e-11);
    this.interrupted = interrupted;
  }

  /**
   * Tests a stationary point. If it is a saddle, it is moved to a better one and nothing returned.
   *
   * @param insist whether to test even where that is dear
   * @param trusted false if a declaration has proved false, which rules out a global proof
   * @param steps how many steps the run took, which sets the measure of "cheap"
   */
  public Optional<Certificate> examine(Point point, boolean insist, boolean trusted, int steps) {
    Model model = point.model;
    OptionalDouble bound = OptionalDouble.empty();
    String attempt = "";
    boolean suspect = false;
    if (trusted && analysis.isBoundedByLinearization()) {
      GlobalTest global = new GlobalTest(point, analysis);
      if (insist || global.isCheap()) {
        GlobalTest.Outcome outcome = global.run(tolerance, interrupted);
        if (Double.isFinite(outcome.gap())) {
          bound = OptionalDouble.of((point.value() + outcome.gap()) / model.scale);
        }
        if (outcome.proved()) {
          String why =
              analysis.isRotationInvariant()
                  ? "P spans the top eigenspace of H(P)"
                  : "no eigenvalue of the quadratic part, deflated on P, exceeds the least of the"
                      + " multiplier";
          return Optional.of(
              new Certificate(
                  Optimality.GLOBAL,
                  why + ", as " + outcome.method() + " shows; so no feasible point is better",
                  bound));
        }
        attempt = "; the sufficient test for a global optimum does not pass";
        suspect = analysis.isRotationInvariant();
      }
    }
    if (!insist
        && !suspect
        && TYPICAL_STEPS * model.cost() > CHEAP
        && steps < 4 * LocalTest.MAX_STEPS) {
      String reason =
          "the KKT condition holds; further tests were too costly (--certify always makes them)";
      return Optional.of(new Certificate(Optimality.STATIONARY, reason + attempt, bound));
    }
    return switch (new LocalTest(point).run(tangent(point), interrupted)) {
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

  private TangentPreconditioner tangent(Point point) {
    return new TangentPreconditioner.Uniform(
        preconditioning.uniform(point), point, analysis.isRotationInvariant(), point.x().copy());
  }
}
