package org.stiefel.applications.statistics;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Interruption;
import org.stiefel.kernel.Products;

/**
 * An orthonormal basis of the span of a few long vectors, by matrix products alone.
 *
 * <p>The eigenvectors of a Gram matrix resolve only half of the digits. So each round takes the
 * directions that are clearly there, removes them from the vectors, and looks again at the rest.
 */
public final class Span {
  /** The share of a Gram matrix's largest eigenvalue down to which its vectors are trusted. */
  private static final double RESOLVED = 1e-9;

  /** A row of the rest below this share of the vectors' own row is rounding. */
  private static final double ROUNDING = 1e-13;

  /** Rows of a product between two chances to interrupt it. */
  private static final int SLICE = 768;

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
    double[] sizes =
        IntStream.range(0, rest.rows).mapToDouble(i -> rest.rows(i, i + 1).norm()).toArray();
    while (span.size < limit && span.reduce(rest, sizes)) {
      Eigen gram = Eigen.of(gram(rest));
      long clear = Arrays.stream(gram.values).filter(v -> v > RESOLVED * gram.values[0]).count();
      if (clear == 0) {
        break;
      }
      int count = (int) Math.min(clear, limit - span.size);
      double[] lengths = Arrays.stream(gram.values, 0, count).map(v -> 1 / Math.sqrt(v)).toArray();
      Dense mix = gram.vectors.columns(0, count).scaleColumns(lengths);
      Dense block = span.next(count);
      forSlices(
          rest,
          (top, end) -> Products.multiply(1, rest.rows(top, end), mix, 0, block.rows(top, end)));
      span.admit(block);
    }
    return span;
  }

  /** An orthonormal basis of the span of these columns. */
  public static Dense basisOf(Dense vectors) {
    return of(vectors, vectors.columns, 0).basis().copy();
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
    Dense root = Eigen.of(gram(block)).apply(value -> 1 / Math.sqrt(value));
    forSlices(block, (top, end) -> Products.multiplyInPlace(block.rows(top, end), root));
  }

  /**
   * Removes the span from the rest, and clears the rows of which only rounding is left: that of a
   * row in large units would pass for a direction. Returns whether anything remains.
   */
  private boolean reduce(Dense rest, double[] sizes) {
    removeFrom(rest);
    boolean remains = false;
    for (int i = 0; i < rest.rows; i++) {
      Dense row = rest.rows(i, i + 1);
      if (row.norm() > ROUNDING * sizes[i]) {
        remains = true;
      } else {
        row.clear();
      }
    }
    return remains;
  }

  private void removeFrom(Dense block) {
    if (size > 0) {
      Dense parts = coordinates(block).transpose();
      forSlices(
          block,
          (top, end) ->
              Products.multiply(-1, basis().rows(top, end), parts, 1, block.rows(top, end)));
    }
  }

  /** The coordinates of each column of {@code vectors}, as a row. */
  Dense coordinates(Dense vectors) {
    Dense sum = new Dense(vectors.columns, size);
    forSlices(
        vectors,
        (top, end) ->
            Products.multiplyTransposed(1, vectors.rows(top, end), basis().rows(top, end), 1, sum));
    return sum;
  }

  private static Dense gram(Dense x) {
    Dense sum = new Dense(x.columns, x.columns);
    forSlices(x, (top, end) -> Products.addGramUpper(1, x.rows(top, end), sum));
    return sum.mirrorUpper();
  }

  private static void forSlices(Dense x, BiConsumer<Integer, Integer> product) {
    Interruption interruption = Interruption.forWork((double) x.rows * x.columns * x.columns);
    for (int top = 0; top < x.rows; top += SLICE) {
      interruption.poll();
      product.accept(top, Math.min(x.rows, top + SLICE));
    }
  }
}
