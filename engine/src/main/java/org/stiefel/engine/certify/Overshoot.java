package org.stiefel.engine.certify;

import java.util.Optional;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.analysis.Ratio;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.linear.RowSizes;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.model.Model;
import org.stiefel.engine.model.NepvOperator;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.internal.kernel.Dense;

/**
 * A way out of the stiff rows of a trace ratio a/b. There the SCF step, to the top eigenvectors of
 * A − ρB, gains less than rounding however far the maximum is: the stiff rows' own best ratio is ρ,
 * and they outweigh all others. A slightly larger ρ turns their eigenvalue negative. The top
 * eigenvectors then beat that larger ρ, if any point does.
 */
final class Overshoot {
  private final Point point;
  private final Model model;
  private final Symmetric denominator;
  private final int input;

  private Overshoot(Point point, Symmetric denominator, int input) {
    this.point = point;
    this.denominator = denominator;
    this.input = input;
    model = point.model;
  }

  /** The step, for a plain ratio whose denominator has steep rows and whose entries are at hand. */
  static Optional<Overshoot> at(Point point, Analysis analysis) {
    Space space = point.model.space;
    if (!analysis.isEigenproblem() || space.metric != null || !space.hasDensePencil()) {
      return Optional.empty();
    }
    return analysis
        .ratio()
        .map(Ratio::denominator)
        .flatMap(
            term ->
                space
                    .operatorOf(term)
                    .filter(b -> RowSizes.areSteep(b.sizes().least(), b.sizes().largest()))
                    .map(
                        b ->
                            new Overshoot(
                                point, b, ((Leaf) term).inputs.values().iterator().next())));
  }

  /**
   * Moves to a point that is better by this share of the objective, and says whether there is one.
   */
  boolean improvesBy(double share) {
    double gain = share * model.span(point.value());
    Dense h = new NepvOperator(point).of(point, model.leaves).toDense();
    h.add(-2 * gain / point.core(input).trace(), denominator.entries());
    Dense top = model.space.decompose(h).vectors.columns(0, model.k);
    if (new Point(model).moveTo(top).value() < point.value() + gain / 2 + point.noise()) {
      return false;
    }
    point.moveTo(top);
    return true;
  }
}
