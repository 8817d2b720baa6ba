package org.stiefel.applications.validation;

import java.util.List;
import java.util.stream.Stream;
import org.stiefel.data.Batch;
import org.stiefel.data.Model;
import org.stiefel.matrix.Matrix;

/**
 * R²: one less the squared errors over the squared deviations from the means, summed over all
 * targets.
 */
final class TargetTally implements Tally {
  private final Sums all = new Sums();
  private final List<Sums> folds;

  TargetTally(int count) {
    folds = Stream.generate(Sums::new).limit(count).toList();
  }

  @Override
  public void add(int fold, Model model, Batch rows) {
    Matrix values = rows.values();
    int n = model.views().get(0).columns().size();
    Matrix truth = values.columns(n, values.columns());
    Matrix errors = model.predict(values.columns(0, n)).minus(truth);
    all.add(truth, errors.dot(errors));
    folds.get(fold).add(truth, errors.dot(errors));
  }

  @Override
  public String measure() {
    return "r2";
  }

  @Override
  public double value() {
    return all.determination();
  }

  @Override
  public double value(int fold) {
    return folds.get(fold).determination();
  }

  @Override
  public int folds() {
    return folds.size();
  }

  @Override
  public long samples() {
    return all.count;
  }

  @Override
  public List<String> notices() {
    return all.deviations > 0
        ? List.of()
        : List.of("the targets do not vary, so r2 is not defined");
  }

  /** The deviations follow Welford's update. */
  private static final class Sums {
    private double[] mean = {};
    private long count;
    private double deviations;
    private double errors;

    void add(Matrix truth, double squaredErrors) {
      mean = count == 0 ? new double[truth.columns()] : mean;
      errors += squaredErrors;
      for (int i = 0; i < truth.rows(); i++) {
        count++;
        for (int j = 0; j < mean.length; j++) {
          double distance = truth.get(i, j) - mean[j];
          mean[j] += distance / count;
          deviations += distance * (truth.get(i, j) - mean[j]);
        }
      }
    }

    double determination() {
      return deviations > 0 ? 1 - errors / deviations : Double.NaN;
    }
  }
}
