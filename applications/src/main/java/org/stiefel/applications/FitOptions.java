package org.stiefel.applications;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.Options;
import org.stiefel.matrix.SymmetricOperator;

/** How to fit a model. Start from {@link #defaults}; each {@code with} method gives a copy. */
public final class FitOptions {
  private static final FitOptions DEFAULTS =
      new FitOptions(
          OptionalInt.empty(), OptionalDouble.empty(), false, null, null, 0, Options.defaults());

  private final OptionalInt columns;
  private final OptionalDouble ridge;
  private final boolean standardize;
  private final @Nullable SymmetricOperator metric;
  private final @Nullable DataMetric dataMetric;
  private final int folds;
  private final Options solverOptions;

  /** A covariance of the samples that serves as olda's metric. Later releases may add more. */
  public enum DataMetric {
    /** About the mean of all samples: the scores are uncorrelated, with variance 1. */
    TOTAL,
    /** About each class's mean, with the ridge: the same holds within the classes. */
    WITHIN
  }

  private FitOptions(
      OptionalInt columns,
      OptionalDouble ridge,
      boolean standardize,
      @Nullable SymmetricOperator metric,
      @Nullable DataMetric dataMetric,
      int folds,
      Options solverOptions) {
    this.columns = columns;
    this.ridge = ridge;
    this.standardize = standardize;
    this.metric = metric;
    this.dataMetric = dataMetric;
    this.folds = folds;
    this.solverOptions = solverOptions;
  }

  /** The estimator's own k, centred but unscaled data, and a ridge only where one is needed. */
  public static FitOptions defaults() {
    return DEFAULTS;
  }

  /** Sets k, the number of scores. Each estimator says what it is otherwise. */
  public FitOptions withColumns(int k) {
    if (k < 1) {
      throw new InvalidInputException("k is " + k + ", but must be at least 1");
    }
    return new FitOptions(
        OptionalInt.of(k), ridge, standardize, metric, dataMetric, folds, solverOptions);
  }

  /**
   * Adds ridge · (mean diagonal entry) · I to each covariance in a denominator. With 0, a problem
   * that needs a ridge is refused.
   */
  public FitOptions withRidge(double ridge) {
    if (ridge < 0 || !Double.isFinite(ridge)) {
      throw new InvalidInputException(
          "the ridge is " + ridge + ", but must be finite and at least 0");
    }
    return new FitOptions(
        columns, OptionalDouble.of(ridge), standardize, metric, dataMetric, folds, solverOptions);
  }

  /** Whether to divide each column by its standard deviation, taken with the divisor m. */
  public FitOptions withStandardize(boolean standardize) {
    return new FitOptions(columns, ridge, standardize, metric, dataMetric, folds, solverOptions);
  }

  /** Makes the constraint PᵀMP = I, where M has a row for each column of the table. */
  public FitOptions withMetric(SymmetricOperator m) {
    Objects.requireNonNull(m, "metric");
    return new FitOptions(columns, ridge, standardize, m, null, folds, solverOptions);
  }

  /**
   * For olda, makes the constraint PᵀMP = I with a covariance of the samples as M, in place of any
   * other metric. Such scores are those of classical LDA, and classify better than the plain ones.
   */
  public FitOptions withDataMetric(DataMetric m) {
    Objects.requireNonNull(m, "metric");
    return new FitOptions(columns, ridge, standardize, null, m, folds, solverOptions);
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
    return new FitOptions(columns, ridge, standardize, metric, dataMetric, count, solverOptions);
  }

  /**
   * Sets how to solve the problem. A start has the shape of the result's point. The time limit
   * counts from when the tables have been read. Cancellation before there is a point to return ends
   * the fit with a {@link java.util.concurrent.CancellationException}.
   */
  public FitOptions withSolverOptions(Options options) {
    Objects.requireNonNull(options, "options");
    return new FitOptions(columns, ridge, standardize, metric, dataMetric, folds, options);
  }

  /** See {@link #withColumns}. */
  public OptionalInt columns() {
    return columns;
  }

  /** See {@link #withRidge}. */
  public OptionalDouble ridge() {
    return ridge;
  }

  /** See {@link #withStandardize}. */
  public boolean standardize() {
    return standardize;
  }

  /** See {@link #withMetric}. */
  public Optional<SymmetricOperator> metric() {
    return Optional.ofNullable(metric);
  }

  /** See {@link #withDataMetric}. */
  public Optional<DataMetric> dataMetric() {
    return Optional.ofNullable(dataMetric);
  }

  /** See {@link #withFolds}. */
  public OptionalInt folds() {
    return folds == 0 ? OptionalInt.empty() : OptionalInt.of(folds);
  }

  /** See {@link #withSolverOptions}. */
  public Options solverOptions() {
    return solverOptions;
  }
}
