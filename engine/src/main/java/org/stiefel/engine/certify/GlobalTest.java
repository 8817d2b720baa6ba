package org.stiefel.engine.certify;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.analysis.Ratio;
import org.stiefel.engine.formula.Input;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Lanczos;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.model.Model;
import org.stiefel.engine.model.NepvOperator;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.internal.kernel.Cholesky;
import org.stiefel.internal.kernel.Dense;
import org.stiefel.internal.kernel.Eigen;
import org.stiefel.internal.kernel.Products;

/**
 * A proof of global optimality, for objectives that their linearization in the atoms bounds.
 *
 * <p>That linearization is q(X) = ½·tr(XᵀHX) + tr(Xᵀ𝒟). Let μ be the least eigenvalue of Λ, and H′
 * = H − P(Λ − μI)Pᵀ. Lagrangian duality for XᵀX = I and XXᵀ ⪯ I gives, at a KKT point,
 *
 * <pre>q(X) − q(P) ≤ ½·(λmax(H′) − μ)·‖X − P‖².</pre>
 *
 * So λmax(H′) ≤ μ suffices. It is sharper than λmax(H) ≤ μ, and with 𝒟 = 0 it says that P spans a
 * top eigenspace of H, which is also necessary. λmax(H′) is found independently of the solver.
 */
final class GlobalTest {
  /** Up to this order, a Cholesky factorization is cheap beside the rest of a dense solve. */
  private static final int CHEAP_TO_FACTOR = 1200;

  private static final int LARGEST_FACTORED = 6000;
  private static final int LANCZOS_STEPS = 3000;

  private final Point point;
  private final Model model;
  private final Analysis analysis;
  private final boolean invariant;
  private final NepvOperator h;

  /** The result: whether P is a global maximizer, and how far above f(P) the maximum may be. */
  record Outcome(boolean proved, double gap, String method) {}

  GlobalTest(Point point, Analysis analysis) {
    this.point = point;
    this.analysis = analysis;
    model = point.model;
    invariant = analysis.isRotationInvariant();
    h =
        new NepvOperator(point)
            .of(point, model.leaves.stream().filter(leaf -> leaf.isQuadratic(model.k)).toList());
  }

  boolean isCheap() {
    return model.space.isDense() && model.space.n <= CHEAP_TO_FACTOR;
  }

  /** Runs the test; a gap up to {@code tolerance} times the problem's scale counts as none. */
  Outcome run(double tolerance, BooleanSupplier interrupted) {
    if (!isTrulyQuadratic()) {
      return new Outcome(false, Double.POSITIVE_INFINITY, "");
    }
    int k = model.k;
    double amplification = amplification();
    double allowed = tolerance * (Math.abs(point.value()) + point.scale()) + point.noise();
    Dense multiplier = point.multiplier().copy().symmetrize();
    double mu = Eigen.valuesOf(multiplier)[k - 1];
    // With 𝒟 = 0 only the complement of P matters, so P's own eigenvalues are pushed well below μ.
    double depth = invariant ? 2 * (point.scale() + multiplier.norm()) : 0;
    h.addOnPoint(multiplier.addDiagonal(depth - mu).scale(-1));
    double excess;
    String method;
    int n = model.space.n;
    if (model.space.isDense() && n <= Symmetric.SMALL) {
      excess = Eigen.valuesOf(h.toDense())[0] - mu;
      method = "an eigendecomposition";
    } else if (model.space.isDense() && n <= LARGEST_FACTORED) {
      excess = byFactorization(mu, allowed / amplification);
      method = "a Cholesky factorization";
    } else {
      excess = byLanczos(mu, allowed / amplification, interrupted);
      method = "a Lanczos eigensolve";
    }
    double defect = point.defect();
    double gap =
        invariant
            ? gapOfEigenspace(excess, defect)
            : 2 * k * Math.max(0, excess) + 2 * Math.sqrt(k) * defect;
    // Otherwise the residual's own share of the gap is what "converged" already allows for.
    double decisive = invariant ? gap : 2 * k * (excess - defect);
    return new Outcome(
        amplification * Math.max(0, decisive) <= allowed,
        amplification * gap + point.noise(),
        method);
  }

