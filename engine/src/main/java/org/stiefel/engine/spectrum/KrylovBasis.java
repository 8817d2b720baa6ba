package org.stiefel.engine.spectrum;

import java.util.SplittableRandom;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Field;
import org.stiefel.kernel.Products;

/**
 * An M-orthonormal basis V of a block Krylov space of T, with TV = V·S + Q·C for the next block Q.
 * Before it come the locked vectors, to which it is kept orthogonal.
 */
final class KrylovBasis {
  /** A Gram matrix whose eigenvalues lie within this ratio loses less than two digits. */
  private static final double WELL_CONDITIONED = 1e-3;

  /** A Gram matrix does not resolve eigenvalues below this share of its largest. */
  private static final double UNRESOLVED = 1e-15;

  /** Each pass resolves seven decades, and a random column may need two more. */
  private static final int MOST_PASSES = 6;

  private final Eigenproblem problem;
  private final Transform transform;
  private final SplittableRandom random;
  private final Field field;
  private final int width;

  /** The locked vectors, V and Q. */
  private final Dense vectors;

  /** S above C, in the rows and columns of {@link #vectors}. */
  private final Dense projection;

  private final Dense storage;
  private Dense next;
  private Dense spare;
  private int locked;
  private int size;

  /** The first column of V that Q is coupled to. */
  private int coupled;

  /** The largest entry of S so far. */
  private double scale;

  /**
   * An empty basis, with a random next block.
   *
   * @param known the vectors to lock
   * @param capacity the most columns, the locked ones and Q included
   */
  KrylovBasis(
      Eigenproblem problem,
      Transform transform,
      Dense known,
      int width,
      int capacity,
      SplittableRandom random) {
    this.problem = problem;
    this.transform = transform;
    this.width = width;
    this.random = random;
    int n = problem.order();
    field = problem.field();
    vectors = field.zeros(n, capacity);
    projection = field.zeros(capacity, capacity);
    locked = known.columns;
    size = locked;
    coupled = locked;
    vectors.columns(0, locked).set(known);
    next = field.random(n, width, random);
    spare = next.zerosLike();
    storage = problem.metric() == null ? spare : next.zerosLike();
    orthonormalizeNext(field.zeros(size, width));
  }

  int locked() {
    return locked;
  }

  /** The number of columns of V. */
  int active() {
    return size - locked;
  }

  /** The most columns that V can have, given those that are locked. */
  int room() {
    return vectors.columns - width - locked;
  }

  /** Takes Q into V, and finds the block after it. */
  void extend() {
    Dense latest = next;
    next = spare;
    spare = latest;
    transform.apply(latest, problem.mass(latest, storage), next);
    size += width;
    // The recurrence removes what is large, so that one pass over the whole basis suffices as a
    // rule.
    Dense coefficients = field.zeros(size, width);
    coefficients.rows(coupled, size).set(projectOut(coupled));
    scale = Math.max(scale, coefficients.maxAbs());
    Dense coupling = orthonormalizeNext(coefficients);
    coupled = size - width;
    projection.window(0, coupled, size, width).set(coefficients);
    projection.rows(size, size + width).clear().columns(coupled, size).set(coupling);
  }

  /** Removes from the next block its part along the vectors from this one on, and returns that. */
  private Dense projectOut(int from) {
    Dense known = vectors.columns(from, size);
    Dense overlap = known.transposeTimes(problem.mass(next, storage));
    Products.multiply(-1, known, overlap, 1, next);
    return overlap;
  }

  /**
   * Splits the next block into V·X + Q·C, adds X to {@code coefficients}, and returns C. Where the
   * Krylov space has ended, a column of Q is random and its row of C is zero.
   */
  private Dense orthonormalizeNext(Dense coefficients) {
    Dense coupling = Dense.identity(width, width);
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      Dense overlap = projectOut(0);
      Products.multiply(1, overlap, coupling, 1, coefficients);
      Eigen gram = Eigen.of(next.transposeTimes(problem.mass(next, storage)));
      double floor = Math.max(UNRESOLVED * gram.values[0], Double.MIN_NORMAL);
      double[] lengths = new double[width];
      double[] inverses = new double[width];
      for (int j = 0; j < width; j++) {
        lengths[j] = Math.sqrt(Math.max(floor, gram.values[j]));
        inverses[j] = 1 / lengths[j];
      }
      coupling = gram.vectors.copy().scaleColumns(lengths).transposeTimes(coupling);
      Products.multiplyInPlace(next, gram.vectors.scaleColumns(inverses));
      if (gram.values[width - 1]
          > Math.max(WELL_CONDITIONED * gram.values[0], overlap.dot(overlap))) {
        break;
      }
      // After the first pass the columns had unit length, and one that has kept it is sound.
      for (int j = 0; j < width; j++) {
        if (pass == 0 || gram.values[j] < WELL_CONDITIONED) {
          replaceIfRounding(coupling.rows(j, j + 1), next.columns(j, j + 1));
        }
      }
    }
    vectors.columns(size, size + width).set(next);
    return coupling;
  }

  private void replaceIfRounding(Dense coupling, Dense column) {
    if (coupling.norm() <= Math.max(Math.ulp(scale), Math.sqrt(Double.MIN_NORMAL))) {
      coupling.clear();
      Dense fresh = field.random(column.rows, 1, random);
      column.combine(0, 1 / Math.sqrt(fresh.dot(problem.mass(fresh, fresh.copy()))), fresh);
    }
  }

  /** The eigenvalues of S, and its eigenvectors. */
  Eigen ritz() {
    return Eigen.of(projection.window(locked, locked, active(), active()).mirrorUpper());
  }

  /** C·Z, whose columns have the lengths of the residuals of the Ritz vectors V·Z. */
  Dense residuals(Dense z) {
    return projection.window(size, locked, width, active()).times(z);
  }

  /**
   * Keeps only the first Ritz vectors, of which it locks some: a thick restart.
   *
   * @param lock how many have converged
   */
  void restart(Eigen ritz, int lock, int keep) {
    Dense change = field.zeros(active() + width, keep);
    Dense z = change.rows(0, active()).set(ritz.vectors.columns(0, keep));
    Dense residuals = residuals(z);
    for (int j = 0; transform.purifies() && j < lock; j++) {
      change
          .window(active(), j, width, 1)
          .combine(0, 1 / ritz.values[j], residuals.columns(j, j + 1));
    }
    Products.multiplyInPlace(vectors.columns(locked, size + width), change);
    size = locked + keep;
    projection.clear().window(size, locked, width, keep).set(residuals);
    for (int j = 0; j < keep; j++) {
      projection.set(locked + j, locked + j, ritz.values[j], 0);
    }
    locked += lock;
    coupled = locked;
    vectors.columns(size, size + width).set(next);
  }

  /** A window on the first vectors, the locked ones included. */
  Dense leading(int count) {
    return vectors.columns(0, count);
  }
}
