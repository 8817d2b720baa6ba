package org.stiefel.engine.certify;

import java.util.Arrays;
import java.util.Optional;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.analysis.Ratio;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.NepvOperator;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Factor;

/**
 * Ways out of the stiff rows of a ratio whose denominator tr(PᵀBP) is steep. A point that is best
 * among those rows seems stationary: the soft rows count only once the stiff ones have shrunk by
 * many decades, and no short step shows that.
 */
public final class StiffRows {
  /** A step of length t in the norm of B gains about t², so these see errors down to 10⁻⁸. */
  private static final double[] LENGTHS = {1, 1e-1, 1e-2, 1e-3, 1e-4};

  private final Point point;
  private final Maximand maximand;
  private final Symmetric denominator;

  /** tr(PᵀBP). */
  private final double trace;

  private StiffRows(Point point, Symmetric denominator, int input) {
    this.point = point;
    this.denominator = denominator;
    maximand = point.maximand;
    trace = point.core(input).trace();
  }

  /** Empty unless the objective is such a ratio, under PᵀP = I. */
  public static Optional<StiffRows> at(Point point, Analysis analysis) {
    Space space = point.maximand.space;
    return analysis
        .ratio()
        .filter(ratio -> space.metric == null)
        .map(Ratio::denominator)
        .flatMap(
            term ->
                space
                    .operatorOf(term)
                    .filter(b -> b.sizes().isSteep())
                    .map(b -> new StiffRows(point, b, ((Leaf) term).firstInput())));
  }

  /** Moves to a point that is better by about this share of the objective, if it finds one. */
  public boolean leave(double share, boolean isEigenproblem) {
    double gain = share * maximand.span(point.value());
    boolean decomposable = isEigenproblem && maximand.space.hasDensePencil();
    return decomposable ? overshoot(gain) : followGradient(gain);
  }

  /**
   * The SCF step of a trace ratio ρ goes to the top eigenvectors of A − ρB, where the stiff rows
   * outweigh all others. A slightly larger ρ turns their eigenvalue negative. The top eigenvectors
   * then beat that larger ρ, if any point does.
   */
  private boolean overshoot(double gain) {
    Dense h = new NepvOperator(point).of(point, maximand.leaves).toDense();
    h.add(-2 * gain / trace, denominator.entries());
    return accept(maximand.space.decompose(h, maximand.k).vectors.columns(0, maximand.k), gain);
  }

  /** Steps along B⁻¹G, in which every row has its own units. */
  private boolean followGradient(double gain) {
    Factor factor = denominator.inertia().factor();
    if (factor == null) {
      return false;
    }
    Dense gradient = point.adjoint().apply(point.block(), 0, maximand.zeros());
    Dense direction = factor.solve(gradient.copy());
    double unit = Math.sqrt(Math.abs(trace / gradient.dot(direction)));
    return Double.isFinite(unit)
        && Arrays.stream(LENGTHS)
            .anyMatch(t -> accept(point.x().copy().add(t * unit, direction), gain));
  }

  private boolean accept(Dense candidate, double gain) {
    boolean better =
        new Point(maximand).moveTo(candidate).value() > point.value() + gain / 2 + point.noise();
    if (better) {
      point.moveTo(candidate);
    }
    return better;
  }
}
