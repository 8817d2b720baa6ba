package org.stiefel.spark;

import java.util.Arrays;
import org.stiefel.InvalidInputException;
import org.stiefel.applications.estimate.Scatter;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.matrix.Matrix;
import org.stiefel.spark.Directions.Form;
import org.stiefel.spark.Directions.Grams;

/**
 * The ratio λ = tr(PᵀAP) / tr(PᵀBP) with B = W + shift · I and PᵀMP = I, and its maximum within a
 * few directions.
 *
 * <p>At the maximum, P spans the k leading eigenvectors of H = (A − λB) / (1 + λ) against M. They
 * are computed against a matrix K that has the same ones in the same order, and that unlike M is
 * definite wherever the samples vary or there is a ridge.
 *
 * @param name what messages call the features
 */
record MetricRatio(String name, Scatter metric, double shift, int k) {
  /** A variance below this share of another is taken for zero, as in a formed covariance. */
  private static final double NEGLIGIBLE = 1e-11;

  /** The updates of λ are Newton's steps, and as a rule end after two or three. */
  private static final int MOST_UPDATES = 50;

  /**
   * The maximum within some directions.
   *
   * @param vectors all eigenvectors in the directions' coordinates, best first, and K-orthonormal
   */
  record Best(double ratio, Matrix vectors) {}

  Form h(double ratio) {
    double share = ratio / (1 + ratio);
    return new Form(1 / (1 + ratio), -share, -share * shift);
  }

  /** K is M − H for the metric total, and A + B − H for within. */
  Form definite(double ratio) {
    return new Form(1, 1, metric == Scatter.TOTAL ? 0 : shift).minus(h(ratio));
  }

  Best best(Grams grams, double guess) {
    double ratio = guess;
    for (int update = 0; ; update++) {
      Matrix white = whitening(grams.of(definite(ratio)));
      Matrix vectors = white.times(eigenvectors(congruence(grams.of(h(ratio)), white)));
      double next = ratio(grams, vectors);
      // From the first update on, λ rises until only rounding is left.
      if (update == MOST_UPDATES || (update > 0 && next <= ratio)) {
        return new Best(next, vectors);
      }
      ratio = next;
    }
  }

  /** The loadings in the span of the k directions, best first, with the engine's signs. */
  Matrix loadings(Directions span, double ratio) {
    Grams grams = span.grams();
    Matrix z = feasible(grams, Matrix.identity(k));
    Matrix p = span.v().times(z.times(eigenvectors(congruence(grams.of(h(ratio)), z))));
    double[] largest = new double[k];
    for (int i = 0; i < p.rows(); i++) {
      for (int j = 0; j < k; j++) {
        largest[j] = Math.abs(p.get(i, j)) > Math.abs(largest[j]) ? p.get(i, j) : largest[j];
      }
    }
    return Matrix.of(p.rows(), k, (i, j) -> Math.signum(largest[j]) * p.get(i, j));
  }

  private double ratio(Grams grams, Matrix vectors) {
    Matrix z = feasible(grams, vectors);
    double between = congruence(grams.between(), z).trace();
    double within = congruence(grams.of(new Form(0, 1, shift)), z).trace();
    if (within <= NEGLIGIBLE * between) {
      throw singular();
    }
    return between / within;
  }

  /** An M-orthonormal basis of the first k of these K-orthonormal vectors. */
  private Matrix feasible(Grams grams, Matrix vectors) {
    if (vectors.columns() < k) {
      throw tooFewDirections();
    }
    Matrix z = vectors.columns(0, k);
    boolean total = metric == Scatter.TOTAL;
    Matrix white =
        orthonormalizing(
            congruence(grams.of(total ? new Form(1, 1, 0) : new Form(0, 1, shift)), z));
    if (white.columns() < k) {
      throw total ? tooFewDirections() : singular();
    }
    return z.times(white);
  }

  private InvalidInputException singular() {
    return new InvalidInputException(
        name
            + ": a combination of the features differs between the classes and hardly varies within"
            + " them, so the ratio has no maximum within reach; give or raise the ridge, or choose"
            + " the route 'moments'");
  }

  private InvalidInputException tooFewDirections() {
    return new InvalidInputException(
        "k is %d, but the samples in %s vary in fewer independent directions; lower k"
            .formatted(k, name));
  }

  /** A Z with ZᵀGZ = I, whatever the sizes of G's rows. Dependent directions are left out. */
  static Matrix whitening(Matrix gram) {
    double[] scaling = Storage.dense(gram).diagonal();
    Arrays.setAll(scaling, j -> scaling[j] >= Double.MIN_NORMAL ? 1 / Math.sqrt(scaling[j]) : 0);
    Matrix unit = Matrix.of(scaling.length, scaling.length, (i, j) -> i == j ? scaling[i] : 0);
    return unit.times(orthonormalizing(congruence(gram, unit)));
  }

  /** A Z with ZᵀGZ = I for a G of about unit size. Negligible directions are left out. */
  static Matrix orthonormalizing(Matrix gram) {
    Eigen eigen = Eigen.of(Storage.dense(gram));
    double least = NEGLIGIBLE * Math.max(1, eigen.values[0]);
    double[] factors =
        Arrays.stream(eigen.values)
            .filter(value -> value > least)
            .map(value -> 1 / Math.sqrt(value))
            .toArray();
    Dense kept = eigen.vectors.columns(0, factors.length);
    return Storage.matrix(kept.copy().scaleColumns(factors));
  }

  private static Matrix eigenvectors(Matrix symmetric) {
    return Storage.matrix(Eigen.of(Storage.dense(symmetric)).vectors);
  }

  private static Matrix congruence(Matrix gram, Matrix z) {
    return z.transposeTimes(gram.times(z));
  }
}
