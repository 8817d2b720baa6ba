package org.stiefel.engine.run;

import java.util.Set;
import java.util.function.Supplier;
import org.stiefel.Status;
import org.stiefel.engine.analysis.Signs;
import org.stiefel.engine.ascent.Monitor;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.model.Kkt;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.engine.refine.Refinement;
import org.stiefel.internal.Misfit;
import org.stiefel.kernel.Interruption;
import org.stiefel.spi.Sign;

/**
 * The objective as the user stated it, where the solvers work on an expansion of it. It values each
 * run, and finishes those for which the expansion's rounding is too coarse.
 */
final class Original {
  /** An expansion whose rounding is below this share of its value needs no second opinion. */
  private static final double FAITHFUL = 1e-12;

  private final Formula formula;
  private final Space space;
  private final boolean boundedByZero;

  /** Whether it has a residual FP − B of one unknown, on which a close fit can be finished. */
  private final boolean refinable;

  /** The evaluations of this form. */
  long evaluations() {
    return formula.evaluations().sum();
  }

  /** How a run ended, with its point and its KKT condition in the original form. */
  record Outcome(Status status, Point point, Supplier<Kkt> condition) {}

  Original(Formula formula, Coordinates coordinates) {
    this.formula = formula;
    space = coordinates.spaceOf(formula);
    refinable = formula.root().leaves().stream().anyMatch(leaf -> leaf.atom instanceof Misfit);
    Sign sign = new Signs(formula, Set.of(), Set.of()).of(formula.root());
    boundedByZero = formula.minimizes() ? sign.isNonnegative() : sign.isNonpositive();
  }

  /** Values the session's point, and moves it on if the fit is close. */
  Outcome finish(Session session, Status status) {
    Point expanded = session.point;
    RunLog run = session.run;
    if (expanded.noise() <= FAITHFUL * Math.abs(expanded.value())) {
      return new Outcome(status, expanded, () -> Kkt.at(expanded));
    }
    Point point = Point.accepted(expanded.maximand.of(formula, space)).adopt(expanded);
    double ceiling = boundedByZero ? 0 : Double.POSITIVE_INFINITY;
    Refinement refinement =
        new Refinement(point, session.site.preconditioner.ofColumn(0), session.setting(), ceiling);
    // The run climbed, so a value in its history that beats this one is the expansion's rounding.
    double reached = point.objective();
    run.correctAll(
        value -> formula.minimizes() ? Math.max(value, reached) : Math.min(value, reached));
    Status result = status;
    if (refinable
        && !session.hasKinks()
        && (status == Status.CONVERGED || status == Status.STALLED)
        && expanded.noise() > session.setting().options().tolerance() * Math.abs(point.value())) {
      run.enter("newton", expanded);
      boolean accurate = climb(refinement, run, expanded.gradientSize());
      result = accurate ? Status.CONVERGED : run.limit().orElse(Status.STALLED);
      run.leave();
      expanded.adopt(point);
    }
    run.correct(point.objective(), expanded.residual());
    return new Outcome(result, point, refinement::condition);
  }

  private static boolean climb(Refinement refinement, RunLog run, double scale) {
    Monitor monitor =
        new Monitor() {
          @Override
          public boolean isFinished() {
            return run.limit().isPresent();
          }

          @Override
          public int steps() {
            return run.steps();
          }

          @Override
          public void withdrawGuarantee(String reason) {
            run.withdrawGuarantee(reason);
          }

          @Override
          public boolean isInterrupted() {
            return run.isInterrupted();
          }

          @Override
          public void step(Point at) {
            run.record(at.objective(), at.defect() / scale);
          }
        };
    try {
      return refinement.climb(monitor);
    } catch (Interruption.Stopped stopped) {
      return false;
    }
  }
}