  /** The most that q can gain: over s = ‖sin Θ‖ ≤ √k, the maximum of defect·s + excess·s²/2. */
  private double gapOfEigenspace(double excess, double defect) {
    double sine = excess < 0 ? Math.min(Math.sqrt(model.k), defect / -excess) : Math.sqrt(model.k);
    return defect * sine + 0.5 * excess * sine * sine;
  }

  /** The least excess, of two candidates, for which (μ + excess)·I − H′ is definite. */
  private double byFactorization(double mu, double allowed) {
    Dense entries = h.toDense();
    double defect = point.defect();
    double[] candidates = {invariant ? -defect * defect / allowed : 0, allowed / (4 * model.k)};
    for (double excess : candidates) {
      if (Cholesky.overwrite(entries.copy().scale(-1).addDiagonal(mu + excess)).isPresent()) {
        return excess;
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  private double byLanczos(double mu, double allowed, BooleanSupplier interrupted) {
    Symmetric metric = model.space.metric;
    BlockMap inverse = metric == null ? BlockMap.IDENTITY : metric.inverse().solver(1e-12);
    Lanczos lanczos =
        new Lanczos(h, inverse, Dense.random(model.space.n, 1, new SplittableRandom(5)));
    Predicate<Lanczos.Ritz> settled =
        ritz ->
            lanczos.steps() >= 20
                && ritz.highError()
                    <= Math.max(1e-3 * Math.abs(mu - ritz.high()), allowed / (8 * model.k));
    boolean ended = lanczos.run(LANCZOS_STEPS, settled.or(ritz -> interrupted.getAsBoolean()));
    Lanczos.Ritz ritz = lanczos.ritz();
    return ended && !interrupted.getAsBoolean()
        ? ritz.high() + ritz.highError() - mu
        : Double.POSITIVE_INFINITY;
  }

  /** For a ratio a/b, f(X) − f(P) = (q(X) − q(P)) · b(P)/b(X); this bounds the last factor. */
  private double amplification() {
    Ratio ratio = analysis.ratio().filter(found -> found.theta() == 1).orElse(null);
    if (ratio == null) {
      return 1;
    }
    if (!(ratio.denominator() instanceof Leaf leaf)
        || leaf.inputs.size() != 1
        || !(model.space.inputs.get(leaf.inputs.values().iterator().next())
            instanceof Input.Square square)) {
      return Double.POSITIVE_INFINITY;
    }
    int input = leaf.inputs.values().iterator().next();
    double here = Math.abs(point.core(input).trace());
    Symmetric b = square.matrix();
    double least;
    if (model.space.isDense() && b.order() <= Symmetric.SMALL) {
      least =
          Arrays.stream(Eigen.valuesOf(b.entries())).map(Math::abs).sorted().limit(model.k).sum();
    } else if (model.space.metric == null && b.inertia().floor() > 0) {
      least = model.k * b.inertia().floor();
    } else {
      Space.Range range = model.space.range(input);
      least = model.k * Math.max(0, Math.max(range.low(), -range.high()));
    }
    return Math.max(1, here / least);
  }

  /** A proof must not rest on declarations alone: this tests q against the atoms, far from P. */
  private boolean isTrulyQuadratic() {
    Point other =
        new Point(model).moveTo(Dense.random(model.space.n, model.k, new SplittableRandom(6)));
    double actual = 0;
    double size = point.scale();
    for (Leaf leaf : model.leaves) {
      double gain = point.evaluation().linearGain(leaf, other.evaluation());
      actual += gain;
      size += Math.abs(gain);
    }
    Dense step = other.x().copy().add(-1, point.x());
    Dense gradient =
        Products.multiply(1, point.block().mx, point.multiplier(), 1, point.normal().copy());
    return Math.abs(gradient.dot(step) + 0.5 * step.dot(h.times(step)) - actual)
        <= 1e-9 * size + 100 * point.noise();
  }
}
