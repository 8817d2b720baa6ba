package org.stiefel.engine.solve;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stiefel.Status;
import org.stiefel.engine.analysis.Signs;
import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.formula.Term;
import org.stiefel.engine.linear.Lazy;
import org.stiefel.engine.model.Model;
import org.stiefel.engine.model.Point;
import org.stiefel.internal.kernel.Dense;
import org.stiefel.spi.Composition;

/** Finds where a gradient says nothing: at a kink of a root or a norm, and where exp underflows. */
final class Obstacles {
  /** Below this, the squares in a norm of the gradient are about to underflow. */
  private static final double UNDERFLOW = 1e-100;

  /** An exponent from which a run can take over. */
  static final double HEALTHY_EXPONENT = -30;

  /** An argument that is this share of its usual size is zero but for rounding. */
  private static final double ROUNDED_ZERO = 1e-14;

  /** The steps of a run become too short to take about this near a kink. */
  private static final double NEAR_ZERO = 1e-6;

  private Obstacles() {}

  /** What makes the point at which a run has ended no proven optimum, in words. */
  static Optional<String> at(Point point, Task task, Status status) {
    if (status != Status.CONVERGED && status != Status.STALLED) {
      return Optional.empty();
    }
    double closeness =
        status == Status.STALLED
            ? NEAR_ZERO
            : point.residual() > task.options().tolerance() ? ROUNDED_ZERO : 0;
    return underflowing(point).stream()
        .findFirst()
        .map(
            call ->
                "the run ended where "
                    + call
                    + " underflows, so that its gradient is lost; scale its argument down")
        .or(
            () ->
                kink(point, closeness)
                    .map(
                        call ->
                            "the run ended on a kink of "
                                + call
                                + ", where there is no gradient; the point may not be optimal. A"
                                + " small constant under the root smooths it"));
  }

  /** The exponentials that have underflowed, if the whole gradient has too. */
  static List<Term.Call> underflowing(Point point) {
    return calls(point, Composers.EXP::equals)
        .filter(
            call ->
                point.evaluation().valuesOf(call).maxAbs() < UNDERFLOW && point.scale() < UNDERFLOW)
        .toList();
  }

  private static Stream<Term.Call> calls(Point point, Predicate<Composition> kind) {
    return point.model.formula.root().postOrder().stream()
        .filter(term -> term instanceof Term.Call call && kind.test(call.phi))
        .map(Term.Call.class::cast);
  }

  /** A root or a norm with an entry that is zero here, and not at a random point. */
  private static Optional<Term.Call> kink(Point point, double closeness) {
    Model model = point.model;
    Signs signs = new Signs(model.formula, Set.of(), Set.of());
    Lazy<Point> usual =
        new Lazy<>(
            () ->
                Point.accepted(model)
                    .moveTo(Dense.random(model.space.n, model.k, new SplittableRandom(15))));
    return calls(point, Composers::hasKinkAtZero)
        .filter(call -> !signs.of(call).isStrict())
        .filter(
            call ->
                IntStream.range(0, Math.max(1, call.length))
                    .anyMatch(
                        entry -> {
                          double size = argument(usual.get(), call, entry);
                          return size > 0 && argument(point, call, entry) <= closeness * size;
                        }))
        .findFirst();
  }

  /** The largest of a call's arguments, in size, at one of its entries. */
  private static double argument(Point point, Term.Call call, int entry) {
    double largest = 0;
    for (Term argument : call.arguments) {
      Dense values = point.evaluation().valuesOf(argument);
      largest = Math.max(largest, Math.abs(values.get(0, Math.min(entry, values.columns - 1))));
    }
    return largest;
  }
}
