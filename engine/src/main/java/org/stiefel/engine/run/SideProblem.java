package org.stiefel.engine.run;

import java.util.List;
import java.util.Set;
import java.util.function.DoublePredicate;
import org.stiefel.Approach;
import org.stiefel.engine.accuracy.Judge;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.analysis.Plan;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.iterate.Locg;
import org.stiefel.engine.iterate.Monitor;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.engine.precondition.Preconditioning;
import org.stiefel.kernel.Dense;

/** A small side problem over the same inputs, such as raising a numerator. */
final class SideProblem implements Monitor {
  private static final int MAX_STEPS = 300;
  private static final double TOLERANCE = 1e-9;

  private final Budget budget;
  private final DoublePredicate enough;
  private final Judge judge;
  private int steps;
  private boolean finished;

  private SideProblem(Budget budget, DoublePredicate enough, Point start) {
    judge = new Judge(TOLERANCE, start);
    this.budget = budget;
    this.enough = enough;
  }

  /** Improves {@code formula} from {@code start} until its value is enough, or nothing gains. */
  static Point climb(
      Formula formula, Space space, Dense start, Budget budget, DoublePredicate enough) {
    Point first = new Point(new Maximand(formula, space)).moveTo(start);
    if (first.value() == Double.NEGATIVE_INFINITY || enough.test(first.objective())) {
      return first;
    }
    Point point = first.rescaled(first.maximand.normalized(first.scale()));
    Analysis analysis = new Analysis(formula, Set.of());
    Plan plan = Plan.without(Approach.NEPV, "a side problem is simply safeguarded", List.of());
    new Locg(
            point,
            plan,
            new Preconditioning(analysis, space, null, TOLERANCE, Point::residual)::forStep)
        .climb(new SideProblem(budget, enough, point));
    return point;
  }

  @Override
  public boolean isFinished() {
    return finished || budget.isExhausted();
  }

  @Override
  public void step(Point point) {
    finished =
        ++steps == MAX_STEPS
            || enough.test(point.objective())
            || judge.errors(point, Judge.Margin.STEP, false).worst() <= TOLERANCE;
  }
}
