package org.stiefel.engine.run;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.stiefel.Iteration;
import org.stiefel.Options;
import org.stiefel.Status;
import org.stiefel.engine.accuracy.Judge;
import org.stiefel.engine.ascent.Monitor;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.nonsmooth.Multipliers;

/** The record of one run: it keeps the history, and decides when the run is over. */
final class RunLog implements Monitor, Multipliers.Log {
  /** Steps without progress that mean a stall, when the residual is at the level of rounding. */
  private static final int PATIENCE_AT_ROUNDING = 10;

  /** The same above that level; it grows by a quarter of the steps taken. */
  private static final int PATIENCE = 100;

  /** An error has fallen if it is below this share of the least so far. */
  private static final double PROGRESS = 0.99;

  /** The same at the level of rounding, where smaller changes are chance. */
  private static final double PROGRESS_AT_ROUNDING = 0.5;

  /** A value has risen if it gains this many times its rounding. */
  private static final double CLEAR_GAIN = 10;

  /** A residual within this many times the gradient's rounding is at that level. */
  private static final double NEAR_ROUNDING = 20;

  /** Steps without progress after which rounding may be the cause. */
  private static final int SUSPICIOUS = 3;

  /** Steps in which a run near a kink must halve its residual. */
  private static final int CRAWL = 250;

  private static final Judge.Errors UNJUDGED = new Judge.Errors(1, 1);

  final List<Iteration> history = new ArrayList<>();
  final GradientWatch gradient;

  private final Options options;
  private final Budget budget;
  private final Set<String> solvers = new LinkedHashSet<>();

  /** The solvers that have handed over to the present one, which is first. */
  private final Deque<String> active = new ArrayDeque<>(List.of("start"));

  private @Nullable String withdrawn;
  private final Judge judge;
  private Judge.Errors errors = UNJUDGED;
  private Judge.Errors least = errors;
  private @Nullable Point judged;
  private long judgedAt;
  private double bestValue;
  private double residualBeforeCrawl = Double.POSITIVE_INFINITY;
  private int idleSteps;
  private boolean stalled;

  /** Records the start. */
  RunLog(Options options, Budget budget, Point start) {
    this.options = options;
    this.budget = budget;
    judge = Judge.of(options.tolerance(), start);
    append(start.objective(), start.residual(), active.element());
    gradient = new GradientWatch(start);
  }

  @Override
  public void enter(String name, Point point) {
    active.push(name);
    restart(point);
  }

  @Override
  public void leave() {
    active.pop();
  }

  @Override
  public void jump(String name, Point point) {
    recordJump(name, point);
    resume(point, Judge.Margin.STEP);
  }

  /** Records a move that was no solver's step, such as one off a saddle, without judging it. */
  void recordJump(String name, Point point) {
    append(point.objective(), point.residual(), name);
    errors = UNJUDGED;
  }

  /** Corrects the last entry and the verdict, after the point has been recomputed from scratch. */
  void resume(Point point, Judge.Margin margin) {
    correct(point.objective(), point.residual());
    errors = judge.errors(point, margin, margin != Judge.Margin.STEP);
    restart(point);
  }

  /** Corrects the last entry. */
  void correct(double objective, double residual) {
    Iteration last = history.get(steps());
    history.set(steps(), new Iteration(last.index(), objective, residual, last.solver()));
  }

  /** Corrects the objective of every entry. */
  void correctAll(DoubleUnaryOperator objective) {
    history.replaceAll(
        entry ->
            new Iteration(
                entry.index(),
                objective.applyAsDouble(entry.objective()),
                entry.residual(),
                entry.solver()));
  }

  private void restart(Point point) {
    least = errors;
    bestValue = point.value();
    idleSteps = 0;
    stalled = false;
  }

  @Override
  public int steps() {
    return history.size() - 1;
  }

  /** Whether the latest point has passed every test of the {@link Judge}. */
  boolean isAccurate() {
    return errors.worst() <= options.tolerance();
  }

  /** Whether the latest step was judged at this very point, in these coordinates. */
  boolean hasJudged(Point point) {
    return point.equals(judged) && point.version() == judgedAt;
  }

  /** The error to forecast from. The columns' comes first: stiff rows keep the residual near 1. */
  @Override
  public double error(Point latest) {
    return errors.columns() > options.tolerance() ? errors.columns() : errors.worst();
  }

  /** The strategies that took steps, in order; or the one chosen, if none did. */
  String solvers() {
    return solvers.isEmpty() ? options.solver() : String.join("+", solvers);
  }

  Optional<String> withdrawn() {
    return gradient.fault().or(() -> Optional.ofNullable(withdrawn));
  }

  /** Why no strategy may go on, if none may. */
  Optional<Status> verdict() {
    return isAccurate() ? Optional.of(Status.CONVERGED) : limit();
  }

  /** The limit that the run has reached, if any. */
  @Override
  public Optional<Status> limit() {
    if (gradient.isHopeless()) {
      return Optional.of(Status.STALLED);
    }
    return steps() >= options.maxIterations()
        ? Optional.of(Status.MAX_ITERATIONS)
        : budget.exhausted();
  }

  @Override
  public boolean isFinished() {
    return stalled || isOver();
  }

  @Override
  public boolean isOver() {
    return verdict().isPresent();
  }

  @Override
  public boolean isInterrupted() {
    return budget.isExhausted();
  }

  @Override
  public void step(Point point) {
    record(point.objective(), point.residual());
    errors = judge.errors(point, Judge.Margin.STEP, idleSteps >= SUSPICIOUS);
    judged = point;
    judgedAt = point.version();
    boolean atRounding = isAtRounding(point);
    double factor = atRounding ? PROGRESS_AT_ROUNDING : PROGRESS;
    boolean columnsFell =
        errors.columns() > 0
            && (least.columns() == 0 || errors.columns() < factor * least.columns());
    if (columnsFell
        || errors.residual() < factor * least.residual()
        || point.value() > bestValue + CLEAR_GAIN * point.noise()) {
      least =
          new Judge.Errors(
              Math.min(least.residual(), errors.residual()),
              columnsFell ? errors.columns() : least.columns());
      bestValue = Math.max(bestValue, point.value());
      idleSteps = 0;
    }
    stalled =
        ++idleSteps > (atRounding ? PATIENCE_AT_ROUNDING : PATIENCE + steps() / 4) || crawls(point);
    gradient.step(point, steps(), least.residual());
  }

  /** Along a kink every step gains a little, while the residual stays. */
  private boolean crawls(Point point) {
    if (steps() % CRAWL != 0) {
      return false;
    }
    boolean halved = least.residual() < residualBeforeCrawl / 2;
    residualBeforeCrawl = least.residual();
    return !halved && Obstacles.isNearKink(point);
  }

  /** Records a step without judging it. */
  @Override
  public void record(double objective, double residual) {
    solvers.add(active.element());
    append(objective, residual, active.element());
  }

  /** Whether the residual is near its rounding, and hides no smaller columns. */
  private static boolean isAtRounding(Point point) {
    return !point.maximand.space.isGraded()
        && point.defect() <= NEAR_ROUNDING * point.gradientNoise();
  }

  private void append(double objective, double residual, String solver) {
    Iteration iteration = new Iteration(history.size(), objective, residual, solver);
    history.add(iteration);
    options
        .listener()
        .ifPresent(listener -> Plugins.run("the listener", () -> listener.accept(iteration)));
  }

  @Override
  public void withdrawGuarantee(String reason) {
    withdrawn = withdrawn == null ? reason : withdrawn;
  }
}
