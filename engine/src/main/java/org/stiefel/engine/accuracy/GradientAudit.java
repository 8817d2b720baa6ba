package org.stiefel.engine.accuracy;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.formula.Term;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Interruption;

/**
 * Compares the gradients of plugins and lambdas with differences of their values, along one random
 * curve on the manifold. Where all is well that costs two evaluations.
 *
 * <p>A wrong gradient errs in proportion to the step. Curvature, noise and kinks do not, or do so
 * on both sides alike; so a suspicion counts only if a longer step confirms it.
 */
public final class GradientAudit {
  /** The step, as a share of the length of a column. Its differences have about eight digits. */
  private static final double STEP = 1e-4;

  /** How many times longer the confirming step is. */
  private static final double STRETCH = 10;

  /** An error below this share of the slope is allowed, as for a gradient from differences. */
  private static final double TOLERABLE = 1e-5;

  /** The errors at the two steps must agree to this share. */
  private static final double AGREEMENT = 0.2;

  /** A change below this many times the value's rounding says nothing. */
  private static final double ROUNDINGS = 100;

  private final Point point;
  private final List<Term> suspects;
  private final Point moved;
  private final Dense direction;

  /** The change in one term's share of the value, as measured and as its gradient claims. */
  private record Change(double measured, double claimed) {
    double error() {
      return measured - claimed;
    }
  }

  /** The changes for a step ahead and a step back. */
  private record Probe(Change ahead, Change behind) {
    double measured() {
      return (ahead.measured - behind.measured) / 2;
    }

    double claimed() {
      return (ahead.claimed - behind.claimed) / 2;
    }

    double error() {
      return measured() - claimed();
    }

    /** Proportional to the square of the step, except at a kink. */
    double bend() {
      return Math.abs(ahead.error() + behind.error()) / 2;
    }
  }

  private GradientAudit(Point point, List<Term> suspects) {
    this.point = point;
    this.suspects = suspects;
    moved = new Point(point.maximand);
    direction = point.maximand.random(new SplittableRandom(19));
    direction.scale(point.x().norm() / Math.sqrt(point.maximand.k) / direction.norm());
  }

  /** Says whose gradient is wrong at this point, if anybody's is and there is time to tell. */
  public static Optional<String> fault(Point point) {
    List<Term> suspects = new ArrayList<>();
    for (Term term : point.maximand.formula.root().postOrder()) {
      if ((term instanceof Leaf leaf && !leaf.isBuiltIn())
          || (term instanceof Term.Call call && !Composers.isBuiltIn(call.phi))) {
        suspects.add(term);
      }
    }
    try {
      return suspects.isEmpty() ? Optional.empty() : new GradientAudit(point, suspects).fault();
    } catch (Interruption.Stopped outOfTime) {
      return Optional.empty();
    }
  }

  private Optional<String> fault() {
    List<Probe> near = probe(STEP);
    List<Probe> far = List.of();
    for (int i = 0; i < near.size(); i++) {
      if (isSuspicious(near.get(i), suspects.get(i))) {
        far = far.isEmpty() ? probe(STRETCH * STEP) : far;
        if (!far.isEmpty() && confirms(far.get(i), near.get(i))) {
          return Optional.of(accusation(suspects.get(i), near.get(i)));
        }
      }
    }
    return Optional.empty();
  }

  private boolean isSuspicious(Probe probe, Term term) {
    // A random direction has about this share of any gradient, even where that is normal.
    double usual =
        term instanceof Leaf leaf
            ? STEP
                * gradientOf(leaf).norm()
                * direction.norm()
                / Math.sqrt((double) direction.rows * direction.columns)
            : 0;
    double slope = Math.abs(probe.measured()) + Math.abs(probe.claimed()) + usual;
    return Math.abs(probe.error()) > TOLERABLE * slope + ROUNDINGS * point.noise();
  }

  private static boolean confirms(Probe far, Probe near) {
    double error = Math.abs(near.error());
    boolean kink =
        near.bend() > AGREEMENT * error && far.bend() < Math.pow(STRETCH, 1.5) * near.bend();
    return !kink && Math.abs(far.error() / STRETCH - near.error()) < AGREEMENT * error;
  }

  private String accusation(Term term, Probe probe) {
    double unit = STEP * point.maximand.scale;
    return String.format(
        Locale.ROOT,
        "the gradient of %s is wrong: along a random direction it gives the slope %.6g, where the"
            + " values have %.6g. Correct it; 'stiefel check' tests it",
        term instanceof Leaf leaf ? leaf.who : ((Term.Call) term).who,
        probe.claimed() / unit,
        probe.measured() / unit);
  }

  /** A probe of each suspect; none if a step leaves the objective's domain. */
  private List<Probe> probe(double step) {
    List<Change> ahead = changes(step);
    List<Change> behind = ahead.isEmpty() ? ahead : changes(-step);
    return IntStream.range(0, behind.size())
        .mapToObj(i -> new Probe(ahead.get(i), behind.get(i)))
        .toList();
  }

  private List<Change> changes(double step) {
    if (moved.moveTo(moved.x().set(point.x()).add(step, direction)).value()
        == Double.NEGATIVE_INFINITY) {
      return List.of();
    }
    Dense displacement = moved.x().copy().add(-1, point.x());
    ToDoubleFunction<Term> change = term -> point.evaluation().linearGain(term, moved.evaluation());
    List<Change> changes = new ArrayList<>();
    for (Term term : suspects) {
      double claimed =
          term instanceof Leaf leaf
              ? gradientOf(leaf).dot(displacement)
              : ((Term.Call) term).arguments.stream().mapToDouble(change).sum();
      changes.add(new Change(change.applyAsDouble(term), claimed));
    }
    return changes;
  }

  private Dense gradientOf(Leaf leaf) {
    return point.gradientOf(List.of(leaf));
  }
}
