package org.stiefel.applications;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.Options;
import org.stiefel.Result;
import org.stiefel.applications.estimate.Estimate;
import org.stiefel.applications.estimate.FitSettings;
import org.stiefel.applications.statistics.Observations;
import org.stiefel.applications.statistics.Pass;
import org.stiefel.applications.validation.CrossValidation;
import org.stiefel.applications.validation.Folds;
import org.stiefel.data.Model;
import org.stiefel.data.View;
import org.stiefel.kernel.Parallel;
import org.stiefel.matrix.Operand;

/** What an estimator returns: the model, and how it was found. Immutable. */
public final class Fit {
  private final Estimate estimate;
  private final @Nullable Score validation;

  private final boolean selected;

  private Fit(Estimate estimate, @Nullable Score validation, boolean selected) {
    this.selected = selected;
    this.estimate = estimate;
    this.validation = validation;
  }

  /** Fits samples by an estimator, and cross-validates it if the options ask for that. */
  static Fit of(
      Observations samples, FitOptions options, BiFunction<Pass, FitSettings, Estimate> estimator) {
    return limited(
        options,
        () -> {
          Pass pass = new Pass(samples, options.solverOptions());
          Folds folds =
              options.folds().isEmpty()
                  ? null
                  : new Folds(
                      samples,
                      pass.counts(),
                      options.folds().getAsInt(),
                      options.solverOptions().seed());
          Estimate estimate = estimator.apply(pass, options.settings()).after(pass.notices());
          if (folds == null) {
            return new Fit(estimate, null, options.settings().selects());
          }
          CrossValidation validation =
              new CrossValidation(
                  folds,
                  options.solverOptions(),
                  pass.deadline(),
                  (part, solver) ->
                      estimator.apply(part, options.settings().withSolverOptions(solver)));
          Score score = validation.of(estimate.model()).map(Score::new).orElse(null);
          return new Fit(
              estimate.before(validation.notices()), score, options.settings().selects());
        });
  }

  /** Runs an estimator that embeds its own samples, and so has nothing to predict. */
  static Fit of(FitOptions options, Supplier<Estimate> estimator) {
    requireNoRowPenalty(options);
    requireNoDataMetric(options);
    if (options.folds().isPresent()) {
      throw new InvalidInputException(
          "umds embeds only the samples that it is fitted to, so it cannot be cross-validated;"
              + " leave out --cv");
    }
    return limited(options, () -> new Fit(estimator.get(), null, false));
  }

  /** For every estimator but olda. */
  static void requireNoDataMetric(FitOptions options) {
    if (options.dataMetric().isPresent()) {
      throw new InvalidInputException(
          "only olda takes the metric total or within; leave it out, or give M as a matrix");
    }
  }

  /** For every estimator but olda and olsr. */
  static void requireNoRowPenalty(FitOptions options) {
    if (options.settings().selects()) {
      throw new InvalidInputException("only olda and olsr take a row penalty; leave it out");
    }
  }

  private static void requireReal(FitOptions options) {
    Options solver = options.solverOptions();
    if (Stream.of(options.metric(), solver.anyStart(), solver.preconditioner())
        .flatMap(Optional::stream)
        .anyMatch(Operand::isComplex)) {
      throw new InvalidInputException(
          "a fit is real, but its metric, start or preconditioner is complex; only 'solve' takes"
              + " complex matrices");
    }
  }

  /** Keeps the work within the limits on threads and memory. */
  private static Fit limited(FitOptions options, Supplier<Fit> work) {
    requireReal(options);
    try {
      return Parallel.limitedTo(options.solverOptions().threads(), work);
    } catch (OutOfMemoryError e) {
      throw new InvalidInputException(
          "the fit does not go into the Java heap of %d MB; raise the limit (-Xmx) or use fewer columns"
              .formatted(Runtime.getRuntime().maxMemory() >> 20),
          e);
    }
  }

  /** The model, which gives new samples their scores. */
  public Model model() {
    return estimate.model();
  }

  /**
   * The solver's result. Its point is the loadings; those of two views stand one above the other.
   */
  public Result result() {
    return estimate.result();
  }

  /** The number of samples used. */
  public long samples() {
    return estimate.samples();
  }

  /**
   * The score of the cross-validation that {@link FitOptions#withFolds} asked for. If a limit or a
   * fold that allows no fit has stopped it, this is empty and a notice says why.
   */
  public Optional<Score> validation() {
    return Optional.ofNullable(validation);
  }

  /**
   * The columns that {@link FitOptions#withRowPenalty} has kept, in the table's order; empty
   * without a penalty. The loadings of the others are zero.
   */
  public Optional<List<String>> keptColumns() {
    if (!selected) {
      return Optional.empty();
    }
    View view = model().views().get(0);
    return Optional.of(
        IntStream.range(0, view.columns().size())
            .filter(i -> view.loadings().rows(i, i + 1).norm() > 0)
            .mapToObj(view.columns()::get)
            .toList());
  }

  /** All that the user should be told: by the tables, the estimator and the solver. */
  public List<String> notices() {
    return estimate.result().notices();
  }

  @Override
  public String toString() {
    return model() + "; " + result();
  }
}
