package org.stiefel.engine.certify;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import org.stiefel.engine.accuracy.Judge;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.analysis.Ratio;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Factoring;
import org.stiefel.engine.linear.Lanczos;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.Pencil;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.model.Kkt;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.NepvOperator;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.engine.model.Stiffness;
import org.stiefel.engine.precondition.Lowering;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Elimination;
import org.stiefel.kernel.Factor;
import org.stiefel.kernel.Products;
import org.stiefel.solver.Tuning;

/**
 * A proof of global optimality, for objectives that their linearization in the atoms bounds.
 *
 * <p>That linearization is q(X) = ½·tr(XᵀHX) + tr(Xᵀ𝒟). Let μ be the least eigenvalue of Λ, R the
 * residual G − MPΛ, and H′ = H − MP(Λ − μI)PᵀM. Lagrangian duality for XᵀX = I and XXᵀ ⪯ I gives,
 * wherever K = (μ + ε)M − H′ is positive definite,
 *
 * <pre>q(X) − q(P) ≤ ½·tr(RᵀK⁻¹R) + 2kε.</pre>
 *
 * With 𝒟 = 0, a definite K for a tiny ε says that P spans a top eigenspace of H, which is also
 * necessary. A factorization of K proves it, whatever the scaling of the rows. Where none is
 * affordable, Lanczos steps from a random start give evidence.
 */
final class GlobalTest {

  /** A sparse matrix with more entries than this is not even ordered, unless the test is wanted. */
  private static final int CHEAP_TO_ORDER = 100_000;

  /** A dense factor of this order takes 300 MB and some seconds. */
  static final int LARGEST_FACTORED = 6000;

  private static final int LANCZOS_STEPS = 3000;

  /** A factorization needs a singular matrix to be shifted by this many times its rounding. */
  private static final double ROUNDINGS = 16;

  /** The share of the objective that a gap may be, unless the tolerance itself is looser. */
  private static final double WIDEST_GAP = 1e-6;

  /** The first ε is this many times below the largest, for a sharper bound. */
  private static final double SHARPER = 100;

  /** A long Lanczos recurrence needs M⁻¹ to be a fixed linear map, nearly to rounding. */
  private static final double INVERSE_ACCURACY = 1e-12;

  /** Fewer Lanczos steps may have missed the top eigenvalue altogether. */
  private static final int FEWEST_STEPS = 20;

  /** They end once it is known to this share of its distance from μ. */
  private static final double SETTLED = 1e-3;

  /** Quadratic atoms match their model to this share of their terms. */
  private static final double QUADRATIC = 1e-9;

  /** To that is added this many times the value's rounding. */
  private static final double NOISE = 100;

  private final Point point;
  private final Maximand maximand;
  private final Analysis analysis;
  private final Kkt kkt;
  private final Factoring factoring;
  private final double tolerance;
  private final boolean insist;
  private final NepvOperator h;

  /** What the test says of P. */
  enum Verdict {
    GLOBAL,
    /** K is not definite. Where that condition is necessary, P is not a maximizer. */
    FAILED,
    UNDECIDED
  }

  /**
   * The result, and how far above f(P) the maximum may be.
   *
   * @param doubted whether an eigenvalue outside P lies clearly above μ, however little that gains
   */
  record Outcome(Verdict verdict, double gap, String method, boolean doubted) {}

  GlobalTest(
      Point point,
      Kkt kkt,
      Analysis analysis,
      Factoring factoring,
      double tolerance,
      boolean insist) {
    this.factoring = factoring;
    this.insist = insist;
    this.point = point;
    this.kkt = kkt;
    this.analysis = analysis;
    this.tolerance = tolerance;
    maximand = point.maximand;
    h =
        new NepvOperator(point)
            .of(
                point,
                maximand.leaves.stream().filter(leaf -> leaf.isQuadratic(maximand.k)).toList());
  }

  /** The largest gap between a bound and the value that counts as none. */
  static double allowedGap(Maximand maximand, Kkt kkt, double tolerance) {
    double share = Math.max(tolerance, Math.min(Judge.accuracy(tolerance), WIDEST_GAP));
    return share * maximand.span(kkt.value()) + ROUNDINGS * kkt.noise();
  }

