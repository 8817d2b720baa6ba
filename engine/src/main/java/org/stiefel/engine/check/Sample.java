package org.stiefel.engine.check;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.stiefel.engine.analysis.Group;
import org.stiefel.engine.ascent.Alignment;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.formula.Isolation;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.input.Input;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.manifold.Manifold;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.NepvOperator;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.spi.Composition;
import org.stiefel.spi.Sign;

/** One atom on its inputs, with a random point in its set ℙ, and comparisons at that point. */
final class Sample {
  /** Numbers agree if they differ by this share of the size of their terms. */
  private static final double EXACT = 1e-9;

  /** They also agree if they differ by this many times their estimated rounding. */
  private static final double ROUNDINGS = 100;

  /** Over a step this short, a second difference of the value is little but rounding. */
  private static final double SHORT_STEP = 1e-6;

  /** A shift or an eigenvalue below this share of a core changes no comparison. */
  private static final double NEGLIGIBLE = 1e-12;

  final int seed;
  final Maximand maximand;
  final Leaf leaf;
  final Point point;

  private final SplittableRandom random;
  private double measuredNoise = Double.NaN;

  /** The sample of this seed, for one atom of a formula. */
  Sample(Formula formula, Leaf atom, int seed) {
    this(formula, atom, seed, UnaryOperator.identity());
  }

  private Sample(Formula formula, Leaf atom, int seed, UnaryOperator<Input> change) {
    this.seed = seed;
    // Inputs may have been drawn from the same seed.
    random = new SplittableRandom(seed).split();
    Formula alone = Isolation.of(formula, atom, change, new Weighing(seed));
    maximand = new Maximand(alone, Space.of(alone));
    leaf = maximand.leaves.get(0);
    point = aligned(new Point(maximand).moveTo(frame(maximand.k)));
  }

  /** The same atom on changed inputs. */
  Sample with(UnaryOperator<Input> change) {
    return new Sample(maximand.formula, leaf, seed, change);
  }

  Dense draw(int rows, int columns) {
    return maximand.space.field.random(rows, columns, random);
  }

  /** Random columns that are orthonormal in the metric, and so have the size of those of P. */
  Dense frame(int columns) {
    return frame(maximand, columns, random);
  }

  /** The same for any objective. */
  static Dense frame(Maximand maximand, int columns, SplittableRandom random) {
    Dense x = maximand.space.field.random(maximand.space.n, columns, random);
    Symmetric metric = maximand.space.metric;
    if (metric == null) {
      maximand.manifold.polar(x, x);
    } else {
      maximand.manifold.polar(metric.sizes().equilibrate(x), x.copy());
    }
    return x;
  }

  /** A feasible point at about this distance from P. */
  Point other(double distance) {
    return new Point(maximand).moveTo(frame(maximand.k).scale(distance).add(1, point.x()));
  }

  /** P̂Q, by the atom's rule for Q. */
  Point aligned(Point hat) {
    if (leaf.declaration.alignment().isEmpty()) {
      return hat;
    }
    Point tilde = new Point(maximand);
    tilde.block().set(hat.block());
    new Alignment(maximand, List.of(new Group(maximand.leaves, true))).align(tilde.block(), null);
    tilde.block().multiply();
    return tilde.evaluate();
  }

  /** The point at exactly this matrix, feasible or not. */
  Point pointAt(Dense x) {
    Point loose = new Point(maximand);
    maximand.manifold.applyMetric(loose.x().set(x), loose.block().mx);
    loose.block().multiply();
    return loose.evaluate();
  }

  double valueAt(Dense x) {
    return pointAt(x).value();
  }

  /** The value at P + step · V. */
  double valueAlong(Dense v, double step) {
    return valueAt(point.x().copy().add(step, v));
  }

  /** The Euclidean gradient at a point. */
  static Dense gradient(Point at) {
    return at.gradientOf(at.maximand.leaves);
  }

  /** The atom's own H(P). */
  NepvOperator matrix() {
    return new NepvOperator(point).of(point, maximand.leaves);
  }

