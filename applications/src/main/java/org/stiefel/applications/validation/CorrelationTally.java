package org.stiefel.applications.validation;

import java.util.stream.IntStream;
import org.stiefel.data.Batch;
import org.stiefel.data.Model;
import org.stiefel.matrix.Matrix;

/**
 * The objective of occa without a ridge, averaged over the folds. Each fold's model has scores of
 * its own, which could not be pooled.
 */
final class CorrelationTally implements Tally {
  private final Sums[] folds;

  CorrelationTally(int k, int count) {
    folds = IntStream.range(0, count).mapToObj(fold -> new Sums(k)).toArray(Sums[]::new);
  }

  @Override
  public void add(int fold, Model model, Batch rows) {
    Matrix values = rows.values();
    int n = model.views().get(0).columns().size();
    folds[fold].add(
        model.views().get(0).transform(values.columns(0, n)),
        model.views().get(1).transform(values.columns(n, values.columns())));
  }

  @Override
  public String measure() {
    return "correlation";
  }

  @Override
  public double value() {
    return IntStream.range(0, folds.length).mapToDouble(this::value).average().orElseThrow();
  }

  @Override
  public double value(int fold) {
    return folds[fold].correlation();
  }

  @Override
  public int folds() {
    return folds.length;
  }

  @Override
  public long samples() {
    return IntStream.range(0, folds.length).mapToLong(fold -> folds[fold].count).sum();
  }

  /**
   * Welford's update of the traces of the covariances. A fold's model may have fewer than k scores.
   */
  private static final class Sums {
    private final double[] meanX;
    private final double[] meanY;
    private long count;
    private double xx;
    private double yy;
    private double xy;

    Sums(int k) {
      meanX = new double[k];
      meanY = new double[k];
    }

    void add(Matrix x, Matrix y) {
      for (int i = 0; i < x.rows(); i++) {
        double share = 1.0 / ++count;
        for (int j = 0; j < x.columns(); j++) {
          double dx = x.get(i, j) - meanX[j];
          double dy = y.get(i, j) - meanY[j];
          meanX[j] += share * dx;
          meanY[j] += share * dy;
          xx += (1 - share) * dx * dx;
          yy += (1 - share) * dy * dy;
          xy += (1 - share) * dx * dy;
        }
      }
    }

    /** Scores that do not vary show no correlation. */
    double correlation() {
      return xx > 0 && yy > 0 ? xy / Math.sqrt(xx) / Math.sqrt(yy) : 0;
    }
  }
}
