package org.stiefel.engine.check;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.stiefel.Objective;
import org.stiefel.Problem;
import org.stiefel.engine.analysis.Group;
import org.stiefel.engine.ascent.Alignment;
import org.stiefel.engine.formula.Binder;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.NepvOperator;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;
import org.stiefel.spi.AtomicFunction;
import org.stiefel.spi.Composition;
import org.stiefel.spi.Parameter;

/** One random instance of an atom: its inputs, and a point in its set ℙ. */
final class Sample {
  final Maximand maximand;
  final Leaf leaf;
  final Point point;

  private final SplittableRandom random;
  private final Alignment alignment;

  /**
   * Draws the instance of this seed.
   *
   * @param numbers the numeric arguments that differ from their defaults
   * @param operators turns a random semidefinite matrix into the operator to use
   */
  Sample(
      AtomicFunction function,
      Map<String, Double> numbers,
      long seed,
      UnaryOperator<Dense> operators) {
    random = new SplittableRandom(seed);
    int k = 1 + random.nextInt(4);
    int n = 2 * k + 1 + random.nextInt(4);
    Objective call = Objective.call(function);
    for (Parameter parameter : function.parameters()) {
      Dense matrix =
          switch (parameter.kind()) {
            case OPERATOR ->
                operators.apply(Products.gram(draw(2 + random.nextInt(n), n)).scale(2.0 / n));
            case BLOCK -> draw(n, k + 1);
            case MATCHING_BLOCK -> draw(n, k);
            case ROW_MAP -> draw(n + 2, n);
            default -> null;
          };
      if (matrix != null) {
        call = call.with(parameter.name(), Storage.matrix(matrix));
      } else if (numbers.containsKey(parameter.name())) {
        call = call.with(parameter.name(), numbers.get(parameter.name()));
      }
    }
    Formula formula =
        Binder.bindAtom(Problem.maximize(call).rows(n).columns(k), new Weighing(seed));
    maximand = new Maximand(formula, Space.of(formula));
    leaf = maximand.leaves.get(0);
    alignment =
        new Alignment(
            maximand,
            leaf.declaration.alignment().isPresent()
                ? List.of(new Group(maximand.leaves, true))
                : List.of());
    point = aligned(new Point(maximand).moveTo(draw(n, k)));
  }

  Dense draw(int rows, int columns) {
    return Dense.random(rows, columns, random);
  }

  /** A feasible point at about this distance from P. */
  Point other(double distance) {
    return new Point(maximand)
        .moveTo(draw(maximand.space.n, maximand.k).scale(distance).add(1, point.x()));
  }

  /** P̂Q, by the atom's rule for Q. */
  Point aligned(Point hat) {
    Point tilde = new Point(maximand);
    tilde.x().set(hat.x());
    alignment.align(tilde.block(), null);
    tilde.block().multiply();
    return tilde.evaluate();
  }

  /** The value at any matrix, feasible or not. */
  double valueAt(Dense x) {
    Point loose = new Point(maximand);
    loose.x().set(x);
    loose.block().multiply();
    return loose.evaluate().value();
  }

  /** The Euclidean gradient at a point. */
  static Dense gradient(Point at) {
    return at.x().times(at.multiplier()).add(1, at.normal());
  }

  /** The atom's own H(P). */
  Dense matrix() {
    return new NepvOperator(point).of(point, maximand.leaves).toDense();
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
