package org.stiefel.engine.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.input.Input;
import org.stiefel.engine.linear.RowSizes;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.manifold.Manifold;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;

/**
 * A feasible P with its products, value and gradient. It is mutable and reused, so that a step
 * allocates nothing large; whoever changes the block calls {@link #evaluate}.
 */
public final class Point {
  /**
   * An eigenvalue may be drawn from columns this many times larger, and lose that much accuracy.
   */
  private static final double MIXED = 4;

  /**
   * A difference of values above this many times their rounding has two digits, which is enough.
   */
  private static final double RESOLVED = 100;

  /** The factor by which an estimate of rounding may fall short. */
  private static final double ROUNDINGS = 4;

  public final Maximand maximand;

  private final boolean accepted;
  private State state;
  private long version;

  /** All that depends on P, so that two points can trade places without copying. */
  private static final class State {
    final Block block;
    final Evaluation evaluation;
    final Adjoint adjoint;
    final Dense[] cores;
    final Dense normal;
    final Dense multiplier;
    double value;
    @Nullable Eigen canonical;
    boolean fresh;
    boolean differentiated;
    double normalNorm;
    double skewNorm;
    double gradientSize;
    double gradientNoise;
    double noise;

    State(Maximand maximand, Block block, Dense normal) {
      this.block = block;
      evaluation = new Evaluation(maximand);
      adjoint = new Adjoint(maximand);
      cores = new Dense[maximand.space.inputs.size()];
      this.normal = normal;
      multiplier = maximand.manifold.newStack(normal);
    }
  }

  /** A point for trials, whose value is −∞ outside the objective's domain or the manifold. */
  public Point(Maximand maximand) {
    this(maximand, new Block(maximand.space, maximand.k), maximand.zeros(), false);
  }

  private Point(Maximand maximand, Block block, Dense normal, boolean accepted) {
    this.maximand = maximand;
    this.accepted = accepted;
    state = new State(maximand, block, normal);
  }

  /**
   * A point for iterates, which rounding cannot push out of the domain. It lives in the given
   * block, which may be a window on a wider one.
   */
  public static Point accepted(Maximand maximand, Block block) {
    return new Point(maximand, block, maximand.zeros(), true);
  }

  /** A point for iterates, with a block of its own. */
  public static Point accepted(Maximand maximand) {
    return accepted(maximand, new Block(maximand.space, maximand.k));
  }

  public Block block() {
    return state.block;
  }

  /** P. */
  public Dense x() {
    return state.block.x;
  }

  public Evaluation evaluation() {
    return state.evaluation;
  }

  /** The maximand's value; −∞ outside the objective's domain. */
  public double value() {
    return state.value;
  }

  /** The objective as the user wrote it. */
  public double objective() {
    return maximand.objective(state.value);
  }

  /** Trades contents with another point of the same maximand. */
  public void swap(Point other) {
    State mine = state;
    state = other.state;
    other.state = mine;
    version++;
    other.version++;
  }

  /** A number that changes whenever the point does. */
  public long version() {
    return version;
  }

  /** Moves to the polar factor of {@code candidate}, which may be this point's own P. */
  public Point moveTo(Dense candidate) {
    maximand.manifold.polar(x().set(candidate), state.block.mx);
    state.block.multiply();
    evaluate().state.fresh = true;
    return this;
  }

  /** Whether P has just been made orthonormal and multiplied, so that no rounding has gathered. */
  public boolean isFresh() {
    return state.fresh;
  }

  /** Takes P, bit for bit, from a point of another maximand over the same coordinates. */
  public Point adopt(Point other) {
    x().set(other.x());
    state.block.mx.set(other.block().mx);
    state.block.multiply();
    return evaluate();
  }

  /** Recomputes the value from the block, whose images must be up to date. */
  public Point evaluate() {
    return evaluate(null);
  }

  /** The same, given this point in a reduced space, whose small cores and values are taken over. */
  public Point evaluate(@Nullable Point reduced) {
    for (int i = 0; i < state.cores.length; i++) {
      Input input = maximand.space.inputs.get(i);
      state.cores[i] =
          reduced != null && input.hasSmallCore()
              ? reduced.core(i)
              : input.core(x(), state.block.image(i));
    }
    return valued(
        reduced == null
            ? state.evaluation.evaluate(state.cores, accepted)
            : state.evaluation.adopt(reduced.evaluation(), state.cores, accepted));
  }

  /**
   * The same, given a point of this formula with the same P, whose atoms' values are taken over.
   */
  public Point evaluateLike(Point same) {
    for (int i = 0; i < state.cores.length; i++) {
      state.cores[i] = maximand.space.inputs.get(i).core(x(), state.block.image(i));
    }
    return valued(state.evaluation.adopt(same.evaluation(), state.cores, accepted));
  }

