package org.stiefel.applications.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.stiefel.InvalidInputException;
import org.stiefel.data.View;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;

/** The columns of a table that take part in a fit, and their scales. */
final class Columns {
  /** A spread below this share of the mean is the rounding of the numbers themselves. */
  private static final double ROUNDING = 0x1p-52;

  final Schema schema;
  private final double[] mean;
  private final double[] variances;
  private final double[] scale;
  private final int[] kept;
  private final double[] factors;
  private final List<String> notices = new ArrayList<>();

  Columns(Schema schema, double[] mean, double[] variances, Treatment treatment) {
    this.schema = schema;
    this.mean = mean;
    this.variances = variances;
    scale = new double[mean.length];
    boolean[] varies = new boolean[mean.length];
    List<String> constant = new ArrayList<>();
    for (int j = 0; j < mean.length; j++) {
      if (!Double.isFinite(variances[j] * mean.length)) {
        throw new InvalidInputException(
            "%s: the variance of column %s is not finite; scale its numbers to below 1e150"
                .formatted(schema.name(), schema.columns().get(j)));
      }
      double deviation = Math.sqrt(variances[j]);
      varies[j] = deviation > ROUNDING * Math.abs(mean[j]) && variances[j] >= Double.MIN_NORMAL;
      scale[j] = varies[j] && treatment.standardize() ? deviation : 1;
      if (!varies[j]) {
        constant.add(schema.columns().get(j));
      }
    }
    report(constant, treatment.keepConstant());
    kept =
        IntStream.range(0, mean.length)
            .filter(j -> varies[j] || treatment.keepConstant())
            .toArray();
    factors = Arrays.stream(kept).mapToDouble(j -> 1 / scale[j]).toArray();
  }

  private void report(List<String> constant, boolean stay) {
    if (constant.size() == mean.length) {
      throw new InvalidInputException(
          schema.name()
              + ": every column is constant (or varies by less than 1e-150), so there is nothing to"
              + " fit; give at least two samples that differ");
    }
    if (!constant.isEmpty()) {
      notices.add(
          "%s: %d constant column%s %s: %s"
              .formatted(
                  schema.name(),
                  constant.size(),
                  constant.size() == 1 ? "" : "s",
                  stay ? "predicted by the mean alone" : "set aside",
                  Labels.some(constant)));
    }
  }

  List<String> notices() {
    return notices;
  }

  /** How many take part. */
  int count() {
    return kept.length;
  }

  /** How many the table has. */
  int total() {
    return mean.length;
  }

  /** The name of one that takes part. */
  String name(int variable) {
    return schema.columns().get(kept[variable]);
  }

  /** For those that take part, these variances as shares of their own. */
  double[] shares(double[] parts) {
    return Arrays.stream(kept).mapToDouble(j -> parts[j] / variances[j]).toArray();
  }

  /** What each of those that take part is multiplied by. */
  double[] factors() {
    return factors;
  }

  /** The sum of the variances of those that take part, after scaling. */
  double totalVariance() {
    return Arrays.stream(kept).mapToDouble(j -> variances[j] / (scale[j] * scale[j])).sum();
  }

  /** The mean of each of the table's columns. */
  double[] mean() {
    return mean.clone();
  }

  /** The variance of each of the table's columns. */
  double[] variances() {
    return variances.clone();
  }

  boolean changeNothing() {
    return count() == total() && Arrays.stream(factors).allMatch(factor -> factor == 1);
  }

  /** From rows of the table's width, the entries that take part, scaled. */
  Dense pick(Dense rows) {
    Dense result = new Dense(rows.rows, kept.length);
    for (int i = 0; i < rows.rows; i++) {
      for (int j = 0; j < kept.length; j++) {
        result.set(i, j, factors[j] * rows.get(i, kept[j]));
      }
    }
    return result;
  }

  /** From loadings of all columns, the rows of those that take part. */
  Dense gather(Dense loadings) {
    Dense result = new Dense(kept.length, loadings.columns);
    for (int i = 0; i < kept.length; i++) {
      result.rows(i, i + 1).set(loadings.rows(kept[i], kept[i] + 1));
    }
    return result;
  }

  /** The transpose of {@link #gather}: columns that were set aside get zeros. */
  Dense spread(Dense loadings) {
    Dense result = new Dense(total(), loadings.columns);
    for (int i = 0; i < kept.length; i++) {
      result.rows(kept[i], kept[i] + 1).set(loadings.rows(i, i + 1));
    }
    return result;
  }

  View view(Matrix loadings) {
    return View.of(schema.columns(), schema.hasHeader(), mean, scale, loadings);
  }
}
