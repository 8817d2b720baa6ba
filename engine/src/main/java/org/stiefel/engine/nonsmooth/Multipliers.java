package org.stiefel.engine.nonsmooth;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.stiefel.Status;
import org.stiefel.engine.accuracy.Judge;
import org.stiefel.engine.ascent.Climb;
import org.stiefel.engine.ascent.LocalModel;
import org.stiefel.engine.ascent.Monitor;
import org.stiefel.engine.ascent.OffTheRecord;
import org.stiefel.engine.ascent.Setting;
import org.stiefel.engine.ascent.Site;
import org.stiefel.engine.ascent.Until;
import org.stiefel.engine.kinks.Envelope;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.precondition.Preconditioner;
import org.stiefel.engine.solvers.Lbfgs;
import org.stiefel.engine.solvers.TrustRegion;
import org.stiefel.kernel.Dense;

/**
 * One run of the method of multipliers, on the manifold.
 *
 * <p>It climbs a smooth objective in which an {@link Envelope} stands for each kink. At first the
 * envelopes have no multipliers and are sharpened level by level, under L-BFGS. That settles the
 * coarse shape of P, which sharp kinks would pin. Then a few semismooth Newton steps and a step of
 * the multipliers take turns.
 *
 * <p>The residual is that of the smooth objective plus the largest gap. If it is small, the
 * gradient is nearly normal to the manifold for subgradients that are taken nearby.
 */
public final class Multipliers {
  /** The name of its steps. */
  public static final String NAME = "multipliers";

  private static final Logger LOG = LoggerFactory.getLogger(Multipliers.class);

  /** A level ends after so many steps, or once its residual has fallen by this factor. */
  private static final int LEVEL_STEPS = 50;

  private static final double LEVEL_GAIN = 1e-3;

  /** The most Newton steps between two of the multipliers, and the digit that each is to gain. */
  private static final int NEWTON_STEPS = 20;

  private static final double FORCING = 0.1;

  /**
   * Where rotations or phases leave the objective unchanged, the envelopes gain by turning away
   * from their multipliers, with a curvature of about the gradient over the sharpness. This many
   * times that holds P still.
   */
  private static final double DRAG = 4;

  /** The most steps beyond the tolerance, which are taken until all zeros can be made exact. */
  private static final int EXTRA_STEPS = 6;

  /** Each of those aims at this share of the residual. */
  private static final double EXTRA_GAIN = 0.03;

  /** Failing that, the overlaps that count as slight, in turn; see {@link Support#impose}. */
  private static final List<Double> SLIGHT = List.of(1e-6, 1e-3, 1.0);

  /** Steps in which neither the residual nor the value improves, before a run has stalled. */
  private static final int PATIENCE = 100;

  /** The random points that show the usual sizes of the arguments. */
  private static final int EXAMPLES = 2;

  /** What a run reports to. */
  public interface Log {
    /** The limit that the run has reached, if any. */
    Optional<Status> limit();

    boolean isInterrupted();

    void record(double objective, double residual);
  }

  /**
   * Where a run has been: P, its value, its residual, and the symmetric part of its Λ.
   *
   * @param spared the entries that should be zero, and are tiny
   */
  public record Reached(Dense x, double value, double residual, Dense multiplier, long spared) {}

  /** Values points under the objective itself. */
  private final Point exact;

  /** The iterate, under the objective with envelopes. */
  private final Point point;

  private final Site smooth;
  private final Setting setting;
  private final List<Envelope> envelopes;
  private final Sharpness sharpness;
  private final Penalties penalties;
  private final Log log;
  private final double tolerance;

  /** For rows of very different sizes, which the plain residual does not see. */
  private final @Nullable Judge judge;

  private Reached best;

