package org.stiefel.applications.statistics;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.stiefel.internal.kernel.Dense;
import org.stiefel.internal.kernel.Eigen;
import org.stiefel.internal.kernel.Products;

/**
 * An orthonormal basis of the span of a few long vectors, by matrix products alone.
 *
 * <p>The eigenvectors of a Gram matrix resolve only half of the digits. So each round takes the
 * directions that are clearly there, removes them from the vectors, and looks again at the rest.
 */
final class Span {
  /** The share of a Gram matrix's largest eigenvalue down to which its vectors are trusted. */
  private static final double RESOLVED = 1e-9;

  /** A rest below this share of the vectors' norm is rounding. */
  private static final double ROUNDING = 1e-13;

  private final Dense storage;
  private int size;

  private Span(int order, int capacity) {
    storage = new Dense(order, capacity);
  }

  /** The span of the columns of {@code vectors}, with room to {@link #extend} it. */
  static Span of(Dense vectors, int maxRank, int room) {
    Span span = new Span(vectors.rows, (int) Math.min(vectors.rows, (long) maxRank + room));
    int limit = Math.min(maxRank, vectors.rows);
    Dense rest = new Dense(vectors.rows, vectors.columns).add(1 / vectors.norm(), vectors);
    while (span.size < limit) {
      span.removeFrom(rest);
      Eigen gram = Eigen.of(Products.gram(rest));
      double least = Math.max(RESOLVED * gram.values[0], ROUNDING * ROUNDING);
      long clear = Arrays.stream(gram.values).filter(value -> value > least).count();
      if (clear == 0) {
        break;
      }
      int count = (int) Math.min(clear, limit - span.size);
      double[] lengths = Arrays.stream(gram.values, 0, count).map(v -> 1 / Math.sqrt(v)).toArray();
      Dense mix = gram.vectors.columns(0, count).scaleColumns(lengths);
      span.admit(Products.multiply(1, rest, mix, 0, span.next(count)));
    }
    return span;
  }

  /** Fills the remaining room, up to this many directions, from outside the span. */
  void extend(int directions) {
    int count = Math.min(directions, storage.columns - size);
    if (count > 0) {
      Dense block = next(count).set(Dense.random(storage.rows, count, new SplittableRandom(0)));
      orthonormalize(block);
      admit(block);
    }
  }

  Dense basis() {
    return storage.columns(0, size);
  }

  private Dense next(int count) {
    return storage.columns(size, size + count);
  }

  /** One pass is enough, since the block is nearly orthonormal already. */
  private void admit(Dense block) {
    orthonormalize(block);
    size += block.columns;
  }

  private void orthonormalize(Dense block) {
    removeFrom(block);
    Dense root = Eigen.of(Products.gram(block)).apply(value -> 1 / Math.sqrt(value));
    Products.multiplyInPlace(block, root);
  }

  private void removeFrom(Dense block) {
    if (size > 0) {
      Products.multiply(-1, basis(), basis().transposeTimes(block), 1, block);
    }
  }
}
