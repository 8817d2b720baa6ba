package org.stiefel.applications.estimate;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.stiefel.InvalidInputException;
import org.stiefel.Options;
import org.stiefel.matrix.SymmetricOperator;

/** What an estimator is asked for. The exported {@code FitOptions} documents each setting. */
public record FitSettings(
    OptionalInt columns,
    OptionalDouble ridge,
    boolean standardize,
    Optional<SymmetricOperator> metric,
    Optional<Scatter> dataMetric,
    Options solverOptions,
    double rowPenalty) {
  public static final FitSettings DEFAULTS =
      new FitSettings(
          OptionalInt.empty(),
          OptionalDouble.empty(),
          false,
          Optional.empty(),
          Optional.empty(),
          Options.defaults(),
          0);

  public FitSettings withColumns(int k) {
    if (k < 1) {
      throw new InvalidInputException("k is " + k + ", but must be at least 1");
    }
    return new FitSettings(
        OptionalInt.of(k), ridge, standardize, metric, dataMetric, solverOptions, rowPenalty);
  }

  public FitSettings withRidge(double ridge) {
    if (ridge < 0 || !Double.isFinite(ridge)) {
      throw new InvalidInputException(
          "the ridge is " + ridge + ", but must be finite and at least 0");
    }
    return new FitSettings(
        columns,
        OptionalDouble.of(ridge),
        standardize,
        metric,
        dataMetric,
        solverOptions,
        rowPenalty);
  }

  public FitSettings withStandardize(boolean standardize) {
    return new FitSettings(
        columns, ridge, standardize, metric, dataMetric, solverOptions, rowPenalty);
  }

  /** It takes the place of a data metric. */
  public FitSettings withMetric(SymmetricOperator m) {
    return new FitSettings(
        columns, ridge, standardize, Optional.of(m), Optional.empty(), solverOptions, rowPenalty);
  }

  /** It takes the place of a given metric. */
  public FitSettings withDataMetric(Scatter m) {
    return new FitSettings(
        columns, ridge, standardize, Optional.empty(), Optional.of(m), solverOptions, rowPenalty);
  }

  public FitSettings withSolverOptions(Options options) {
    return new FitSettings(columns, ridge, standardize, metric, dataMetric, options, rowPenalty);
  }

  public FitSettings withRowPenalty(double weight) {
    if (weight < 0 || !Double.isFinite(weight)) {
      throw new InvalidInputException(
          "the row penalty is " + weight + ", but must be finite and at least 0");
    }
    return new FitSettings(columns, ridge, standardize, metric, dataMetric, solverOptions, weight);
  }

  /** Whether columns are to be selected, so that the variables must be the columns themselves. */
  public boolean selects() {
    return rowPenalty > 0;
  }
}
