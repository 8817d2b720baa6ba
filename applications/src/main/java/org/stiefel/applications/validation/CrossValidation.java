package org.stiefel.applications.validation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.stiefel.InvalidInputException;
import org.stiefel.Options;
import org.stiefel.Status;
import org.stiefel.applications.estimate.Estimate;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.applications.statistics.Pass;
import org.stiefel.data.Batch;
import org.stiefel.data.Model;

/**
 * Fits a model for each fold to the other folds, and then scores them all in one more pass. A
 * fold's model comes from its training rows alone: their means, scales, metric and ridge too.
 */
public final class CrossValidation {
  private final Folds folds;
  private final Options solver;
  private final Deadline deadline;
  private final BiFunction<Pass, Options, Estimate> estimator;
  private final List<String> notices = new ArrayList<>();

  /** The folds share what is left of the limits. */
  public CrossValidation(
      Folds folds,
      Options solver,
      Deadline deadline,
      BiFunction<Pass, Options, Estimate> estimator) {
    this.folds = folds;
    this.solver = forFolds(solver).withCancellation(deadline::isReached);
    this.deadline = deadline;
    this.estimator = estimator;
  }

  /** Leaves out the listener, and the start, which may have been fitted to all samples. */
  private static Options forFolds(Options given) {
    Options options =
        Options.defaults()
            .withSolver(given.solver())
            .withTolerance(given.tolerance())
            .withMaxIterations(given.maxIterations())
            .withSeed(given.seed())
            .withRestarts(given.restarts())
            .withCertify(given.certify())
            .withThreads(given.threads());
    return given.preconditioner().map(options::withPreconditioner).orElse(options);
  }

  /** What the user should know, once {@link #of} has returned. */
  public List<String> notices() {
    return notices;
  }

  /**
   * Validates the estimator that gave this model; empty, with a notice, if that cannot be finished.
   */
  public Optional<Tally> of(Model whole) {
    Tally tally = Tally.of(whole, folds.count);
    if (tally instanceof CorrelationTally) {
      folds.requireRoomToCorrelate();
    }
    try {
      score(fitAll(), tally);
      return Optional.of(tally);
    } catch (CancellationException stopped) {
      notices.add(
          deadline.reached().orElse(Status.CANCELLED) == Status.MAX_TIME
              ? "time ran out before the cross-validation was finished; raise --max-time"
              : "the cross-validation was cancelled");
    } catch (InvalidInputException refusal) {
      notices.add("there is no cross-validation: " + refusal.getMessage());
    }
    return Optional.empty();
  }

  private List<Model> fitAll() {
    List<Model> models = new ArrayList<>();
    int unfinished = 0;
    for (int fold = 0; fold < folds.count; fold++) {
      Estimate estimate = fitWithout(fold);
      models.add(estimate.model());
      if (estimate.result().status() != Status.CONVERGED) {
        unfinished++;
      }
    }
    requireGoingOn();
    if (unfinished > 0) {
      notices.add(
          "in %d of the %d folds the fit did not converge, and was scored as it stood"
              .formatted(unfinished, folds.count));
    }
    return models;
  }

  private Estimate fitWithout(int fold) {
    requireGoingOn();

    try {
      return estimator.apply(new Pass(folds.without(fold), solver), solver);
    } catch (InvalidInputException refusal) {
      throw new InvalidInputException(
          "without fold " + (fold + 1) + ", " + refusal.getMessage(), refusal);
    }
  }

  private void score(List<Model> models, Tally tally) {
    Function<Batch, int[]> draw = folds.draw();
    folds
        .samples
        .rows()
        .forEach(
            batch -> {
              requireGoingOn();
              int[] foldOf = draw.apply(batch);
              Arrays.stream(foldOf)
                  .distinct()
                  .forEach(
                      fold ->
                          tally.add(
                              fold,
                              models.get(fold),
                              TrainingTable.rows(batch, i -> foldOf[i] == fold)));
            });
  }

  private void requireGoingOn() {
    if (deadline.isReached()) {
      throw new CancellationException();
    }
  }
}
