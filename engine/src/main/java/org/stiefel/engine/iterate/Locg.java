package org.stiefel.engine.iterate;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.analysis.Plan;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;

/**
 * The locally optimal conjugate gradient method: each step solves the same problem, roughly and by
 * SCF, in a subspace of at most 3k dimensions. The reduced problem inherits the guarantee.
 */
public final class Locg {
  private static final int REFRESH_EVERY = 50;
  private static final int LEAST_INNER_LIMIT = 12;
  private static final int MOST_INNER_LIMIT = 150;

  /** The inner iteration stops when it has cut the reduced residual by this factor. */
  private static final double INNER_REDUCTION = 0.1;

  private final Point result;
  private final Plan plan;
  private final Function<Point, BlockMap> preconditioner;
  private @Nullable Reduced reduced;

  private record Reduced(Point point, Scf iteration) {}

  /** An iteration that moves {@code point}. */
  public Locg(Point point, Plan plan, Function<Point, BlockMap> preconditioner) {
    this.result = point;
    this.plan = plan;
    this.preconditioner = preconditioner;
  }

  /** Climbs until the monitor is satisfied or no step gains. */
  public void climb(Monitor monitor) {
    Maximand maximand = result.maximand;
    Subspace subspace = new Subspace(maximand.space, maximand.k, result.isSteep());
    subspace.head.set(result.block());
    subspace.restart();
    try {
      climb(subspace, monitor);
    } finally {
      result.block().set(subspace.head);
      result.evaluate();
    }
  }

  private void climb(Subspace subspace, Monitor monitor) {
    Maximand maximand = result.maximand;
    Point at = Point.accepted(maximand, subspace.head).evaluate();
    // The dearer the products, the more inner steps are worth while; near a saddle they are needed.
    double affordable =
        maximand.space.isDense() ? maximand.space.cost() / (500.0 * maximand.k * maximand.k) : 0;
    int innerLimit = (int) Math.max(LEAST_INNER_LIMIT, Math.min(MOST_INNER_LIMIT, affordable));
    int sinceRefresh = 0;
    while (!monitor.isFinished()) {
      Reduced small = reducedTo(subspace.extend(at.normal(), preconditioner.apply(at)));
      Inner inner = new Inner(small.point.defect(), innerLimit, monitor);
      small.iteration.climb(inner);
      if (inner.steps == 0 && sinceRefresh == 0) {
        break;
      }
      subspace.contract(small.point.x());
      if (inner.steps == 0 || ++sinceRefresh == REFRESH_EVERY || subspace.hasLostDigits()) {
        subspace.refresh();
        sinceRefresh = 0;
      }
      at.evaluate(sinceRefresh == 0 ? null : small.point);
      if (inner.steps > 0) {
        monitor.step(at);
      }
    }
  }

  /** The reduced problem, at the current point Z = [I; 0]. */
  private Reduced reducedTo(Space space) {
    Reduced small = reduced;
    if (small == null || !small.point.maximand.space.equals(space)) {
      Point point = Point.accepted(result.maximand.in(space));
      Scf iteration = new Scf(point, plan, ignored -> BlockMap.IDENTITY, () -> false);
      if (small != null) {
        iteration.continueFrom(small.iteration);
      }
      small = new Reduced(point, iteration);
      reduced = small;
    }
    small.point.x().clear().addDiagonal(1);
    small.point.block().multiply();
    small.point.evaluate();
    return small;
  }

  private static final class Inner implements Monitor {
    private final double target;
    private final int limit;
    private final Monitor outer;
    private int steps;
    private boolean finished;

    Inner(double defect, int limit, Monitor outer) {
      this.limit = limit;
      this.target = INNER_REDUCTION * defect;
      this.outer = outer;
    }

    @Override
    public boolean isFinished() {
      return finished;
    }

    @Override
    public void step(Point point) {
      finished = ++steps == limit || point.defect() <= target;
    }

    @Override
    public void withdrawGuarantee(String reason) {
      outer.withdrawGuarantee(reason);
    }
  }
}