  /** Runs the test; empty if it is dear and not insisted on, or an atom is not what it declares. */
  Optional<Outcome> run(BooleanSupplier interrupted) {
    int n = maximand.space.n;
    Tuning.Work work = factoring.limits();
    boolean dense = maximand.space.hasDensePencil() && n <= LARGEST_FACTORED;
    boolean small = maximand.space.cost() <= (double) Operator.Sparse.SLOWDOWN * CHEAP_TO_ORDER;
    Csr sparse =
        maximand.space.hasSparsePencil() && (insist || small) ? h.toSparse().orElse(null) : null;
    Elimination elimination =
        sparse == null
            ? null
            : factoring
                .plan(
                    Pencil.pattern(sparse, maximand.space.metric),
                    insist ? work.neededFactor() : work.globalTest())
                .filter(plan -> factoring.fits(plan, 1))
                .orElse(null);
    boolean cheap = elimination != null || (dense && Math.pow(n, 3) / 6 <= work.globalTest());
    if (!(insist || cheap) || !isTrulyQuadratic()) {
      return Optional.empty();
    }
    Stiffness stiffness = new Stiffness(point, Eigen.ofGraded(kkt.multiplier()));
    Dense u =
        maximand.isInvariant()
            ? Lowering.ofSpan(point, stiffness)
            : Lowering.by(point, stiffness.multiplier, least(stiffness));
    BlockMap lowered =
        (x, y) -> {
          h.apply(x, y);
          Products.multiply(-1, u, u.transposeTimes(x), 1, y);
        };
    if (sparse != null && elimination != null) {
      Pencil pencil = Pencil.sparse(sparse, maximand.space.metric, u, elimination);
      return Optional.of(
          byFactorization(
              pencil, lowered, stiffness, "the inertia of a sparse factorization shows"));
    }
    if (dense) {
      Dense entries = h.toDense();
      Pencil pencil =
          Pencil.dense(
              out -> out.combine(0, -1, entries),
              maximand.space.metric,
              u,
              maximand.space.square());
      return Optional.of(
          byFactorization(pencil, lowered, stiffness, "a Cholesky factorization shows"));
    }
    return Optional.of(byLanczos(lowered, least(stiffness), interrupted));
  }

  /** The largest ‖X − P‖² on the manifold; where rotations change nothing, the largest ‖sin Θ‖². */
  private double squaredReach() {
    return (maximand.isInvariant() ? 1 : 4) * maximand.k;
  }

  private static double least(Stiffness stiffness) {
    return stiffness.multiplier.values[stiffness.ofColumns.length - 1];
  }

  /**
   * Tries ever larger ε up to the largest that is allowed, and last one that merely gives a bound.
   */
  private Outcome byFactorization(
      Pencil pencil, BlockMap lowered, Stiffness stiffness, String method) {
    int k = maximand.k;
    double mu = least(stiffness);
    double amplification = amplification();
    double allowed = allowedGap(maximand, kkt, tolerance);
    double largest = allowed / (squaredReach() * Math.min(amplification, 1 / Math.sqrt(tolerance)));
    // A value that is known better than H is must not lean on the last digits of H.
    double margin = kkt.noise() < point.noise() / ROUNDINGS ? -ROUNDINGS * Math.ulp(1.0) : 0;
    double small = largest / SHARPER;
    double tight = small;
    if (maximand.isInvariant()) {
      // The least eigenvalue is tested at its own scale, which the objective's may dwarf.
      double rounding = ROUNDINGS * Math.ulp(stiffness.ofColumns[k - 1]);
      tight = Math.min(tight, 2 * stiffness.residuals(point)[k - 1] + rounding);
    }
    DoubleUnaryOperator gapAt =
        excess ->
            pencil
                .definiteAt(mu + excess, margin)
                .map(factor -> amplification * gap(factor, stiffness, excess) + kkt.noise())
                .orElse(Double.NaN);
    double gap = gapAt.applyAsDouble(tight);
    boolean doubted = Double.isNaN(gap);
    if (!(gap <= allowed) && tight < small) {
      gap = gapAt.applyAsDouble(small);
    }
    if (!(gap <= allowed)) {
      gap = gapAt.applyAsDouble(largest);
    }
    if (!Double.isNaN(gap)) {
      return new Outcome(gap <= allowed ? Verdict.GLOBAL : Verdict.UNDECIDED, gap, method, doubted);
    }
    boolean wanted = insist || maximand.space.n <= Symmetric.SMALL;
    double excess = wanted ? maximand.space.estimate(lowered, inverseMetric()).high() - mu : 0;
    gap = excess > largest ? gapAt.applyAsDouble(excess) : Double.NaN;
    return new Outcome(
        Verdict.FAILED, Double.isNaN(gap) ? Double.POSITIVE_INFINITY : gap, method, true);
  }

