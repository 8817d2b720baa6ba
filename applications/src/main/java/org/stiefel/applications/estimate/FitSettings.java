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
    Options solverOptions) {
  public static final FitSettings DEFAULTS =
      new FitSettings(
          OptionalInt.empty(),
          OptionalDouble.empty(),
          false,
          Optional.empty(),
          Optional.empty(),
          Options.defaults());

  public FitSettings withColumns(int k) {
    if (k < 1) {
      throw new InvalidInputException("k is " + k + ", but must be at least 1");
    }
    return new FitSettings(
        OptionalInt.of(k), ridge, standardize, metric, dataMetric, solverOptions);
  }

  public FitSettings withRidge(double ridge) {
    if (ridge < 0 || !Double.isFinite(ridge)) {
      throw new InvalidInputException(
          "the ridge is " + ridge + ", but must be finite and at least 0");
    }
    return new FitSettings(
        columns, OptionalDouble.of(ridge), standardize, metric, dataMetric, solverOptions);
  }

  public FitSettings withStandardize(boolean standardize) {
    return new FitSettings(columns, ridge, standardize, metric, dataMetric, solverOptions);
  }

  /** It takes the place of a data metric. */
  public FitSettings withMetric(SymmetricOperator m) {
    return new FitSettings(
        columns, ridge, standardize, Optional.of(m), Optional.empty(), solverOptions);
  }

  /** It takes the place of a given metric. */
  public FitSettings withDataMetric(Scatter m) {
    return new FitSettings(
        columns, ridge, standardize, Optional.empty(), Optional.of(m), solverOptions);
  }

  public FitSettings withSolverOptions(Options options) {
    return new FitSettings(columns, ridge, standardize, metric, dataMetric, options);
  }
}
