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
  private final @Nullable Change change;

  /** P = basis · Z and Z = inverse · P. */
  private record Change(Basis basis, Basis inverse) {}

  Coordinates(Formula formula) {
    Space given = Space.of(formula);
    Change found = null;
    Space changed = given;
    try {
      found = removingMetrics(given);
      changed = found == null ? given : given.in(found.basis);
    } catch (Interruption.Stopped outOfTime) {
      found = null;
    }
    change = found;
    space = changed;
  }

  /** Null if no unknown's metric can be removed. */
  private static @Nullable Change removingMetrics(Space given) {
    List<Basis> bases = new ArrayList<>();
    List<Basis> inverses = new ArrayList<>();
    boolean any = false;
    for (Unknown unknown : given.unknowns) {
      Optional<Change> part = removing(unknown.metric(), given.operatorsOf(unknown));
      Basis identity = new Basis.Identity(unknown.rows());
      bases.add(part.map(Change::basis).orElse(identity));
      inverses.add(part.map(Change::inverse).orElse(identity));
      any |= part.isPresent();
    }
    return any ? new Change(Basis.Blocks.of(bases), Basis.Blocks.of(inverses)) : null;
  }

  private static Optional<Change> removing(@Nullable Symmetric metric, List<Symmetric> operators) {
    if (metric == null || !metric.isDense() || !operators.stream().allMatch(Symmetric::isDense)) {
      return Optional.empty();
    }
    int[] order = softToStiff(metric, operators);
    if (order == null) {
      return Optional.empty();
    }
    int[] back = new int[order.length];
    IntStream.range(0, order.length).forEach(i -> back[order[i]] = i);
    return Cholesky.overwrite(Indexing.principal(metric.entries(), order))
        .map(
            factor -> {
              Basis basis = new Basis.Full(Indexing.rows(inverse(factor), back));
              return new Change(basis, new Basis.Full(basis.transposeTimesWide(metric.entries())));
            });
  }

  /** U⁻¹, by slices of columns between which the work can be interrupted. */
  private static Dense inverse(Cholesky factor) {
    int n = factor.order();
    Interruption interruption = Interruption.forWork(Math.pow(n, 3));
    Dense inverse = Dense.identity(n, n);
    for (int from = 0; from < n; from += Symmetric.SMALL) {
      interruption.poll();
      factor.solveUpper(inverse.columns(from, Math.min(n, from + Symmetric.SMALL)));
    }
    return inverse;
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
    return change == null
        ? Space.of(form)
        : Interruption.never(() -> Space.of(form).in(change.basis));
  }

  /**
   * Roughly what the rounding of the change of coordinates does to the value at this point. It
   * takes an evaluation, and so is left out where those are dear.
   */
  double noiseAt(Point point) {
    if (change == null || point.maximand.hasDearEvaluations()) {
      return 0;
    }
    Point given = Point.accepted(point.maximand.in(Space.of(point.maximand.formula)));
    given.x().set(toUser(point.x()));
    given.maximand.manifold.applyMetric(given.x(), given.block().mx);
    given.block().multiply();
    return given.evaluate().noise();
  }

  Dense fromUser(Dense p) {
    return change == null ? p : change.inverse.times(p);
  }

  Dense toUser(Dense z) {
    return change == null ? z.copy() : change.basis.times(z);
  }

  BlockMap preconditioner(SymmetricOperator given) {
    if (given.order() != space.n) {
      throw new InvalidInputException(
          "the preconditioner has order " + given.order() + ", but P has " + space.n + " rows");
    }
    Operator operator = new Operator.Callback("given as preconditioner", given);
    Change active = change;
    return active == null
        ? operator
        : (x, y) -> y.set(active.inverse.times(operator.times(active.inverse.transposeTimes(x))));
  }
}
