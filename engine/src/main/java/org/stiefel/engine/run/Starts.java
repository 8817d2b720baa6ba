package org.stiefel.engine.run;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.engine.analysis.Group;
import org.stiefel.engine.analysis.Plan;
import org.stiefel.engine.analysis.Ratio;
import org.stiefel.engine.ascent.Alignment;
import org.stiefel.engine.formula.Arithmetic;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.formula.Term;
import org.stiefel.engine.linear.Indexing;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.manifold.Manifold;
import org.stiefel.engine.model.Block;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.refine.Relaxation;
import org.stiefel.kernel.Dense;

/** Makes a start: feasible, inside the objective's domain, aligned, and as good as is cheap. */
final class Starts {
  private static final int DOMAIN_ATTEMPTS = 100;

  /** The share of noise in a guess; it keeps the guess out of any invariant subspace. */
  private static final double NOISE = 1e-2;

  /** A step whose square is well above rounding. */
  private static final double NUDGE = 1e-6;

  private final Task task;
  private final Maximand maximand;
  private final Plan plan;
  private final SideProblem side;

  /** Why the θ-ratio theorem does not cover the run from the last start, if it does not. */
  @Nullable String uncovered;

  /** See {@link Maximand#usualSlope}; NaN until a random point has been tried. */
  private double usualSlope = Double.NaN;

  Starts(Task task) {
    this.task = task;
    maximand = new Maximand(task.analysis().formula(), task.coordinates().space());
    plan = task.plan();
    side = new SideProblem(task.setting(), task.budget(), task.lowered());
  }

  /** From a given matrix; empty if the objective is not defined there. */
  Optional<Point> from(Dense x) {
    Point point = place(x);
    if (!isDefined(point)) {
      // At the edge of a root's domain, rounding decides the sign.
      Dense nudge = noise(new SplittableRandom(0));
      point = place(nudge.combine(NUDGE * point.x().norm() / nudge.norm(), 1, point.x()));
    }
    return isDefined(point) ? Optional.of(finish(point)) : Optional.empty();
  }

  /**
   * From a random matrix.
   *
   * @param informed whether to prefer the polar factor of the aligned atoms' blocks, or of the
   *     {@link Relaxation}, or a {@link SampleStart}, if it is better
   */
  Point random(SplittableRandom random, boolean informed) {
    Dense guess = inUnits(sumOfBlocks());
    Dense first = inUnits(noise(random));
    // The sample comes first, so that the JIT learns on the cheap evaluations.
    Optional<Dense> sampled = informed ? SampleStart.from(first, maximand, task) : Optional.empty();
    Point best = place(first);
    usualSlope = slopeOfCompiled(best);
    for (int attempt = 0;
        attempt < DOMAIN_ATTEMPTS
            && (!isDefined(best) || (informed && attempt < 2 && guess.norm() > 0));
        attempt++) {
      Dense x = noise(random);
      // The attempts take turns: near the guess, near its negative, and two at random.
      if (guess.norm() > 0 && attempt % 4 < 2) {
        x.combine(
            (informed ? NOISE : 1) / x.norm(), (attempt % 2 == 0 ? 1 : -1) / guess.norm(), guess);
      }
      Point other = place(inUnits(x));
      best = other.value() > best.value() ? other : best;
    }
    if (!isDefined(best)) {
      throw new InvalidInputException(
          maximand.formula.root()
              + " is undefined at every start tried: a root or a logarithm meets a negative number,"
              + " a matrix is singular, or a value overflows. Give a start where it is defined");
    }
    boolean quadratic =
        informed
            && guess.norm() > 0
            && (task.analysis().isBoundedByLinearization() || maximand.columnWeight().isPresent());
    Point other = (quadratic ? Relaxation.at(best) : sampled).map(this::place).orElse(best);
    return finish(other.value() > best.value() ? other : best);
  }

  /** A feasible point at the least cost, for when time is up before a start has been made. */
  Point hurried(@Nullable Dense given) {
    Point point = new Point(maximand);
    Block block = point.block();
    if (given != null) {
      block.x.set(given);
    }
    maximand.manifold.makeFeasibleQuickly(block.x, block.mx);
    block.multiply();
    return isDefined(point.evaluate()) ? point : random(new SplittableRandom(0), false);
  }