  /**
   * Whether the lower bounds by which an atom shifts its operators are zero, up to rounding. Those
   * of large operators are estimates, and may be negative even if these are semidefinite.
   */
  boolean isUnshifted() {
    Space space = maximand.space;
    return IntStream.range(0, space.inputs.size())
        .filter(i -> space.inputs.get(i).operator().isPresent())
        .allMatch(i -> -space.range(i).low() * maximand.k <= NEGLIGIBLE * point.core(i).maxAbs());
  }

  /** Whether its operators are semidefinite on a random subspace with room for P and a P̂. */
  boolean looksSemidefinite() {
    Dense w = frame(Math.min(maximand.space.n, 2 * maximand.k));
    return maximand.space.operators().stream()
        .allMatch(
            a -> signOf(w.transposeTimes(a.operator().times(w)).symmetrize()).isNonnegative());
  }

  /** The sign of a small symmetric matrix; strict unless it is zero. */
  static Sign signOf(Dense core) {
    double[] values = Eigen.valuesOf(Manifold.nearUnit(core));
    double high = values[0];
    double low = values[values.length - 1];
    if (low >= -NEGLIGIBLE * high) {
      return high > 0 ? Sign.POSITIVE : Sign.NONNEGATIVE;
    }
    return high <= -NEGLIGIBLE * low ? Sign.NEGATIVE : Sign.UNKNOWN;
  }

  /** Requires two numbers to agree, whose terms have the size of the gradient's. */
  void equal(String left, double leftValue, String right, double rightValue) {
    equal(left, leftValue, right, rightValue, 0);
  }

  /** The same, for numbers that also have terms of this size. */
  void equal(String left, double leftValue, String right, double rightValue, double size) {
    if (!isRounding(
        Math.abs(leftValue - rightValue), size + Math.abs(leftValue) + Math.abs(rightValue))) {
      throw new Counterexample(left, leftValue, "equal to", right, rightValue);
    }
  }

  void atMost(String left, double leftValue, String right, double rightValue) {
    if (!isRounding(leftValue - rightValue, Math.abs(leftValue) + Math.abs(rightValue))) {
      throw new Counterexample(left, leftValue, "at most", right, rightValue);
    }
  }

  /** Each estimate costs more than the last, and is made only if those before it do not suffice. */
  private boolean isRounding(double excess, double size) {
    double terms = size + point.gradientSize();
    return excess <= EXACT * terms + Double.MIN_NORMAL
        || excess <= ROUNDINGS * (drift() * terms + point.noise())
        || excess <= ROUNDINGS * measuredNoise();
  }

  /** The rounding in PᵀMP = I, which an ill-conditioned metric makes large. */
  private double drift() {
    Dense identity = Dense.identity(maximand.k, maximand.k);
    return Math.ulp(1.0) * maximand.manifold.sizeOfTerms(point.x(), identity);
  }

  /** The engine cannot foresee the rounding inside an atom, so this observes it. */
  private double measuredNoise() {
    if (Double.isNaN(measuredNoise)) {
      double largest = 0;
      for (int i = 0; i < 3; i++) {
        Dense v = frame(maximand.k);
        double bend = valueAlong(v, SHORT_STEP) + valueAlong(v, -SHORT_STEP) - 2 * point.value();
        largest = Math.max(largest, Math.abs(bend));
      }
      measuredNoise = largest;
    }
    return measuredNoise;
  }

  /**
   * Reduces a vector atom to a scalar, with fixed positive weights; its declaration carries over.
   */
  private record Weighing(long seed) implements Composition {
    private double weight(int entry) {
      return new SplittableRandom(31 * seed + entry).nextDouble();
    }

    @Override
    public double value(double[] x) {
      return IntStream.range(0, x.length).mapToDouble(i -> weight(i) * x[i]).sum();
    }

    @Override
    public void gradient(double[] x, double[] out) {
      Arrays.setAll(out, this::weight);
    }
  }
}
