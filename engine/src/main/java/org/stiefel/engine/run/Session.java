package org.stiefel.engine.run;

import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.stiefel.Certify;
import org.stiefel.PluginException;
import org.stiefel.Status;
import org.stiefel.engine.accuracy.Judge;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.analysis.Plan;
import org.stiefel.engine.certify.LocalTest;
import org.stiefel.engine.iterate.Locg;
import org.stiefel.engine.iterate.Mirror;
import org.stiefel.engine.iterate.Monitor;
import org.stiefel.engine.iterate.Newton;
import org.stiefel.engine.iterate.Scf;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.model.Kkt;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.precondition.Preconditioning;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Interruption;
import org.stiefel.matrix.Matrix;
import org.stiefel.spi.Search;
import org.stiefel.spi.SolverStrategy;

/** One run: its point, its record, and the iterations that strategies may apply to it. */
final class Session implements Search {
  /** Times that a run may go on because its residual, recomputed, is just above the tolerance. */
  private static final int MAX_RESUMPTIONS = 4;

  private static final int MAX_HANDOVER_DEPTH = 32;

  final Point point;
  final Run run;
  final Preconditioning preconditioning;

  private final Task task;
  private @Nullable Point candidate;
  private Original.@Nullable Outcome refined;
  private @Nullable String obstacle;
  private int depth;

  Session(Task task, Point start) {
    this.task = task;
    point = start;
    run = new Run(task.options(), task.budget(), start);
    preconditioning =
        new Preconditioning(
            task.analysis(),
            task.coordinates().space(),
            task.preconditioner(),
            task.options().tolerance(),
            ignored -> run.error());
  }

  Analysis analysis() {
    return task.analysis();
  }

  /** Runs the chosen strategy to its end, and says why it ended. */
  Status climb() {
    refined = null;
    obstacle = null;
    Status status;
    try {
      status = climbPastObstacles();
    } catch (Interruption.Stopped stopped) {
      run.correct(point.objective(), point.residual());
      status = run.limit().orElse(Status.CANCELLED);
    }
    Original original = task.original();
    if (original == null) {
      return status;
    }
    refined = original.finish(this, status);
    return refined.status();
  }

  /** Where the gradient is missing or lost, only finite steps can tell whether to go on. */
  private Status climbPastObstacles() {
    for (int escapes = 0; ; escapes++) {
      stopIfOutOfTime();
      run.resume(point, Judge.Margin.STEP);
      Status status = converge();
      obstacle = Obstacles.at(point, status, tolerance()).orElse(null);
      if (obstacle == null) {
        return status;
      }
      if (escapes == MAX_RESUMPTIONS
          || run.limit().isPresent()
          || !new LocalTest(point).escapesByChance(new SplittableRandom(escapes))) {
        return run.limit().orElse(Status.STALLED);
      }
      run.jump("escape", point);
    }
  }

  /** With many columns, judging a point takes long enough to be worth skipping. */
  private void stopIfOutOfTime() {
    Interruption.forWork(point.maximand.cost()).poll();
  }

  /** Convergence counts only once confirmed from fresh products. */
  private Status converge() {
    for (int attempt = 0; attempt <= MAX_RESUMPTIONS; attempt++) {
      if (run.verdict().isEmpty()) {
        handOver(task.options().solver());
      }
      boolean claimed = run.isAccurate();
      if (!claimed) {
        stopIfOutOfTime();
      }
      boolean turned = point.moveTo(point.x()).separateScales();
      run.resume(point, Judge.Margin.CONFIRMATION);
      if (run.verdict().isPresent()) {
        return run.verdict().get();
      }
      if (!claimed && !(turned && attempt == 0)) {
        break;
      }
    }
    run.resume(point, Judge.Margin.STANDSTILL);
    return run.verdict().orElse(Status.STALLED);
  }

