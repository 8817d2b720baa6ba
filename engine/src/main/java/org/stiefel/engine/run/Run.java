package org.stiefel.engine.run;

import java.util.ArrayList;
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
import org.stiefel.engine.iterate.Monitor;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.model.Point;

/** The record of one run: it keeps the history, and decides when the run is over. */
final class Run implements Monitor {
  /** Steps without progress that mean a stall, when the residual is at the level of rounding. */
  private static final int PATIENCE_AT_ROUNDING = 10;

  private static final int PATIENCE = 100;

  /** Steps without progress after which rounding may be the cause. */
  private static final int SUSPICIOUS = 3;

  /** Steps in which a run near a kink must halve its residual. */
  private static final int CRAWL = 250;

  private static final Judge.Errors UNJUDGED = new Judge.Errors(1, 1);

  final List<Iteration> history = new ArrayList<>();

  private final Options options;
  private final Budget budget;
  private final Set<String> solvers = new LinkedHashSet<>();
  private String solver = "start";
  private @Nullable String withdrawn;
  private final Judge judge;
  private Judge.Errors errors = UNJUDGED;
  private Judge.Errors least = errors;
  private double bestValue;
  private double residualBeforeCrawl = Double.POSITIVE_INFINITY;
  private int idleSteps;
  private boolean stalled;

  /** Records the start. */
  Run(Options options, Budget budget, Point start) {
    this.options = options;
    this.budget = budget;
    judge = new Judge(options.tolerance(), start);
    append(start.objective(), start.residual());
  }

  /** Names the strategy that takes the next steps, and gives it a fresh chance. */
  void enter(String name, Point point) {
    solver = name;
    restart(point);
  }

  /** Records a move that was no strategy's step, such as one off a saddle. */
  void jump(String name, Point point) {
    solver = name;
    append(point.objective(), point.residual());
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

  int steps() {
    return history.size() - 1;
  }

  double residual() {
    return history.get(steps()).residual();
  }

  /** Whether the latest point has passed every test of the {@link Judge}. */
  boolean isAccurate() {
    return errors.worst() <= options.tolerance();
  }

  /** The error to forecast from. The columns' comes first: stiff rows keep the residual near 1. */
  double error() {
    return errors.columns() > options.tolerance() ? errors.columns() : errors.worst();
  }

  /** The strategies that took steps, in order; or the one chosen, if none did. */
  String solvers() {
    return solvers.isEmpty() ? options.solver() : String.join("+", solvers);
  }

  Optional<String> withdrawn() {
    return Optional.ofNullable(withdrawn);
  }

  /** Why no strategy may go on, if none may. */
  Optional<Status> verdict() {
    return isAccurate() ? Optional.of(Status.CONVERGED) : limit();
  }

  /** The limit that the run has reached, if any. */
  Optional<Status> limit() {
    return steps() >= options.maxIterations()
        ? Optional.of(Status.MAX_ITERATIONS)
        : budget.exhausted();
  }

  @Override
  public boolean isFinished() {
    return stalled || verdict().isPresent();
  }

  @Override
  public boolean isInterrupted() {
    return budget.isExhausted();
  }

  @Override
  public void step(Point point) {
    record(point.objective(), point.residual());
    errors = judge.errors(point, Judge.Margin.STEP, idleSteps >= SUSPICIOUS);
    boolean atRounding = isAtRounding(point);
    double factor = atRounding ? 0.5 : 0.99;
    boolean columnsFell =
        errors.columns() > 0
            && (least.columns() == 0 || errors.columns() < factor * least.columns());
    if (columnsFell
        || errors.residual() < factor * least.residual()
        || point.value() > bestValue + 10 * point.noise()) {
      least =
          new Judge.Errors(
              Math.min(least.residual(), errors.residual()),
              columnsFell ? errors.columns() : least.columns());
      bestValue = Math.max(bestValue, point.value());
      idleSteps = 0;
    }
    stalled =
        ++idleSteps > (atRounding ? PATIENCE_AT_ROUNDING : PATIENCE + steps() / 4) || crawls(point);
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
  void record(double objective, double residual) {
    solvers.add(solver);
    append(objective, residual);
  }

  /** Whether the residual is near its rounding, and hides no smaller columns. */
  private static boolean isAtRounding(Point point) {
    return !point.maximand.space.isGraded() && point.defect() <= 20 * point.gradientNoise();
  }

  private void append(double objective, double residual) {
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