  /** The same, where only the images of some inputs have changed. */
  Point evaluateChanged(IntPredicate changed) {
    for (int i = 0; i < state.cores.length; i++) {
      if (changed.test(i)) {
        state.cores[i] = maximand.space.inputs.get(i).core(x(), state.block.image(i));
      }
    }
    return valued(state.evaluation.evaluate(state.cores, accepted));
  }

  /**
   * This P with its values, under another scale of the same objective. It takes over this point's
   * storage.
   */
  public Point rescaled(Maximand other) {
    Point point = new Point(other, block(), state.normal, true);
    System.arraycopy(state.cores, 0, point.state.cores, 0, state.cores.length);
    return point.valued(point.state.evaluation.adopt(evaluation(), point.state.cores, true));
  }

  private Point valued(double value) {
    version++;
    maximand.meter.charge(maximand.evaluationPrice());
    state.value = accepted || maximand.manifold.admits(x()) ? value : Double.NEGATIVE_INFINITY;
    state.canonical = null;
    state.fresh = false;
    state.skewNorm = Double.NaN;
    state.evaluation.requireAssumedSigns();
    state.differentiated = false;
    state.normalNorm = Double.NaN;
    state.gradientSize = Double.NaN;
    state.gradientNoise = Double.NaN;
    state.noise = Double.NaN;
    return this;
  }

  /** PᵀAP, PᵀD or FP. */
  public Dense core(int input) {
    return state.cores[input];
  }

  private State differentiated() {
    if (!state.differentiated) {
      state.adjoint.of(this, maximand.leaves).apply(state.block, 0, state.normal);
      if (!state.adjoint.multiplierFromCores(state.cores, state.multiplier)) {
        maximand.manifold.overlap(x(), state.normal, state.multiplier);
      }
      if (!(state.multiplier.maxAbs() <= maximand.largestGradient)) {
        throw new InvalidInputException(
            "the gradient of "
                + maximand.formula.root()
                + " overflows the range of doubles; scale the inputs");
      }
      maximand.manifold.multiply(-1, state.block.mx, state.multiplier, 1, state.normal);
      state.differentiated = true;
    }
    return state;
  }

  /** The derivative with respect to the cores. */
  public Adjoint adjoint() {
    return differentiated().adjoint;
  }

  /** The Euclidean gradient of these atoms' part of the objective, as a new matrix. */
  public Dense gradientOf(List<Leaf> leaves) {
    return new Adjoint(maximand).of(this, leaves).apply(block(), 0, maximand.zeros());
  }

  /** Λ = PᵀG, where G is the Euclidean gradient; for several unknowns, a stack. */
  public Dense multiplier() {
    return differentiated().multiplier;
  }

  /** A copy of the symmetric part of Λ. */
  public Dense symmetricMultiplier() {
    return Manifold.symmetrize(multiplier().copy());
  }

  /**
   * The eigenvalues of the symmetric part of Λ, largest first, and the rotation to its
   * eigenvectors. The caller must not change them.
   */
  public Eigen canonicalBasis() {
    Eigen known = state.canonical == null ? Eigen.ofGraded(symmetricMultiplier()) : state.canonical;
    state.canonical = known;
    return known;
  }

  /** G − MPΛ. */
  public Dense normal() {
    return differentiated().normal;
  }

  /** (Λ − Λᵀ) / 2. */
  private Dense skew() {
    return Manifold.skew(multiplier());
  }

  /** Writes the Riemannian gradient G − MP·sym(Λ) to {@code out}. */
  public Dense gradient(Dense out) {
    return maximand.manifold.multiply(1, state.block.mx, skew(), 1, out.set(normal()));
  }

  /** ‖G − MPΛ‖ + ‖Λ − Λᵀ‖: the residual before it is normalized. */
  public double defect() {
    if (Double.isNaN(state.skewNorm)) {
      state.skewNorm = skew().norm();
    }
    return normalNorm() + 2 * state.skewNorm;
  }

  private double normalNorm() {
    if (Double.isNaN(state.normalNorm)) {
      state.normalNorm = maximand.manifold.dualNorm(normal());
    }
    return state.normalNorm;
  }

