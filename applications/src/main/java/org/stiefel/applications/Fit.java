package org.stiefel.applications;

import java.util.List;
import java.util.function.Supplier;
import org.stiefel.InvalidInputException;
import org.stiefel.Result;
import org.stiefel.applications.estimate.Estimate;
import org.stiefel.data.Model;
import org.stiefel.internal.kernel.Parallel;

/** What an estimator returns: the model, and how it was found. Immutable. */
public final class Fit {
  private final Estimate estimate;

  private Fit(Estimate estimate) {
    this.estimate = estimate;
  }

  /** Runs an estimator within the limits on threads and memory. */
  static Fit of(FitOptions options, Supplier<Estimate> estimator) {
    try {
      return new Fit(Parallel.limitedTo(options.solverOptions().threads(), estimator));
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

  /** All that the user should be told: by the tables, the estimator and the solver. */
  public List<String> notices() {
    return estimate.result().notices();
  }

  @Override
  public String toString() {
    return model() + "; " + result();
  }
}
