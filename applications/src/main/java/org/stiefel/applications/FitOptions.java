package org.stiefel.applications;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.stiefel.InvalidInputException;
import org.stiefel.Options;
import org.stiefel.applications.estimate.FitSettings;
import org.stiefel.applications.estimate.Scatter;
import org.stiefel.matrix.SymmetricOperator;

/** How to fit a model. Start from {@link #defaults}; each {@code with} method gives a copy. */
public final class FitOptions {
  private static final FitOptions DEFAULTS = new FitOptions(FitSettings.DEFAULTS, 0);

  private final FitSettings settings;
  private final int folds;

  /** A covariance of the samples that serves as olda's metric. Later releases may add more. */
  public enum DataMetric {
    /** About the mean of all samples: the scores are uncorrelated, with variance 1. */
    TOTAL,
    /** About each class's mean, with the ridge: the same holds within the classes. */
    WITHIN
  }

  private FitOptions(FitSettings settings, int folds) {
    this.settings = settings;
    this.folds = folds;
  }

  /** The estimator's own k, centred but unscaled data, and a ridge only where one is needed. */
  public static FitOptions defaults() {
    return DEFAULTS;
  }

  /** Sets k, the number of scores. Each estimator says what it is otherwise. */
  public FitOptions withColumns(int k) {
    return new FitOptions(settings.withColumns(k), folds);
  }

  /**
   * Adds ridge · (mean diagonal entry) · I to each covariance in a denominator. With 0, a problem
   * that needs a ridge is refused.
   */
  public FitOptions withRidge(double ridge) {
    return new FitOptions(settings.withRidge(ridge), folds);
  }

  /** Whether to divide each column by its standard deviation, taken with the divisor m. */
  public FitOptions withStandardize(boolean standardize) {
    return new FitOptions(settings.withStandardize(standardize), folds);
  }

  /** Makes the constraint PᵀMP = I, where M has a row for each column of the table. */
  public FitOptions withMetric(SymmetricOperator m) {
    Objects.requireNonNull(m, "metric");
    return new FitOptions(settings.withMetric(m), folds);
  }

  /**
   * For olda, makes the constraint PᵀMP = I with a covariance of the samples as M, in place of any
   * other metric. Such scores are those of classical LDA, and classify better than the plain ones.
   */
  public FitOptions withDataMetric(DataMetric m) {
    Objects.requireNonNull(m, "metric");
    return new FitOptions(settings.withDataMetric(Scatter.valueOf(m.name())), folds);
  }

  /**
   * For olda and olsr, selects columns by a penalty of this weight on the sum of the lengths of the
   * loadings' rows. It is subtracted from olda's ratio, and added to olsr's squared error of each
   * sample. A greater weight keeps fewer columns, but never fewer than k; 0 keeps all.
   */
  public FitOptions withRowPenalty(double weight) {
    return new FitOptions(settings.withRowPenalty(weight), folds);
  }

  /**
   * Also cross-validates in this many folds, stratified by class and drawn with the solver's seed.
   * Each fold is predicted by a model that was fitted, with these options, to the other folds
   * alone.
   */
  public FitOptions withFolds(int count) {
    if (count < 2) {
      throw new InvalidInputException("cross-validation needs at least 2 folds, not " + count);
    }
    return new FitOptions(settings, count);
  }

  /**
   * Sets how to solve the problem. A start has the shape of the result's point. The time limit
   * counts from when the tables have been read. Cancellation before there is a point to return ends
   * the fit with a {@link java.util.concurrent.CancellationException}.
   */
  public FitOptions withSolverOptions(Options options) {
    Objects.requireNonNull(options, "options");
    return new FitOptions(settings.withSolverOptions(options), folds);
  }

  /** See {@link #withColumns}. */
  public OptionalInt columns() {
    return settings.columns();
  }

  /** See {@link #withRidge}. */
  public OptionalDouble ridge() {
    return settings.ridge();
  }

  /** See {@link #withStandardize}. */
  public boolean standardize() {
    return settings.standardize();
  }

  /** See {@link #withMetric}. */
  public Optional<SymmetricOperator> metric() {
    return settings.metric();
  }

  /** See {@link #withDataMetric}. */
  public Optional<DataMetric> dataMetric() {
    return settings.dataMetric().map(scatter -> DataMetric.valueOf(scatter.name()));
  }

  /** See {@link #withRowPenalty}. */
  public double rowPenalty() {
    return settings.rowPenalty();
  }

  /** See {@link #withFolds}. */
  public OptionalInt folds() {
    return folds == 0 ? OptionalInt.empty() : OptionalInt.of(folds);
  }

  /** See {@link #withSolverOptions}. */
  public Options solverOptions() {
    return settings.solverOptions();
  }

  /** All but the folds, of which an estimator knows nothing. */
  FitSettings settings() {
    return settings;
  }
}
