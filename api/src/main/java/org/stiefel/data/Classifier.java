package org.stiefel.data;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.matrix.Matrix;

/**
 * The linear discriminant rule: scores s get the class c with the least (s − μc)Σ⁻¹(s − μc)ᵀ − 2 ln
 * πc, for the class means μc, the pooled covariance Σ and the priors πc. Immutable.
 */
public final class Classifier {
  /**
   * A direction in which no class varies counts with this share of the scores' whole variance. It
   * then decides between classes that differ along it, and its rounding does not.
   */
  private static final double LEAST_VARIANCE = 1e-12;

  private final Matrix means;
  private final Matrix covariance;
  private final double[] priors;

  private final Matrix coefficients;
  private final double[] intercept;

  private Classifier(Matrix means, Matrix covariance, double[] priors) {
    this.means = means;
    this.covariance = covariance;
    this.priors = priors;
    Matrix whitening = whitening();
    Matrix centres = means.times(whitening).transpose();
    coefficients = whitening.times(centres);
    double[] squares = Storage.dense(centres).columnSquares(j -> -0.5);
    intercept = new double[priors.length];
    Arrays.setAll(intercept, c -> squares[c] + Math.log(priors[c]));
  }

  /** The rule with a row of mean scores and a positive prior for each class. */
  public static Classifier of(Matrix means, Matrix covariance, double[] priors) {
    if (means.rows() != priors.length
        || priors.length == 0
        || covariance.rows() != means.columns()
        || covariance.columns() != means.columns()
        || !Double.isFinite(means.dot(means) + Storage.dense(covariance).maxAbs())
        || !Arrays.stream(Storage.dense(covariance).diagonal()).allMatch(variance -> variance >= 0)
        || !Arrays.stream(priors).allMatch(prior -> prior > 0 && Double.isFinite(prior))) {
      throw new InvalidInputException(
          "a classifier needs finite mean scores and a positive prior for each class, and a"
              + " covariance with a row and a column for each score");
    }
    return new Classifier(means, covariance, priors.clone());
  }

  /** W with WWᵀ = Σ⁻¹. */
  private Matrix whitening() {
    double[] scaling = Storage.dense(means).columnSquares(c -> 1.0 / priors.length);
    for (int j = 0; j < scaling.length; j++) {
      double variance = scaling[j] + covariance.get(j, j);
      scaling[j] = variance > 0 ? 1 / Math.sqrt(variance) : 0;
    }
    Dense scaled = new Dense(scaling.length, scaling.length);
    scaled.combineRows(0, 1, scaling, Storage.dense(covariance)).scaleColumns(scaling).symmetrize();
    Dense root = Eigen.of(scaled).apply(value -> 1 / Math.sqrt(Math.max(value, LEAST_VARIANCE)));
    return Storage.matrix(root.combineRows(0, 1, scaling, root));
  }

  /** The mean scores of each class, as a row. */
  public Matrix means() {
    return means;
  }

  /** The covariance of the scores about the means of their classes. */
  public Matrix covariance() {
    return covariance;
  }

  /** A copy of the share of each class among the samples. */
  public double[] priors() {
    return priors.clone();
  }

  /** Σ⁻¹μcᵀ as column c. The rule picks the largest entry of scores · coefficients + intercept. */
  public Matrix coefficients() {
    return coefficients;
  }

  /** For each class, ln πc − μcΣ⁻¹μcᵀ / 2; see {@link #coefficients}. */
  public double[] intercept() {
    return intercept.clone();
  }

  /** The logarithm of each class's probability, up to a constant in each row. */
  Matrix evidence(Matrix scores) {
    Matrix linear = scores.times(coefficients);
    return Matrix.of(linear.rows(), priors.length, (i, c) -> linear.get(i, c) + intercept[c]);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Classifier that
        && means.equals(that.means)
        && covariance.equals(that.covariance)
        && Arrays.equals(priors, that.priors);
  }

  @Override
  public int hashCode() {
    return Objects.hash(means, covariance);
  }
}
