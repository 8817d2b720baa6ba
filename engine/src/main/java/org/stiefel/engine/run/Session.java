package org.stiefel.engine.run;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.stiefel.Status;
import org.stiefel.engine.accuracy.Judge;
import org.stiefel.engine.ascent.Climb;
import org.stiefel.engine.ascent.Setting;
import org.stiefel.engine.ascent.Site;
import org.stiefel.engine.certify.LocalTest;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.model.Kkt;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Interruption;

/** One run. It hands the point to the chosen solver, and confirms what that has reached. */
final class Session {
  /** Times that a run may go on because its residual, recomputed, is just above the tolerance. */
  private static final int MAX_RESUMPTIONS = 4;

  /** Times that a run may leave a kink by a random step. */
  private static final int MAX_ESCAPES = 4;

  final Point point;
  final RunLog run;
  final Site site;

  private final Task task;

  private Original.@Nullable Outcome refined;
  private @Nullable String obstacle;
  private double noiseOfCoordinates;
  private long noisedAt = -1;
  private @Nullable KinkedRun kinked;
  private PolarSolution.@Nullable Found closedForm;

  Session(Task task, Point start) {
    this.task = task;
    point = start;
    run = new RunLog(task.options(), task.budget(), start);
    BlockMap supplied =
        task.options()
            .preconditioner()
            .filter(given -> Sites.usesSupplied(start.maximand.space))
            .map(task.coordinates()::preconditioner)
            .orElse(null);
    site = Sites.of(start, task.analysis(), task.setting(), supplied, run::error);
  }

  Setting setting() {
    return task.setting();
  }

  /** Runs the chosen strategy to its end, and says why it ended. */
  Status climb() {
    return climb(this::climbPastObstacles);
  }

  /**
   * The same where the optimum may lie on a kink.
   *
   * @param skipped the share of the blunt levels to leave out; at 1 the run keeps near its start
   */
  Status climbKinks(double skipped) {
    KinkedRun own = Interruption.never(() -> new KinkedRun(task, point, run));
    kinked = own;
    Status status = climb(() -> own.climb(skipped));
    obstacle = own.remark(status).orElse(null);
    run.correct(valued().objective(), residual());
    return status;
  }

  private Status climb(Supplier<Status> method) {
    refined = null;
    obstacle = null;
    Status status;
    try {
      status = method.get();
    } catch (Interruption.Stopped stopped) {
      run.correct(point.objective(), point.residual());
      status = run.limit().orElse(Status.CANCELLED);
    }
    return finish(status);
  }

  boolean hasKinks() {
    return kinked != null;
  }

  /** The residual where the run ended. */
  double residual() {
    return kinked == null ? point.residual() : kinked.residual();
  }

  /** The eigenvalues of Λ there, if they are not to be taken from the point's gradient. */
  List<Double> multipliers() {
    return kinked == null
        ? closedForm().map(PolarSolution.Found::multipliers).orElse(List.of())
        : Interruption.never(
            () ->
                CanonicalBasis.eigenvalues(
                    point.maximand, Objects.requireNonNull(kinked).multiplier()));
  }

  /** Ends the run at its start, which is the maximizer by a closed form. */
  Status accept(PolarSolution.Found found) {
    closedForm = found;
    return finish(Status.CONVERGED);
  }

  /** The closed form, if the point is still that. It needs no test. */
  Optional<PolarSolution.Found> closedForm() {
    return Optional.ofNullable(run.steps() == 0 ? closedForm : null);
  }

  private Status finish(Status status) {
    Original original = task.original();
    if (original == null) {
      return status;
    }
    refined = original.finish(this, status);
    return refined.status();
  }

  /**
   * Only finite steps can tell whether to go on where the gradient is missing or lost, and whether
   * one of several unknowns can leap.
   */
  private Status climbPastObstacles() {
    int escapes = 0;
    while (true) {
      stopIfOutOfTime();
      run.resume(point, Judge.Margin.STEP);
      Status status = run.gradient.confirm(point, converge(), task.options().certify());
      if (status == Status.STALLED && run.gradient.fault().isPresent()) {
        obstacle = run.gradient.fault().get();
        return status;
      }
      obstacle = Obstacles.at(point, status, task.options().tolerance()).orElse(null);
      boolean mayImprove = obstacle == null && status == Status.CONVERGED && run.limit().isEmpty();
      // The gradient shows only one side of a kink, while the objective rises on the other.
      boolean offKink =
          mayImprove
              && task.lowered().isPiecewise()
              && new LocalTest(point).escapesByChance(new SplittableRandom(run.steps()));
      if (obstacle == null) {
        if (!offKink && !(mayImprove && Leap.improve(site, task.setting(), run))) {
          return status;
        }
      } else if (escapes == MAX_ESCAPES
          || run.limit().isPresent()
          || !new LocalTest(point).escapesByChance(new SplittableRandom(escapes++))) {
        return run.limit().orElse(Status.STALLED);
      }
      run.recordJump(obstacle == null && !offKink ? "leap" : "escape", point);
    }
  }

  /** With many columns, judging a point takes long enough to be worth skipping. */
  private void stopIfOutOfTime() {
    Interruption.forWork(point.maximand.cost()).poll();
  }

  /** Convergence counts only once confirmed from fresh products. */
  private Status converge() {
    for (int attempt = 0; attempt <= MAX_RESUMPTIONS; attempt++) {
      task.climb(new Climb(site, run));
      boolean claimed = run.isAccurate();
      if (!claimed) {
        stopIfOutOfTime();
      }
      if (claimed && point.isFresh() && run.hasJudged(point) && !point.maximand.space.isGraded()) {
        return Status.CONVERGED;
      }
      boolean turned = refreshed().separateScales();
      run.resume(point, Judge.Margin.CONFIRMATION);
      if (run.verdict().isPresent()) {
        return run.verdict().get();
      }
      // It is worth going on if carried products misled the solver, or if a new basis may help it.
      boolean worthResuming = claimed || (turned && attempt == 0);
      if (!worthResuming) {
        break;
      }
    }
    run.resume(point, Judge.Margin.STANDSTILL);
    return run.verdict().orElse(Status.STALLED);
  }

  /** The point, from fresh products. Where evaluations are dear, P stays and keeps its values. */
  private Point refreshed() {
    if (!point.maximand.hasDearEvaluations()) {
      return point.moveTo(point.x());
    }
    point.block().multiply();
    return point.evaluateLike(point);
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
        ? Kkt.at(point).withNoise(noiseOfCoordinates())
        : refined.condition().get();
  }

  /** What the rounding of the change of coordinates does to the value where the run ended. */
  double noiseOfCoordinates() {
    if (noisedAt != point.version()) {
      noiseOfCoordinates = task.coordinates().noiseAt(valued());
      noisedAt = point.version();
    }
    return noiseOfCoordinates;
  }

  /** The point in the form of the objective that values it most accurately. */
  Point valued() {
    return refined == null ? point : refined.point();
  }

  /** What the user should know of where the run ended: a kink, an underflow, a wrong gradient. */
  Optional<String> obstacle() {
    return Optional.ofNullable(obstacle);
  }
}