  /** Where rotations change nothing, a column also has the curvature λⱼ − μ. */
  private double gap(Factor factor, Stiffness stiffness, double excess) {
    Dense residual = kkt.remainder().get().times(stiffness.multiplier.vectors);
    double[] gains = residual.transposeTimes(factor.solve(residual.copy())).diagonal();
    double sum = squaredReach() * excess;
    for (int j = 0; j < maximand.k; j++) {
      double curvature = stiffness.multiplier.values[j] - least(stiffness);
      double norm = maximand.manifold.dualNorm(residual.columns(j, j + 1));
      boolean bounded = maximand.isInvariant() && curvature > 0;
      sum +=
          Math.min(
              Math.abs(gains[j]), bounded ? norm * norm / curvature : Double.POSITIVE_INFINITY);
    }
    return sum / 2;
  }

  private BlockMap inverseMetric() {
    Symmetric metric = maximand.space.metric;
    return metric == null ? BlockMap.IDENTITY : metric.inverse().solver(INVERSE_ACCURACY);
  }

  private Outcome byLanczos(BlockMap lowered, double mu, BooleanSupplier interrupted) {
    double amplification = amplification();
    double allowed = allowedGap(maximand, kkt, tolerance);
    Lanczos lanczos =
        new Lanczos(
            lowered,
            inverseMetric(),
            maximand.space.field.random(maximand.space.n, 1, new SplittableRandom(5)));
    Predicate<Lanczos.Ritz> settled =
        ritz ->
            lanczos.steps() >= FEWEST_STEPS
                && ritz.highError()
                    <= Math.max(
                        SETTLED * Math.abs(mu - ritz.high()),
                        allowed / amplification / (8 * maximand.k));
    boolean ended = lanczos.run(LANCZOS_STEPS, settled.or(ritz -> interrupted.getAsBoolean()));
    Lanczos.Ritz ritz = lanczos.ritz();
    String method = "Lanczos steps suggest, which is evidence and not proof";
    if (!ended || interrupted.getAsBoolean()) {
      return new Outcome(Verdict.UNDECIDED, Double.POSITIVE_INFINITY, method, false);
    }
    double doubt = ritz.highError() + ROUNDINGS * Math.ulp(ritz.radius());
    double excess = ritz.high() + doubt - mu;
    // The most that defect·s + excess·s²/2 can be, over the distances s that the manifold allows.
    double defect = maximand.manifold.dualNorm(kkt.remainder().get());
    double reach = Math.sqrt(squaredReach());
    double distance = excess < 0 ? Math.min(reach, defect / -excess) : reach;
    double gap = amplification * distance * (defect + 0.5 * excess * distance) + kkt.noise();
    boolean doubted = ritz.high() - doubt > mu + defect;
    Verdict otherwise = doubted ? Verdict.FAILED : Verdict.UNDECIDED;
    return new Outcome(gap <= allowed ? Verdict.GLOBAL : otherwise, gap, method, doubted);
  }

  /** For a ratio a/b, f(X) − f(P) = (q(X) − q(P)) · b(P)/b(X); this bounds the last factor. */
  private double amplification() {
    Ratio ratio = analysis.ratio().filter(found -> found.theta() == 1).orElse(null);
    if (ratio == null) {
      return 1;
    }
    Symmetric b = maximand.space.operatorOf(ratio.denominator()).orElse(null);
    if (b == null) {
      return Double.POSITIVE_INFINITY;
    }
    int input = ((Leaf) ratio.denominator()).firstInput();
    double here = Math.abs(point.core(input).trace());
    double least;
    if (maximand.space.isDense() && b.order() <= Symmetric.SMALL) {
      least =
          Arrays.stream(maximand.space.decompose(b.entries(), 0).values)
              .map(Math::abs)
              .sorted()
              .limit(maximand.k)
              .sum();
    } else if (maximand.space.metric == null && b.inertia().floor() > 0) {
      least = maximand.k * b.inertia().floor();
    } else {
      Space.Range range = maximand.space.range(input);
      least = maximand.k * Math.max(0, Math.max(range.low(), -range.high()));
    }
    return Math.max(1, here / least);
  }

  /** A proof must not rest on declarations alone: this tests q against the atoms, far from P. */
  private boolean isTrulyQuadratic() {
    Point other = new Point(maximand).moveTo(maximand.random(new SplittableRandom(6)));
    double actual = 0;
    double size = point.gradientSize();
    for (Leaf leaf : maximand.leaves) {
      double gain = point.evaluation().linearGain(leaf, other.evaluation());
      actual += gain;
      size += Math.abs(gain);
    }
    Dense step = other.x().copy().add(-1, point.x());
    Dense gradient =
        Products.multiply(1, point.block().mx, point.multiplier(), 1, point.normal().copy());
    return Math.abs(gradient.dot(step) + 0.5 * step.dot(h.times(step)) - actual)
        <= QUADRATIC * size + NOISE * point.noise();
  }
}