  /** Moves to where another run has ended, unless that is lower. */
  boolean adopt(Session other) {
    Point there = new Point(point.maximand).adopt(other.point);
    boolean accepted = there.value() >= point.value() - point.noise();
    if (accepted) {
      point.swap(there);
    }
    return accepted;
  }

  /** The KKT condition at the point where the run ended. */
  Kkt condition() {
    return refined == null
        ? Kkt.at(point).withNoise(task.coordinates().noiseAt(point))
        : refined.condition().get();
  }

  /** The point in the form of the objective that values it most accurately. */
  Point valued() {
    return refined == null ? point : refined.point();
  }

  /** The kink or the underflow at which the run ended, in words. */
  Optional<String> obstacle() {
    return Optional.ofNullable(obstacle);
  }

  void scf(Plan plan, Monitor monitor) {
    run.enter(name(plan, "scf"), point);
    new Scf(point, plan, preconditioning::uniform, run::isInterrupted).climb(monitor);
  }

  void locg(Plan plan, Monitor monitor) {
    run.enter(name(plan, "locg"), point);
    new Locg(point, plan, preconditioning::forStep).climb(monitor);
  }

  /** Whether local maxima may come in mirror pairs here, and the user wants checks. */
  boolean hasMirrorImages() {
    Maximand maximand = point.maximand;
    return task.options().certify() != Certify.NEVER
        && maximand.space.metric == null
        && maximand.k < maximand.space.n
        && !maximand.space.operators().isEmpty()
        && !analysis().alignableGroups().isEmpty();
  }

  /** Moves a nearly converged point to a better mirror image, if it finds one. */
  boolean mirror(Plan plan) {
    BiConsumer<Point, Monitor> climb =
        (image, monitor) -> new Locg(image, plan, preconditioning::asItStands).climb(monitor);
    if (run.steps() >= task.options().maxIterations()
        || run.isInterrupted()
        || !Mirror.improve(point, plan, preconditioning, run, climb)) {
      return false;
    }
    run.jump("mirror", point);
    run.resume(point, Judge.Margin.STEP);
    return true;
  }

  Newton newton() {
    return new Newton(
        point, preconditioning, point.maximand.isInvariant(), task.options().tolerance());
  }

  void newton(boolean knownSlow) {
    run.enter("newton", point);
    newton().climb(run, knownSlow);
  }

  double tolerance() {
    return task.options().tolerance();
  }

  private static String name(Plan plan, String method) {
    return plan.approach().name().toLowerCase(Locale.ROOT) + "-" + method;
  }

  @Override
  public void handOver(String solver) {
    SolverStrategy strategy = task.solvers().apply(solver);
    if (++depth > MAX_HANDOVER_DEPTH) {
      throw new PluginException("the solver " + solver + " hands over to itself without end");
    }
    run.enter(solver, point);
    if (strategy instanceof Strategies.BuiltIn) {
      strategy.run(this);
    } else {
      Plugins.run("the solver " + solver, () -> strategy.run(this));
    }
    depth--;
  }

  @Override
  public boolean isFinished() {
    return run.isFinished();
  }

  @Override
  public Matrix point() {
    return Storage.matrix(point.x().copy());
  }

  @Override
  public double value() {
    return point.value();
  }

  @Override
  public Matrix ascentDirection() {
    Dense direction = point.x().copy();
    point.maximand.manifold.toDirection(point.gradient(point.x().copy()), direction);
    return Storage.matrix(direction);
  }

  @Override
  public double residual() {
    return point.residual();
  }

  @Override
  public boolean offer(Matrix proposal) {
    Dense x =
        Plugins.checked(
            "the solver " + task.options().solver(), proposal, point.x().rows, point.maximand.k);
    Point trial = candidate == null ? new Point(point.maximand) : candidate;
    candidate = trial;
    if (run.isFinished() || !(trial.moveTo(Starts.normalized(x)).gainOver(point) > 0)) {
      return false;
    }
    point.swap(trial);
    run.step(point);
    return true;
  }
}