  /**
   * Prepares a run.
   *
   * @param exact the start, under the objective itself; it is moved to the answer
   * @param smooth the same point under the objective with these envelopes
   */
  public Multipliers(Point exact, Site smooth, List<Envelope> all, Setting setting, Log log) {
    this.exact = exact;
    this.smooth = smooth;
    this.setting = setting;
    this.log = log;
    envelopes = all.stream().filter(Envelope::hasBeenCalled).toList();
    point = smooth.point;
    sharpness = new Sharpness(envelopes);
    penalties = new Penalties(point, envelopes);
    tolerance = setting.options().tolerance();
    judge = point.maximand.space.isGraded() ? Judge.of(tolerance / 2, point) : null;
    best =
        new Reached(
            exact.x().copy(), exact.value(), exact.residual(), exact.symmetricMultiplier(), 0);
  }

  /** The answer, or the best point so far. */
  public Reached reached() {
    return best;
  }

  /**
   * Runs to the end, and says why it ended.
   *
   * @param skipped the share of the levels to leave out; a blunt one forgets much of the start
   */
  public Status climb(double skipped) {
    try {
      measure();
      double level = Sharpness.BLUNTEST * Math.pow(Sharpness.SHARP / Sharpness.BLUNTEST, skipped);
      for (; level < Sharpness.SHARP && log.limit().isEmpty(); level *= 2) {
        climbLevel(level);
      }
      return log.limit().orElseGet(this::converge);
    } finally {
      place(exact, best.x);
    }
  }

  private void measure() {
    SplittableRandom random = new SplittableRandom(0);
    Point example = Point.accepted(point.maximand);
    envelopes.forEach(Envelope::measure);
    for (int i = 0; i < EXAMPLES; i++) {
      example.moveTo(point.maximand.random(random));
      envelopes.forEach(Envelope::measure);
    }
  }

  /** Moves a point to a feasible X, bit for bit. */
  private static void place(Point target, Dense x) {
    target.maximand.manifold.applyMetric(target.x().set(x), target.block().mx);
    target.block().multiply();
    target.evaluate();
  }

  /** The smooth problem, under the penalties' preconditioner if there are any. */
  private Site site(Supplier<Preconditioner> ofPenalties) {
    return penalties.isEmpty()
        ? smooth
        : new Site(point, smooth.analysis, ofPenalties.get(), setting);
  }

  private Monitor steps(int most) {
    return new OffTheRecord(most, log::isInterrupted, reason -> {});
  }

  private void sharpenAll(double level) {
    sharpness.setAll(level);
    point.evaluate();
    envelopes.forEach(Envelope::verify);
  }

  private void climbLevel(double level) {
    sharpenAll(level);
    double enough = Math.max(tolerance, LEVEL_GAIN * point.residual());
    Monitor monitor = new Until(steps(LEVEL_STEPS), at -> at.residual() < enough);
    new Lbfgs().climb(new Climb(site(penalties::coarse), monitor));
    record(error());
  }

  /** How far the smooth objective is from stationary. */
  private double error() {
    return judge == null ? point.residual() : judge.errors(point, Judge.Margin.STEP, false).worst();
  }

  private double gap() {
    return envelopes.stream().mapToDouble(Envelope::gap).max().orElse(0);
  }

  /** Ends a step. The envelopes may have seen trials since they saw the point. */
  private Reached record(double error) {
    point.evaluate();
    Reached here =
        new Reached(
            point.x().copy(),
            exact.adopt(point).value(),
            error + gap(),
            point.symmetricMultiplier(),
            0);
    best = here.value >= best.value ? here : best;
    log.record(exact.objective(), here.residual);
    LOG.debug("sharpness {}, error {}, residual {}", sharpness.least(), error, here.residual);
    return here;
  }

  private Status converge() {
    sharpenAll(Sharpness.SHARP);
    Climb ascent = new Climb(site(penalties::preconditioner), steps(Integer.MAX_VALUE));
    LocalModel model = ascent.newTangentModel();
    TrustRegion region = new TrustRegion(ascent, model);
    double least = Double.POSITIVE_INFINITY;
    Reached here = best;
    for (int idle = 0; idle < PATIENCE && log.limit().isEmpty(); idle++) {
      double before = best.value;
      double error = newton(region, model, tolerance / 2);
      here = record(error);
      if (here.residual < least / 2 || here.value > before + margin(tolerance)) {
        least = Math.min(least, here.residual);
        idle = 0;
      }
      if (here.residual <= tolerance && !isBest(here)) {
        // The climb has passed a better point, and sharper kinks will hold it nearer to that.
        sharpness.restart();
        place(point, best.x);
        continue;
      }
      if (here.residual <= tolerance && finish(here, region, model)) {
        return Status.CONVERGED;
      }
      sharpness.step(error, tolerance / 2, idle);
      point.evaluate();
    }
    best = withSomeZeros(here, this::isBest).orElse(best);
    return log.limit().orElse(Status.STALLED);
  }

