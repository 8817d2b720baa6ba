package org.stiefel.engine.run;

import java.util.function.DoublePredicate;
import org.stiefel.Options;
import org.stiefel.engine.accuracy.Judge;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.ascent.Climb;
import org.stiefel.engine.ascent.Monitor;
import org.stiefel.engine.ascent.OffTheRecord;
import org.stiefel.engine.ascent.Setting;
import org.stiefel.engine.ascent.Until;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.engine.notation.Lowered;
import org.stiefel.engine.solvers.Lbfgs;
import org.stiefel.engine.solvers.NepvLocg;
import org.stiefel.engine.solvers.Newton;
import org.stiefel.kernel.Dense;
import org.stiefel.solver.AscentStrategy;

/** Solves a small side problem over the inputs of a solve, such as raising a numerator. */
final class SideProblem {
  private static final int MAX_STEPS = 300;
  private static final double TOLERANCE = 1e-9;

  private final Setting setting;
  private final Budget budget;

  /** Whether the objective has kinks, on which subspace steps spend long for nothing. */
  private final boolean kinked;

  SideProblem(Setting setting, Budget budget, Lowered lowered) {
    kinked = lowered.kinks() != null;
    this.setting = setting.with(Options.defaults().withTolerance(TOLERANCE));
    this.budget = budget;
  }

  /** Improves {@code formula} from {@code start} until its value is enough, or nothing gains. */
  Point climb(Formula formula, Space space, Dense start, DoublePredicate enough) {
    Point first = new Point(new Maximand(formula, space)).moveTo(start);
    if (first.value() == Double.NEGATIVE_INFINITY || enough.test(first.objective())) {
      return first;
    }
    Point point = first.rescaled(first.maximand.normalized(first.gradientSize()));
    Judge judge = Judge.of(TOLERANCE, point);
    Monitor monitor =
        new Until(
            new OffTheRecord(MAX_STEPS, budget::isExhausted, reason -> {}),
            at ->
                enough.test(at.objective())
                    || judge.errors(at, Judge.Margin.STEP, false).worst() <= TOLERANCE);
    // What it finds decides whether a problem is refused, so no other solver may be bound here.
    AscentStrategy solver =
        kinked ? new Lbfgs() : space.hasSeveralUnknowns() ? new Newton() : new NepvLocg();
    solver.climb(
        new Climb(
            Sites.of(point, Analysis.withoutProofs(formula), setting, null, Point::residual),
            monitor));
    return point;
  }
}
