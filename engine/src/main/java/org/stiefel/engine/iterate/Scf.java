package org.stiefel.engine.iterate;

import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.stiefel.Approach;
import org.stiefel.engine.analysis.Plan;
import org.stiefel.engine.analysis.Ratio;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.model.Block;
import org.stiefel.engine.model.Point;

/**
 * The safeguarded, accelerated SCF iteration.
 *
 * <p>Under a guarantee each plain step is taken, after checking the Ansatz inequality. Otherwise a
 * level shift is raised until the step gains a share of what its slope promised: "f did not fall"
 * would accept the two-cycles of equal f that SCF is known for. An Anderson extrapolation replaces
 * the step only where it gains more.
 */
public final class Scf {
  private static final double SUFFICIENT = 0.1;

  /** A step that gains this share of its slope was shorter than it had to be. */
  private static final double TIMID = 0.75;

  private static final int MAX_SHIFTS = 40;

  private final Point at;
  private final Point next;
  private final Point extrapolated;
  private final Plan plan;
  private final ScfStep step;
  private final Anderson anderson = new Anderson();
  private boolean trusted;
  private double level;

  /** An iteration that moves {@code point}; the preconditioner serves a large eigenproblem. */
  public Scf(
      Point point,
      Plan plan,
      Function<Point, BlockMap> preconditioner,
      BooleanSupplier interrupted) {
    this.plan = plan;
    at = point;
    next = new Point(point.maximand);
    extrapolated = new Point(point.maximand);
    trusted = plan.holds();
    step =
        plan.approach() == Approach.NPDO
            ? new NpdoStep(point.maximand, plan)
            : new NepvStep(point, plan, preconditioner, interrupted);
  }

  /** Takes over what an iteration on a similar problem has learned. */
  void continueFrom(Scf other) {
    level = other.level;
    trusted = other.trusted;
  }

  /** Climbs until the monitor is satisfied or no step gains. */
  public void climb(Monitor monitor) {
    anderson.reset();
    while (!monitor.isFinished()) {
      double gain = findStep(monitor);
      if (Double.isNaN(gain)) {
        return;
      }
      if (anderson.extrapolate(at.x(), next.x(), extrapolated.x())) {
        Block block = extrapolated.block();
        at.maximand.manifold.polar(block.x, block.mx);
        step.alignment.align(block, null);
        block.multiply();
        if (extrapolated.evaluate().gainOver(at) > gain) {
          next.swap(extrapolated);
        }
      }
      at.swap(next);
      if (at.separateScales()) {
        anderson.reset();
      }
      monitor.step(at);
    }
  }

  /** Leaves an acceptable step in {@code next} and returns its gain, or NaN if there is none. */
  private double findStep(Monitor monitor) {
    for (int attempt = 0; attempt < MAX_SHIFTS && !monitor.isInterrupted(); attempt++) {
      double eta = step.take(at, level, next);
      double gain = next.gainOver(at);
      if (trusted && level == 0 && meetsPremises()) {
        double slack = 100 * at.noise() + 1e-9 * (Math.abs(eta) + at.multiplier().norm());
        if (gain < plan.omega() * eta - slack) {
          trusted = false;
          Blame.find(at, next, step, slack).ifPresent(monitor::withdrawGuarantee);
        } else if (gain >= -at.noise()) {
          return gain;
        }
      }
      double slope = Math.abs(at.slopeToward(next));
      double noiseOfEta = at.noise() + at.maximand.k * Math.ulp(level);
      if (gain > 0 && gain >= SUFFICIENT * slope && gain >= 0.01 * (eta - 100 * noiseOfEta)) {
        if (level > 0 && gain > TIMID * slope) {
          level = level > 1e-6 * at.defect() && !trusted ? level / 2 : 0;
          anderson.reset();
        }
        return gain;
      }
      // Past this level the step is below the rounding of P, as at a kink or a domain's edge.
      if (at.defect() <= at.gradientNoise() || level > 1e16 * at.defect()) {
        break;
      }
      level =
          Math.max(
              3 * level, 0.01 * (at.multiplier().norm() + at.defect()) / Math.sqrt(at.maximand.k));
      anderson.reset();
    }
    level = 0;
    return Double.NaN;
  }

  /** Another solver may have left ℙ, or made the numerator of a θ-ratio negative. */
  private boolean meetsPremises() {
    Ratio ratio = plan.ratio();
    return step.alignment.contains(at)
        && (ratio == null
            || ratio.theta() == 1
            || ratio.numeratorAt(at.evaluation()::valueOf) >= 0);
  }
}