  /** Makes the zeros of an accurate point exact, and takes that as the answer if it can. */
  private boolean finish(Reached first, TrustRegion region, LocalModel model) {
    Optional<Reached> lesser = Optional.empty();
    Reached here = first;
    for (int step = 0; ; step++) {
      Optional<Reached> answer = withZeros(here, 0).filter(found -> found.residual <= tolerance);
      if (answer.isEmpty()) {
        double allowed = lesser.map(Reached::residual).orElse(Judge.accuracy(tolerance));
        lesser = or(withSomeZeros(here, found -> found.residual < allowed), lesser);
      }
      if (answer.isPresent() || step == EXTRA_STEPS || log.limit().isPresent()) {
        best = or(answer, lesser).orElse(best);
        return answer.isPresent() || lesser.isPresent();
      }
      double enough = EXTRA_GAIN * Math.min(tolerance, here.residual);
      sharpness.step(here.residual - gap(), enough, 0);
      point.evaluate();
      here = record(newton(region, model, enough));
    }
  }

  private static Optional<Reached> or(Optional<Reached> first, Optional<Reached> second) {
    return first.or(() -> second);
  }

  /** Climbs until the error is below the gap, or is enough, and returns the error. */
  private double newton(TrustRegion region, LocalModel model, double enough) {
    boolean mayTurn =
        exact.maximand.isInvariant()
            || point.x().isComplex()
            || point.maximand.space.hasSeveralUnknowns();
    model.resistRotations(mayTurn ? DRAG * point.gradientSize() / sharpness.least() : 0);
    penalties.weigh();
    double error = error();
    for (int step = 0; step < NEWTON_STEPS && error > enough; step++) {
      if ((step > 0 && error <= gap()) || !region.search(FORCING)) {
        break;
      }
      error = error();
    }
    return error;
  }

  /** What a value may fall short by, at this relative accuracy. */
  private double margin(double accuracy) {
    return accuracy * Math.max(Math.abs(best.value), point.gradientSize()) + exact.noise();
  }

  private boolean isBest(Reached reached) {
    return reached.value >= best.value - margin(Judge.accuracy(tolerance));
  }

  /** The first good point with zeros, for which as few entries as possible are spared. */
  private Optional<Reached> withSomeZeros(Reached here, Predicate<Reached> good) {
    Optional<Reached> found = withZeros(here, 0).filter(good);
    for (int i = 0; i < SLIGHT.size() && found.isEmpty(); i++) {
      found = withZeros(here, SLIGHT.get(i)).filter(good);
    }
    return found;
  }

  /**
   * The point with the entries that the penalties hold at zero set to zero, if that can be made
   * feasible. The distance that it has moved is added to its residual.
   */
  private Optional<Reached> withZeros(Reached here, double slight) {
    if (!penalties.areWeighed()) {
      return Optional.of(here);
    }
    Dense wanted = penalties.support(tolerance);
    Dense x = exact.x().set(here.x);
    exact.maximand.manifold.applyMetric(x, exact.block().mx);
    if (!new Support(point.maximand.manifold, wanted.copy()).impose(exact.block(), slight)) {
      return Optional.empty();
    }
    place(exact, x);
    double residual = here.residual + x.copy().add(-1, here.x).norm() / x.norm();
    double spared = x.abs().map(Math::signum).dot(wanted.map(free -> 1 - free));
    return Optional.of(
        new Reached(x.copy(), exact.value(), residual, here.multiplier, Math.round(spared)));
  }
}
