package org.stiefel.engine.run;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stiefel.Status;
import org.stiefel.engine.analysis.Signs;
import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.composers.Power;
import org.stiefel.engine.formula.Compiled;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.formula.Term;
import org.stiefel.engine.linear.Lazy;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Dense;

/** Finds where a gradient says nothing: at a kink of a root or a norm, and where exp underflows. */
final class Obstacles {
  /** Below this, the squares in a norm of the gradient are about to underflow. */
  private static final double UNDERFLOW = 1e-100;

  /** An exponent from which a run can take over. */
  static final double HEALTHY_EXPONENT = -30;

  /** An argument that is this share of its usual size is zero but for rounding. */
  private static final double ROUNDED_ZERO = 1e-13;

  /**
   * An exact zero, or what evaluation puts in its place where a function needs a positive argument.
   */
  private static final double EXACT_ZERO = 1e-90;

  /** The steps of a run become too short to take about this near a kink. */
  private static final double NEAR_ZERO = 1e-6;

  private Obstacles() {}

  /**
   * What makes the point at which a run has ended no proven optimum, in words.
   *
   * @param tolerance a converged run that has met it has a gradient, however near a kink it is
   */
  static Optional<String> at(Point point, Status status, double tolerance) {
    boolean converged = status == Status.CONVERGED;
    double closeness =
        !converged ? NEAR_ZERO : point.residual() > tolerance ? ROUNDED_ZERO : EXACT_ZERO;
    Optional<String> underflow =
        underflowing(point).stream()
            .findFirst()
            .map(
                call ->
                    "where "
                        + call
                        + " underflows, so that its gradient is lost; scale its argument down");
    // A compiled atom has no exact zeros moved inside a domain, so a small residual speaks for
    // itself.
    boolean hasGradient =
        converged && point.residual() <= tolerance && point.value() > Double.NEGATIVE_INFINITY;
    return underflow
        .or(() -> atZero(point, Obstacles::hasKink, closeness).map(Obstacles::onKink))
        .or(
            () ->
                atZero(point, call -> hasPole(call) || (!converged && hasEdge(call)), closeness)
                    .map(Obstacles::onEdge))
        .or(() -> hasGradient ? Optional.empty() : withinCompiled(point, closeness))
        .map(where -> "the run ended " + where);
  }

  private static String onKink(Object call) {
    return "on a kink of "
        + call
        + ", where there is no gradient; the point may not be optimal. A small constant under the"
        + " root smooths it, and l1 and l21 need no smoothing";
  }

  private static String onEdge(Object call) {
    return "on the edge of the domain of " + call + "; the point may not be optimal";
  }

  private static Optional<String> withinCompiled(Point point, double closeness) {
    Lazy<Point> usual = new Lazy<>(() -> randomPoints(point.maximand).get(0));
    return point.maximand.leaves.stream()
        .filter(Leaf::isCompiled)
        .flatMap(
            leaf ->
                ((Compiled) leaf.atom)
                        .singularity(
                            point.evaluation().coresOf(leaf),
                            usual.get().evaluation().coresOf(leaf),
                            closeness)
                        .stream())
        .findFirst()
        .map(
            found ->
                found.isKink()
                    ? onKink(found.call())
                    : onEdge(found.call())
                        + ", and the objective may be unbounded. A small constant or a ridge keeps"
                        + " it away");
  }

  /** Whether the point is near a kink, or near the edge of the domain. */
  static boolean isNearKink(Point point) {
    return atZero(point, call -> hasKink(call) || hasPole(call) || hasEdge(call), NEAR_ZERO)
            .isPresent()
        || withinCompiled(point, NEAR_ZERO).isPresent();
  }

  private static boolean hasKink(Term.Call call) {
    return Composers.hasKinkAtZero(call.phi);
  }

  private static boolean hasPole(Term.Call call) {
    return Composers.LOG.equals(call.phi);
  }

  private static boolean hasEdge(Term.Call call) {
    return call.length == Term.SCALAR && call.phi instanceof Power power && !power.isWhole();
  }

  /** The exponentials that have underflowed, if the whole gradient has too. */
  static List<Term.Call> underflowing(Point point) {
    return calls(point, call -> Composers.EXP.equals(call.phi))
        .filter(
            call ->
                point.evaluation().valuesOf(call).maxAbs() < UNDERFLOW
                    && point.gradientSize() < UNDERFLOW)
        .toList();
  }

  private static Stream<Term.Call> calls(Point point, Predicate<Term.Call> kind) {
    return point.maximand.formula.root().postOrder().stream()
        .filter(term -> term instanceof Term.Call call && kind.test(call))
        .map(Term.Call.class::cast);
  }

  /** A call of this kind with an argument that is zero here, and not at a random point. */
  private static Optional<Term.Call> atZero(
      Point point, Predicate<Term.Call> kind, double closeness) {
    Maximand maximand = point.maximand;
    Signs signs = new Signs(maximand.formula, Set.of(), Set.of());
    Lazy<List<Point>> usual = new Lazy<>(() -> randomPoints(maximand));
    BiPredicate<List<Term>, Integer> vanish =
        (terms, entry) -> {
          double size =
              usual.get().stream()
                  .mapToDouble(other -> largest(other, terms, entry))
                  .max()
                  .orElseThrow();
          return size > 0 && largest(point, terms, entry) <= closeness * size;
        };
    Stream<Term.Call> inside =
        calls(point, kind)
            .filter(
                call ->
                    call.arguments.stream().noneMatch(argument -> signs.of(argument).isStrict()))
            .filter(
                call ->
                    IntStream.range(0, Math.max(1, call.length))
                        .anyMatch(entry -> vanish.test(call.arguments, entry)));
    // A root around the whole objective is a kink only for a run that should have moved away from
    // 0.
    Stream<Term.Call> around =
        maximand.formula.wrapping().calls().stream()
            .filter(
                call ->
                    kind.test(call)
                        && signs.of(maximand.formula.root()).isNonnegative()
                            != maximand.formula.minimizes())
            .filter(call -> vanish.test(List.of(maximand.formula.root()), 0));
    return Stream.concat(inside, around).findFirst();
  }

  /** Two opposite points, so that an odd function is inside a root's domain at one of them. */
  private static List<Point> randomPoints(Maximand maximand) {
    Dense x = maximand.random(new SplittableRandom(15));
    return List.of(
        Point.accepted(maximand).moveTo(x), Point.accepted(maximand).moveTo(x.scale(-1)));
  }

  /** The largest of some terms, in size, at one of their entries. */
  private static double largest(Point point, List<Term> terms, int entry) {
    double largest = 0;
    for (Term term : terms) {
      Dense values = point.evaluation().valuesOf(term);
      largest = Math.max(largest, Math.abs(values.get(0, Math.min(entry, values.columns - 1))));
    }
    return largest;
  }
}
