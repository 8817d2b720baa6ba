package org.stiefel.engine.ascent;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.model.Block;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Field;

/**
 * Finds the top eigenspace of an H: exactly if H is small or does not depend on P, and otherwise
 * roughly, starting from P.
 */
final class Eigenspace {
  /** The steps of LOBPCG that may be spent on one rough solution. */
  private static final int MOST_STEPS = 40;

  /** Where evaluations are dear, it goes on for this many times as many digits and steps. */
  private static final int THOROUGH = 5;

  private final Site site;
  private final BooleanSupplier interrupted;
  private final Latest latest = new Latest();
  private @Nullable BlockEigensolver iterative;
  private boolean first = true;

  Eigenspace(Site site, BooleanSupplier interrupted) {
    this.site = site;
    this.interrupted = interrupted;
  }

  /**
   * Writes the basis P̂, with its MP̂, to {@code hat}, and returns tr(P̂ᵀHP̂) − tr(PᵀHP).
   *
   * @param plain whether H is the objective's own H(P), without a shift
   */
  double find(Operator h, boolean plain, Block hat) {
    Point at = site.point;
    Space space = at.maximand.space;
    int k = at.maximand.k;
    if (space.metric == null && space.n <= Math.max(Symmetric.SMALL, 3 * k + site.guardCount())) {
      Dense entries = h.toDense();
      at.maximand.meter.charge(Eigen.cost(space.n));
      int count = Math.min(space.n, k + site.guardCount());
      Eigen eigen = space.decompose(entries, count);
      site.keepGuards(eigen.vectors.columns(k, count));
      hat.x.set(eigen.vectors.columns(0, k));
      return Arrays.stream(eigen.values, 0, k).sum() - at.x().dot(entries.times(at.x()));
    }
    // A second call finds only what the first has left, and is better served by a warm start.
    Optional<Dense> exact =
        plain && first && at.maximand.isInvariant() ? ClosedForm.of(site) : Optional.empty();
    first = false;
    if (exact.isPresent()) {
      at.maximand.manifold.polar(hat.x.set(exact.get()), hat.mx);
      return hat.x.dot(h.times(hat.x)) - at.x().dot(h.times(at.x()));
    }
    latest.operator = h;
    BlockEigensolver solver =
        iterative == null
            ? new BlockEigensolver(at.maximand, latest, k, site.guardCount(), interrupted)
            : iterative;
    iterative = solver;
    int effort = at.maximand.hasDearEvaluations() ? THOROUGH : 1;
    double reduction = Math.pow(site.setting.tuning().scf().eigenReduction(), effort);
    hat.mx.set(at.block().mx);
    return solver.improve(
        hat.x.set(at.x()), hat.mx, site.preconditioner.uniform(at), effort * MOST_STEPS, reduction);
  }

  /** The H of the latest call, so that one eigensolver and its storage serve all. */
  private static final class Latest implements Operator {
    Operator operator = new Operator.Diagonal(new double[0]);

    @Override
    public int order() {
      return operator.order();
    }

    @Override
    public Field field() {
      return operator.field();
    }

    @Override
    public double cost() {
      return operator.cost();
    }

    @Override
    public void apply(Dense x, Dense y) {
      operator.apply(x, y);
    }
  }
}
