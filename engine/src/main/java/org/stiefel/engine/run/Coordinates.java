package org.stiefel.engine.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.linear.Basis;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Indexing;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.manifold.Unknown;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.kernel.Cholesky;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Interruption;
import org.stiefel.kernel.Products;
import org.stiefel.matrix.SymmetricOperator;

/**
 * The coordinates in which a problem is solved. A small or dense metric M = UᵀU is removed at the
 * outset, by P = U⁻¹Z; a large sparse or matrix-free one stays, as an inner product.
 *
 * <p>U⁻¹ is triangular, so it adds each row of an input to all later rows. The rows are therefore
 * taken from soft to stiff. Where the inputs disagree on that order, the metric stays too.
 */
final class Coordinates {
  /** A row may be added to one that is this many times softer, at the loss of as many roundings. */
  private static final double TOLERABLE_DROP = 1e4;

  private final Space space;
  private final Space given;

  /** The W of P = WZ. */
  private final @Nullable Basis change;

  /** With {@code keepsEntries} nothing is changed, so that zeros stay exact. */
  Coordinates(Formula formula, boolean keepsEntries) {
    given = Space.of(formula);
    Basis found = null;
    Space changed = given;
    try {
      found = keepsEntries ? null : removingMetrics(given);
      changed = found == null ? given : given.in(found);
    } catch (Interruption.Stopped outOfTime) {
      found = null;
    }
    change = found;
    space = changed;
  }

  /** Null if no unknown's metric can be removed. */
  private static @Nullable Basis removingMetrics(Space given) {
    List<Basis> bases = new ArrayList<>();
    for (Unknown unknown : given.unknowns) {
      bases.add(
          removing(unknown.metric(), given.operatorsOf(unknown))
              .orElse(new Basis.Identity(unknown.rows())));
    }
    return bases.stream().allMatch(Basis.Identity.class::isInstance)
        ? null
        : Basis.Blocks.of(bases);
  }

  private static Optional<Basis> removing(@Nullable Symmetric metric, List<Symmetric> operators) {
    if (metric == null || !metric.isDense() || !operators.stream().allMatch(Symmetric::isDense)) {
      return Optional.empty();
    }
    boolean alike =
        !metric.sizes().isGraded()
            && operators.stream().noneMatch(matrix -> matrix.sizes().isGraded());
    if (alike && metric.inertia().factor() instanceof Cholesky known) {
      return Optional.of(new Basis.Triangular(known, IntStream.range(0, metric.order()).toArray()));
    }
    int[] order = softToStiff(metric, operators);
    return order == null
        ? Optional.empty()
        : Cholesky.overwrite(Indexing.principal(metric.entries(), order))
            .map(factor -> new Basis.Triangular(factor, order));
  }

  /** Multiplies by the metrics that have been removed; W⁻¹ is Wᵀ times those. */
  private Dense timesRemovedMetrics(Dense x) {
    Dense result = x.copy();
    for (int i = 0; i < given.unknowns.size(); i++) {
      Unknown unknown = given.unknowns.get(i);
      Symmetric metric = unknown.metric();
      if (metric != null && space.unknowns.get(i).metric() == null) {
        Products.multiply(1, metric.entries(), unknown.rowsOf(x), 0, unknown.rowsOf(result));
      }
    }
    return result;
  }

  /** The rows by the operators' sizes relative to the metric's; null if no order suits them all. */
  private static int @Nullable [] softToStiff(Symmetric metric, List<Symmetric> operators) {
    double[] mass = metric.entries().diagonal();
    List<double[]> ratios = new ArrayList<>();
    for (Symmetric matrix : operators) {
      double[] sizes = matrix.sizes().toArray(mass.length);
      Arrays.setAll(sizes, i -> Math.max(Double.MIN_NORMAL, sizes[i] / mass[i]));
      ratios.add(sizes);
    }
    int[] order =
        IntStream.range(0, mass.length)
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    i ->
                        ratios.isEmpty()
                            ? -mass[i]
                            : ratios.stream().mapToDouble(ratio -> Math.log(ratio[i])).sum()))
            .mapToInt(Integer::intValue)
            .toArray();
    for (double[] ratio : ratios) {
      double stiffest = 0;
      for (int row : order) {
        stiffest = Math.max(stiffest, ratio[row]);
        if (stiffest > TOLERABLE_DROP * ratio[row]) {
          return null;
        }
      }
    }
    return order;
  }

  Space space() {
    return space;
  }

  /** The inputs of another form of the objective, in these coordinates. */
  Space spaceOf(Formula form) {
    return change == null ? Space.of(form) : Interruption.never(() -> Space.of(form).in(change));
  }

  /**
   * Roughly what the rounding of the change of coordinates does to the value at this point. It
   * takes an evaluation, and so is left out where those are dear.
   */
  double noiseAt(Point point) {
    if (change == null || point.maximand.hasDearEvaluations()) {
      return 0;
    }
    Point there = Point.accepted(point.maximand.in(Space.of(point.maximand.formula)));
    there.x().set(toUser(point.x()));
    there.maximand.manifold.applyMetric(there.x(), there.block().mx);
    there.block().multiply();
    return there.evaluate().noise();
  }

  Dense fromUser(Dense p) {
    return change == null ? p : change.transposeTimes(timesRemovedMetrics(p.in(space.field)));
  }

  Dense toUser(Dense z) {
    return change == null ? z.copy() : change.times(z);
  }

  BlockMap preconditioner(SymmetricOperator supplied) {
    if (supplied.order() != space.n) {
      throw new InvalidInputException(
          "the preconditioner has order " + supplied.order() + ", but P has " + space.n + " rows");
    }
    Operator operator = new Operator.Callback("given as preconditioner", supplied);
    Basis active = change;
    return active == null
        ? operator
        : (x, y) -> y.set(fromUser(operator.times(timesRemovedMetrics(active.times(x)))));
  }
}