  /**
   * Divides the rows by their units in a steep denominator. A ratio hardly depends on the scale of
   * a column, so from any other start the soft rows would go unnoticed for a long time.
   */
  private Dense inUnits(Dense x) {
    for (Term denominator : task.analysis().denominators()) {
      Symmetric matrix = maximand.space.operatorOf(denominator).orElse(null);
      if (matrix != null && matrix.sizes().isSteep()) {
        int top = maximand.space.inputs.get(((Leaf) denominator).firstInput()).top();
        matrix.sizes().equilibrate(x.rows(top, top + matrix.order()));
      }
    }
    return x;
  }

  /** The size of the compiled atoms' gradient along the manifold; 0 without any. */
  private double slopeOfCompiled(Point point) {
    List<Leaf> compiled = maximand.leaves.stream().filter(Leaf::isCompiled).toList();
    if (compiled.isEmpty() || !isDefined(point)) {
      return 0;
    }
    Dense gradient = point.gradientOf(compiled);
    Dense normal = Manifold.symmetrize(maximand.manifold.overlap(point.x(), gradient));
    return maximand.manifold.dualNorm(
        maximand.manifold.multiply(-1, point.block().mx, normal, 1, gradient));
  }

  private Dense noise(SplittableRandom random) {
    return maximand.random(random);
  }

  private static boolean isDefined(Point point) {
    return point.value() > Double.NEGATIVE_INFINITY;
  }

  /** The aligned atoms' blocks in their columns, added up; without any, it has no columns. */
  private Dense sumOfBlocks() {
    if (maximand.leaves.stream().allMatch(leaf -> leaf.declaration.alignment().isEmpty())) {
      return new Dense(maximand.space.n, 0);
    }
    Dense sum = maximand.zeros();
    for (Leaf leaf : maximand.leaves) {
      leaf.declaration
          .alignment()
          .map(name -> maximand.space.inputs.get(leaf.input(name)))
          .ifPresent(
              input -> {
                Dense block = input.block().orElseThrow();
                Indexing.addToColumns(
                    1,
                    block,
                    leaf.columns(input.width(maximand.k)),
                    sum.rows(input.top(), input.top() + block.rows));
              });
    }
    return sum;
  }

  /** The nearest feasible point, moved into the plan's set ℙ. */
  private Point place(Dense x) {
    Point point = new Point(maximand);
    maximand.manifold.polar(Manifold.nearUnit(x, point.x()), point.block().mx);
    new Alignment(maximand, plan.groups()).align(point.block(), null);
    point.block().multiply();
    return point.evaluate();
  }

  private Point finish(Point placed) {
    Point point = placed;
    List<Group> groups = plan.holds() ? plan.groups() : task.analysis().alignableGroups();
    if (!groups.isEmpty()) {
      Point aligned = new Point(maximand);
      aligned.block().set(point.block());
      new Alignment(maximand, groups).align(aligned.block(), point);
      aligned.block().multiply();
      point = aligned.evaluate().value() >= point.value() ? aligned : point;
    }
    for (Term.Call call : Obstacles.underflowing(point)) {
      point = outOfUnderflow(point, call.arguments.get(0));
    }
    uncovered = null;
    Ratio ratio = task.analysis().ratio().orElse(null);
    if (ratio != null && ratio.theta() != 1 && ratio.numeratorAt(point.evaluation()::valueOf) < 0) {
      Point raised =
          side.climb(
              maximand.formula.with(ratio.numerator(), false),
              maximand.space,
              point.x(),
              value -> value > 0);
      if (raised.objective() >= 0) {
        point.moveTo(raised.x());
      } else if (plan.ratio() != null) {
        uncovered =
            "the θ-ratio theorem needs a numerator ≥ 0, and raising "
                + ratio.numerator()
                + " found none";
      }
    }
    // Where the gradient happens to vanish, any other point gives the objective's scale.
    Point typical = point.gradientSize() > 0 ? point : place(noise(new SplittableRandom(0)));
    if (Double.isNaN(usualSlope)) {
      usualSlope =
          maximand.leaves.stream().anyMatch(Leaf::isCompiled)
              ? slopeOfCompiled(place(noise(new SplittableRandom(0))))
              : 0;
    }
    double size = Math.max(usualSlope, isDefined(typical) ? typical.gradientSize() : 0);
    return point.rescaled(maximand.withUsualSlope(usualSlope).normalized(size));
  }

  /** Raises the argument of an exponential, if the objective gains by that. */
  private Point outOfUnderflow(Point point, Term exponent) {
    Point raised =
        side.climb(
            maximand.formula.with(Arithmetic.logSumExp(List.of(exponent)), false),
            maximand.space,
            point.x(),
            value -> value > Obstacles.HEALTHY_EXPONENT);
    Point other = place(raised.x());
    return other.value() > point.value() ? other : point;
  }
}