  /** ξ, the sum of the norms of the atoms' terms in G; and at least {@link Maximand#usualSlope}. */
  public double gradientSize() {
    if (Double.isNaN(state.gradientSize)) {
      double sum = 0;
      if (maximand.leaves.size() == 1) {
        sum = Math.hypot(normalNorm(), multiplier().norm());
      } else {
        Dense term = maximand.buffers.like(1, x());
        for (Leaf leaf : maximand.leaves) {
          sum +=
              maximand.manifold.dualNorm(
                  state.adjoint.of(this, List.of(leaf)).apply(state.block, 0, term));
        }
        if (state.differentiated) {
          state.adjoint.of(this, maximand.leaves);
        }
      }
      state.gradientSize = Math.max(sum, maximand.usualSlope);
    }
    return state.gradientSize;
  }

  /** The KKT residual of the command line's contract. */
  public double residual() {
    return gradientSize() == 0 ? 0 : defect() / gradientSize();
  }

  /** Roughly the rounding error in the gradient, as a norm over the rows where P is large. */
  public double gradientNoise() {
    if (Double.isNaN(state.gradientNoise)) {
      double size = maximand.manifold.sizeOfTerms(x(), multiplier());
      boolean unit = maximand.space.metrics().isEmpty();
      for (int i = 0; i < state.cores.length; i++) {
        size += maximand.space.inputs.get(i).sizeOfTerms(adjoint().slope(i), x(), unit);
      }
      state.gradientNoise = Math.ulp(1.0) * (size + defect());
    }
    return state.gradientNoise;
  }

  /** Whether the metric, or the operators as they are weighted here, have steep row sizes. */
  public boolean isSteep() {
    if (!maximand.space.isGraded()) {
      return false;
    }
    double least = 0;
    double largest = 0;
    for (int i = 0; i < state.cores.length; i++) {
      Dense factor = adjoint().factor(i);
      Symmetric matrix = maximand.space.inputs.get(i).operator().orElse(null);
      if (factor != null && matrix != null) {
        RowSizes sizes = matrix.sizes();
        least += factor.norm() * Math.min(sizes.least(), sizes.largest());
        largest += factor.norm() * sizes.largest();
      }
    }
    boolean steep = RowSizes.areSteep(least, largest);
    for (Symmetric metric : maximand.space.metrics()) {
      steep |= metric.sizes().isSteep();
    }
    return steep;
  }

  /** Roughly the rounding error in the value. */
  public double noise() {
    if (Double.isNaN(state.noise)) {
      double ofAtoms = Math.sqrt(multiplier().rows) * gradientNoise();
      for (int i = 0; i < state.cores.length; i++) {
        ofAtoms +=
            maximand
                .space
                .inputs
                .get(i)
                .residualNoise(adjoint().slope(i), x(), state.block.image(i));
      }
      state.noise = ROUNDINGS * (Math.ulp(state.evaluation.sensitivity() / 2) + ofAtoms);
    }
    return state.noise;
  }

  /**
   * Where rotations do not matter, turns P to the eigenvectors of Λ if its columns mix them so that
   * the rounding of large eigenvalues would hide small ones. Returns whether it did.
   */
  public boolean separateScales() {
    if (!maximand.isInvariant()
        || !maximand.space.isGraded()
        || maximand.space.hasSeveralUnknowns()) {
      return false;
    }
    Eigen eigen = canonicalBasis();
    double[] norms = multiplier().columnSquares(i -> 1);
    Arrays.setAll(norms, j -> Math.sqrt(norms[j]));
    double[] mixed = eigen.vectors.columnSquares(i -> norms[i]);
    if (IntStream.range(0, maximand.k)
        .allMatch(j -> mixed[j] <= MIXED * Math.abs(eigen.values[j]))) {
      return false;
    }
    state.block.rotate(eigen.vectors);
    maximand.manifold.applyMetric(x(), state.block.mx);
    state.block.multiply();
    evaluate();
    return true;
  }

  /** The derivative of the value along the straight line from this point to {@code other}. */
  public double slopeToward(Point other) {
    Dense skew = skew();
    Dense step = maximand.buffers.like(1, x()).set(other.x()).add(-1, x());
    return normal().dot(step) + skew.dot(maximand.manifold.overlap(state.block.mx, step));
  }

  /**
   * This value minus that at {@code from}. Near a solution the difference of values is rounding,
   * while the trapezoid rule on the two gradients is still accurate; so that refines it.
   */
  public double gainOver(Point from) {
    double difference = value() - from.value();
    double noise = from.noise();
    if (Math.abs(difference) > RESOLVED * noise) {
      return difference;
    }
    double trapezoid = 0.5 * (from.slopeToward(this) - slopeToward(from));
    return Math.max(
        difference - ROUNDINGS * noise, Math.min(difference + ROUNDINGS * noise, trapezoid));
  }
}
