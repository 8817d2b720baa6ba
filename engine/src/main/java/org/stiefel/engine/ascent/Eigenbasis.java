package org.stiefel.engine.ascent;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.stiefel.engine.linear.Basis;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.manifold.Unknown;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.engine.precondition.Preconditioner;
import org.stiefel.engine.precondition.ProductPreconditioner;
import org.stiefel.engine.precondition.QuadraticPart;
import org.stiefel.engine.precondition.Sylvester;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;

/**
 * The coordinates in which the quadratic part of each unknown's problem is diagonal. For one
 * operator, every product is then O(nk).
 */
final class Eigenbasis {
  /** The steps that Newton's method takes there, as a rule. */
  private static final int NEWTON_STEPS = 10;

  private Eigenbasis() {}

  private static boolean isAffordable(Site site, Unknown unknown) {
    List<Symmetric> operators = site.point.maximand.space.operatorsOf(unknown);
    return unknown.metric() == null
        && unknown.rows() <= site.setting.tuning().newton().largestEigenbasis()
        && !operators.isEmpty()
        && operators.stream().allMatch(Symmetric::isDense);
  }

  /** Its cost in dense multiply-adds, with its preconditioners; infinite if no unknown has one. */
  static double price(Site site) {
    Maximand maximand = site.point.maximand;
    double cost = 0;
    for (Unknown unknown : maximand.space.unknowns) {
      if (isAffordable(site, unknown)) {
        int n = unknown.rows();
        int operators = maximand.space.operatorsOf(unknown).size();
        double congruences = operators == 1 ? 0 : 2.0 * operators * n * n * n;
        cost += Eigen.cost(n) + congruences + NEWTON_STEPS * Sylvester.price(n, maximand);
      }
    }
    return cost > 0 ? cost : Double.POSITIVE_INFINITY;
  }

  /** Whether it depends on the point, as it does where several operators have changing weights. */
  static boolean changes(Space space) {
    return space.unknowns.stream().anyMatch(unknown -> space.operatorsOf(unknown).size() > 1);
  }

  /** Lets {@code climb} move the site's point in these coordinates. */
  static void visit(Site site, Consumer<Site> climb) {
    Point point = site.point;
    Space space = point.maximand.space;
    boolean several = space.hasSeveralUnknowns();
    List<Basis> bases = new ArrayList<>();
    List<Preconditioner> preconditioners = new ArrayList<>();
    for (int i = 0; i < site.unknowns(); i++) {
      Unknown unknown = space.unknowns.get(i);
      Point own = several ? site.held().get(i).at(point) : point;
      boolean affordable = isAffordable(site, unknown);
      bases.add(affordable ? eigenvectors(own, several) : new Basis.Identity(unknown.rows()));
      boolean diagonal =
          affordable || (unknown.metric() == null && space.operatorsOf(unknown).isEmpty());
      preconditioners.add(
          diagonal ? Sylvester.damped(own.maximand, own.isSteep()) : site.preconditionerOf(i));
    }
    Basis basis = Basis.Blocks.of(bases);
    Point image =
        Point.accepted(point.maximand.in(space.in(basis))).moveTo(basis.transposeTimes(point.x()));
    Preconditioner preconditioner =
        several
            ? new ProductPreconditioner(image.maximand, preconditioners)
            : preconditioners.get(0);
    try {
      climb.accept(site.at(image, preconditioner, Site.Role.ROTATED));
    } finally {
      point.moveTo(basis.times(image.x()));
    }
  }

  /**
   * The basis of one unknown.
   *
   * @param coupled whether a dense product remains in any case. A lone operator is then transformed
   *     in full, which is more accurate than its small eigenvalues are.
   */
  private static Basis eigenvectors(Point own, boolean coupled) {
    Space space = own.maximand.space;
    if (space.operators().size() == 1) {
      Eigen eigen = space.operators().get(0).eigen(own.isSteep());
      return new Basis.Full(eigen.vectors, coupled ? null : new Operator.Diagonal(eigen.values));
    }
    Dense quadratic = new QuadraticPart(own).scaled(1, space.square());
    return new Basis.Full(
        (own.isSteep() ? Eigen.ofGraded(quadratic) : Eigen.of(quadratic)).vectors);
  }
}
