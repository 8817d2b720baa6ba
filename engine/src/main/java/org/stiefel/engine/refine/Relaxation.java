package org.stiefel.engine.refine;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Inverse;
import org.stiefel.engine.linear.Pencil;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.engine.precondition.QuadraticPart;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Factor;
import org.stiefel.kernel.Products;
import org.stiefel.kernel.Svd;

/**
 * A start for a concave quadratic with a linear term, as in least squares: its maximizer over the
 * ball ‖X‖² ≤ k, which holds the manifold. For a close fit that is nearly the answer, whereas a
 * climb from elsewhere may end with the soft rows reflected.
 */
public final class Relaxation {
  /** Up to this order a few factorizations cost less than the steps that they save. */
  private static final int LARGEST_ORDER = 2000;

  /** The ridge is sought over this many decades below the size of the linear term. */
  private static final double DECADES = 32;

  /** Halvings of that range; they find the ridge within a factor of two. */
  private static final int HALVINGS = 7;

  /** A squared length within this of what it should be needs no ridge and no filling. */
  private static final double NEAR = 0.05;

  private static final int CORRECTIONS = 6;

  private Relaxation() {}

  /**
   * The maximizer of the quadratic model at a point; empty if that is not concave, or too large.
   */
  public static Optional<Dense> at(Point point) {
    Space space = point.maximand.space;
    QuadraticPart part = new QuadraticPart(point);
    if (!space.isDense()
        || space.n > LARGEST_ORDER
        || part.isEmpty()
        || !part.hasNoPositiveDiagonal()) {
      return Optional.empty();
    }
    List<Leaf> aligned = point.maximand.leaves.stream().filter(Leaf::isLinear).toList();
    Dense linear = point.gradientOf(aligned);
    // The part is the mean over the columns of V ↦ AVN.
    point
        .maximand
        .columnWeight()
        .ifPresent(
            n -> {
              double mean = Arrays.stream(n.values).average().orElseThrow();
              Products.multiplyInPlace(linear, n.apply(value -> mean / value));
            });
    Pencil pencil =
        Pencil.dense(out -> part.scaled(-1, out), null, new Dense(space.n, 0), space.square());
    double largest = linear.norm();
    DoubleFunction<Optional<Dense>> inBall =
        decades ->
            pencil
                .definiteAt(largest * Math.pow(10, -decades), 0)
                .flatMap(factor -> inBall(factor, linear));
    Optional<Dense> best = inBall.apply(DECADES);
    if (best.isPresent()) {
      return best;
    }
    double reached = 0;
    for (int halving = 1; halving <= HALVINGS; halving++) {
      double decades = reached + Math.scalb(DECADES, -halving);
      Optional<Dense> x = inBall.apply(decades);
      if (x.isPresent()) {
        best = x;
        reached = decades;
      }
    }
    return best;
  }

  private static Optional<Dense> inBall(Factor factor, Dense linear) {
    Dense x = factor.solve(linear.copy());
    if (!(x.dot(x) <= x.columns * (1 + NEAR))) {
      return Optional.empty();
    }
    // One step of inverse iteration finds the softest directions.
    filled(
        x,
        count ->
            new Svd(factor.solve(x.field().random(x.rows, count, new SplittableRandom(16)))).left);
    return Optional.of(restored(x, (block, out) -> factor.solve(out.set(block))));
  }

  /** The same for a sum of squared residuals, row by row in its principal axes, stiffest first. */
  static Dense inAxes(Point at) {
    Dense x = at.x();
    double[] curvature = curvatureOfRows(at);
    Dense linear = x.times(at.multiplier()).add(1, at.normal()).combineRows(1, 1, curvature, x);
    Dense fit = x.zerosLike();
    double ridge = at.noise() + Double.MIN_NORMAL;
    BlockMap inverse;
    do {
      double shift = ridge;
      inverse = Inverse.jacobi(Arrays.stream(curvature).map(entry -> entry + shift).toArray());
      inverse.apply(linear, fit);
      ridge *= 2;
    } while (!(fit.dot(fit) <= x.columns + NEAR) && ridge < Double.POSITIVE_INFINITY);
    return restored(filled(fit, count -> lastAxes(x.rows, count)), inverse);
  }

  /**
   * Newton's method for XᵀX = I by the steps T·X·S, which move the soft rows. A polar factor would
   * move the stiff rows as much, and undo the fit.
   */
  private static Dense restored(Dense given, BlockMap inverse) {
    Dense x = given;
    Dense cheap = given.copy();
    for (int step = 0; step < CORRECTIONS; step++) {
      Dense error = Products.gram(x).addDiagonal(-1);
      inverse.apply(x, cheap);
      Eigen gram = Eigen.ofGraded(x.transposeTimes(cheap).symmetrize());
      Dense s = gram.vectors.transposeTimes(error.times(gram.vectors));
      s.divide((i, j) -> Math.abs(gram.values[i]) + Math.abs(gram.values[j]));
      Dense next =
          x.copy().add(-1, cheap.times(gram.vectors).times(s).timesTranspose(gram.vectors));
      if (!(Products.gram(next).addDiagonal(-1).norm() < error.norm())) {
        break;
      }
      x = next;
    }
    return x;
  }

  private static Dense lastAxes(int n, int count) {
    Dense axes = new Dense(n, count);
    IntStream.range(0, count).forEach(j -> axes.set(n - 1 - j, j, 1));
    return axes;
  }

  /** The diagonal of the Hessian that the row maps give, in absolute value. */
  private static double[] curvatureOfRows(Point at) {
    Dense sum = new Dense(at.x().rows, 1);
    for (int i = 0; i < at.maximand.space.inputs.size(); i++) {
      double[] weights = at.adjoint().slope(i).rowWeights();
      if (weights != null) {
        sum.add(
            1,
            new Dense(
                sum.rows,
                1,
                at.maximand.space.inputs.get(i).rowMap().orElseThrow().gramDiagonal(weights)));
      }
    }
    return sum.abs().data;
  }

  /**
   * Makes up what the columns lack of unit length in the directions where that costs least.
   *
   * @param softest gives so many orthonormal directions, the softest first
   */
  private static Dense filled(Dense x, IntFunction<Dense> softest) {
    Eigen lack = Eigen.of(Products.gram(x).scale(-1).addDiagonal(1));
    int count = (int) Arrays.stream(lack.values).filter(value -> value > NEAR).count();
    Dense directions = softest.apply(count);
    for (int j = 0; j < count; j++) {
      Dense direction = directions.columns(j, j + 1);
      Dense column = lack.vectors.columns(j, j + 1);
      double along = direction.dot(x.times(column));
      double needed = Math.copySign(Math.sqrt(lack.values[j] + along * along), along);
      x.add(needed - along, direction.timesTranspose(column));
    }
    return x;
  }
}
