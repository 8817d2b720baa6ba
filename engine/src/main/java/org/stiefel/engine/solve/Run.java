package org.stiefel.engine.solve;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.stiefel.Iteration;
import org.stiefel.Options;
import org.stiefel.Status;
import org.stiefel.engine.iterate.Monitor;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.model.Point;

/** The record of one run: it keeps the history, and decides when the run is over. */
final class Run implements Monitor {
  /** Steps without progress that mean a stall, when the residual is at the level of rounding. */
  private static final int PATIENCE_AT_ROUNDING = 10;

  private static final int PATIENCE = 100;

  final List<Iteration> history = new ArrayList<>();

  private final Options options;
  private final Budget budget;
  private final Set<String> solvers = new LinkedHashSet<>();
  private String solver = "start";
  private @Nullable String withdrawn;
  private double bestResidual;
  private double bestValue;
  private int idleSteps;
  private boolean stalled;

  /**
   * The ξ below which the gradient may be vanishing; the model is scaled so that it starts at 1.
   */
  private double nextZeroTest = 1e-10;

  Run(Options options, Budget budget) {
    this.options = options;
    this.budget = budget;
  }

  /** Records the start. */
  void begin(Point point) {
    append(point);
    resume(point);
  }

  /** Names the strategy that takes the next steps, and gives it a fresh chance. */
  void enter(String name, Point point) {
    solver = name;
    resume(point);
  }

  /** Records a move that was no strategy's step, such as one off a saddle. */
  void jump(String name, Point point) {
    solver = name;
    append(point);
  }

  /** Corrects the last entry, after the point has been recomputed from scratch. */
  void resume(Point point) {
    Iteration last = history.get(steps());
    history.set(
        steps(), new Iteration(last.index(), point.objective(), point.residual(), last.solver()));
    bestResidual = point.residual();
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

  /** The strategies that took steps, in order; or the one chosen, if none did. */
  String solvers() {
    return solvers.isEmpty() ? options.solver() : String.join("+", solvers);
  }

  Optional<String> withdrawn() {
    return Optional.ofNullable(withdrawn);
  }

  /** Why no strategy may go on, if none may. */
  Optional<Status> verdict() {
    if (residual() <= options.tolerance()) {
      return Optional.of(Status.CONVERGED);
    }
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
    solvers.add(solver);
    if (point.scale() < nextZeroTest && !point.recognizeZeroGradient()) {
      nextZeroTest = point.scale() / 10;
    }
    append(point);
    boolean atRounding = isAtRounding(point);
    if (point.residual() < (atRounding ? 0.5 : 0.99) * bestResidual
        || point.value() > bestValue + 10 * point.noise()) {
      bestResidual = Math.min(bestResidual, point.residual());
      bestValue = Math.max(bestValue, point.value());
      idleSteps = 0;
    }
    stalled = ++idleSteps > (atRounding ? PATIENCE_AT_ROUNDING : PATIENCE + steps() / 4);
  }

  /** Whether the residual is about as small as rounding lets it be. */
  static boolean isAtRounding(Point point) {
    return point.defect() <= 20 * point.gradientNoise();
  }

  private void append(Point point) {
    Iteration iteration =
        new Iteration(history.size(), point.objective(), point.residual(), solver);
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
