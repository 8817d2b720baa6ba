package org.stiefel.engine.certify;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.stiefel.engine.linear.Factoring;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.manifold.Manifold;
import org.stiefel.engine.manifold.Unknown;
import org.stiefel.engine.model.Kkt;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.NepvOperator;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Cholesky;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Products;

/**
 * A proof of global optimality for ½·tr(PᵀHP) over several unknowns, as in MAXBET.
 *
 * <p>Let μᵢ be the least eigenvalue of Λᵢ, and D block diagonal with the blocks (μᵢ + ε)Mᵢ +
 * MᵢPᵢ(Λᵢ − μᵢI)PᵢᵀMᵢ. Every feasible X has tr(XᵀDX) ≤ Σ tr Λᵢ + mkε, for m unknowns of k columns,
 * and Σ tr Λᵢ = tr(PᵀHP). So if D − H is definite, no X gains more than mkε/2.
 */
final class ProductBound {
  /** The first ε is this share of the largest that is allowed, for a sharper bound. */
  private static final double SHARP = 0.01;

  private ProductBound() {}

  /** Runs the test; empty if its dense factorization would take more multiply-adds than these. */
  static Optional<GlobalTest.Outcome> test(
      Point point, Kkt kkt, double tolerance, double mostWork, Factoring factoring) {
    Maximand maximand = point.maximand;
    int n = maximand.space.n;
    boolean stored =
        Stream.concat(maximand.space.operators().stream(), maximand.space.metrics().stream())
            .allMatch(matrix -> matrix.isDense() || matrix.operator().isStored());
    if (!stored
        || n > GlobalTest.LARGEST_FACTORED
        || Math.pow(n, 3) / 6 > mostWork
        || !factoring.fits(2 * maximand.space.bytesOfSquare())) {
      return Optional.empty();
    }
    Dense h = new NepvOperator(point).of(point, maximand.leaves).toDense();
    double allowed = GlobalTest.allowedGap(maximand, kkt, tolerance) - kkt.noise();
    String method = "a Cholesky factorization shows";
    for (double gap : new double[] {SHARP * allowed, allowed}) {
      if (Cholesky.overwrite(slack(point, h, 2 * gap / kkt.multiplier().rows)).isPresent()) {
        return Optional.of(
            new GlobalTest.Outcome(GlobalTest.Verdict.GLOBAL, gap + kkt.noise(), method, false));
      }
    }
    // The ε that makes D − H semidefinite still gives a bound.
    boolean wanted =
        maximand.space.metrics().isEmpty()
            && (n <= Symmetric.SMALL || mostWork == Double.POSITIVE_INFINITY);
    double gap = Double.POSITIVE_INFINITY;
    if (wanted) {
      double[] values = Eigen.valuesOf(slack(point, h, 0));
      double epsilon = n * Math.ulp(values[0]) - values[n - 1];
      gap = Math.max(allowed, kkt.multiplier().rows * epsilon / 2) + kkt.noise();
    }
    return Optional.of(new GlobalTest.Outcome(GlobalTest.Verdict.UNDECIDED, gap, method, false));
  }

  /** D − H. */
  private static Dense slack(Point point, Dense h, double epsilon) {
    Dense slack = h.copy().scale(-1);
    List<Dense> multipliers = Manifold.squares(point.symmetricMultiplier());
    for (int i = 0; i < multipliers.size(); i++) {
      Unknown unknown = point.maximand.space.unknowns.get(i);
      Dense multiplier = multipliers.get(i);
      double least = Eigen.ofGraded(multiplier).values[multiplier.rows - 1];
      Dense block = slack.window(unknown.top(), unknown.top(), unknown.rows(), unknown.rows());
      Symmetric metric = unknown.metric();
      if (metric == null) {
        block.addDiagonal(least + epsilon);
      } else {
        block.add(least + epsilon, metric.entries());
      }
      Dense mp = unknown.rowsOf(point.block().mx);
      Products.multiply(1, mp.times(multiplier.addDiagonal(-least)), mp.transpose(), 1, block);
    }
    return slack;
  }
}
