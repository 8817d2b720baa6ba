package org.stiefel.engine.ascent;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stiefel.Approach;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.analysis.Plan;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.model.Held;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.engine.precondition.Preconditioner;
import org.stiefel.engine.precondition.ProductPreconditioner;
import org.stiefel.solver.Structure;

/**
 * A point that is being improved, with what is known of its problem and how that is preconditioned.
 */
public final class Site implements Structure {
  public final Point point;
  public final Analysis analysis;
  public final Preconditioner preconditioner;

  final Setting setting;
  private final Role role;

  /** The safeguard of the latest SCF iteration on a reduced problem, which the next takes over. */
  private @Nullable Safeguard safeguard;

  private List<Held> unknowns = List.of();
  private BlockMap stepPreconditioner = BlockMap.IDENTITY;
  private long preconditionedAt = -1;
  private boolean lent;

  /** How a site's problem relates to the run's. */
  enum Role {
    /** The problem itself. */
    WHOLE,
    /** The problem in its eigenbasis. */
    ROTATED,
    /** One of several unknowns, or a mirror image. It is too brief for searches of its own. */
    BRIEF,
    /** The problem in a subspace, whose matrices are overwritten from step to step. */
    REDUCED
  }

  /** The site of a run's point. */
  public Site(Point point, Analysis analysis, Preconditioner preconditioner, Setting setting) {
    this(point, analysis, preconditioner, setting, Role.WHOLE);
  }

  Site(Point point, Analysis analysis, Preconditioner preconditioner, Setting setting, Role role) {
    this.point = point;
    this.analysis = analysis;
    this.preconditioner = preconditioner;
    this.setting = setting;
    this.role = role;
  }

  /** Another point of the same objective, perhaps in other coordinates. */
  Site at(Point other, Preconditioner its, Role as) {
    return new Site(other, analysis, its, setting, as);
  }

  /** The views of each unknown with the others held; only for several. */
  List<Held> held() {
    if (unknowns.isEmpty()) {
      unknowns = Held.each(point.maximand);
    }
    return unknowns;
  }

  /** The preconditioner of one unknown. */
  Preconditioner preconditionerOf(int unknown) {
    return preconditioner instanceof ProductPreconditioner product
        ? product.of(unknown)
        : preconditioner;
  }

  /** It is chosen once for each point, since choosing counts as a step. */
  BlockMap stepPreconditioner() {
    if (preconditionedAt != point.version()) {
      stepPreconditioner = preconditioner.forStep(point);
      preconditionedAt = point.version();
    }
    return stepPreconditioner;
  }

  /** The safeguard of an SCF iteration that begins now. */
  Safeguard safeguard(Approach approach, Monitor monitor) {
    Plan plan = analysis.plan(approach);
    if (role != Role.REDUCED) {
      return new Safeguard(this, plan, monitor);
    }
    Safeguard last = safeguard;

    Safeguard next =
        last != null && last.approach() == approach
            ? last.resume(this, monitor)
            : new Safeguard(this, plan, monitor);
    safeguard = next;
    return next;
  }

  /** Takes over what the iteration on another reduced problem has learned. */
  void continueFrom(Site other) {
    safeguard = other.safeguard;
  }

  /** Says whether the point lives in a search space, which alone may move it then. */
  void setLent(boolean lent) {
    this.lent = lent;
  }

  void requireFree() {
    if (lent) {
      throw new IllegalStateException(
          "the point cannot be moved while a subspace is open; close that first");
    }
  }

  /** Moves to {@code next}, as one step, if that gains. */
  boolean moveTo(Point next, Monitor monitor) {
    requireFree();
    boolean gains = !monitor.isOver() && next.gainOver(point) > 0;
    if (gains) {
      point.swap(next);
      monitor.step(point);
    }
    return gains;
  }

  @Override
  public int rows() {
    return point.maximand.space.n;
  }

  @Override
  public int columns() {
    return point.maximand.k;
  }

  @Override
  public int unknowns() {
    return point.maximand.space.unknowns.size();
  }

  @Override
  public Approach preferredApproach() {
    return analysis.preferredPlan().approach();
  }

  @Override
  public boolean isRotationInvariant() {
    return point.maximand.isInvariant();
  }

  @Override
  public boolean hasDearEvaluations() {
    return point.maximand.hasDearEvaluations();
  }

  @Override
  public boolean hasMirrorImages() {
    Space space = point.maximand.space;
    return role == Role.WHOLE
        && space.metric == null
        && columns() < space.n
        && !space.operators().isEmpty()
        && !analysis.alignableGroups().isEmpty();
  }

  @Override
  public double eigenbasisPrice() {
    boolean pointless =
        role == Role.REDUCED
            || preconditioner.isSupplied()
            || (role == Role.ROTATED && !Eigenbasis.changes(point.maximand.space));
    return pointless ? Double.POSITIVE_INFINITY : Eigenbasis.price(this);
  }

  @Override
  public boolean mayYetFactor() {
    return preconditioner.mayYetFactor();
  }
}
