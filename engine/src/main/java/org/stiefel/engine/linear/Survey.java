package org.stiefel.engine.linear;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.stiefel.kernel.Dense;

/**
 * What products with a random block show of an operator.
 *
 * @param asymmetry the largest xᵀAy − yᵀAx that was seen, relative to the size of the products; NaN
 *     if an entry is not finite
 */
record Survey(RowSizes sizes, double asymmetry) {
  /** Rows whose norms lie within this factor count as equal: that misjudges only a few digits. */
  private static final double ALIKE = 1e3;

  /** An estimate from a probe may be this many times too large. */
  private static final double CHANCE = 4;

  private static final int COLUMNS = 4;

  /** Takes one product, or two for a graded operator whose diagonal does not show its units. */
  static Survey of(Operator operator) {
    double[] diagonal = operator.diagonal();
    double[] entries =
        diagonal == null
            ? new double[operator.order()]
            : new Dense(1, diagonal.length, diagonal).abs().data;
    return byDiagonal(operator, entries).orElseGet(() -> byRows(operator, entries));
  }

  /**
   * The rows of a semidefinite matrix have the units of its diagonal, and entries up to 1 in those.
   */
  private static Optional<Survey> byDiagonal(Operator operator, double[] diagonal) {
    if (!(spread(diagonal) > ALIKE * ALIKE && Double.isFinite(spread(diagonal)))) {
      return Optional.empty();
    }
    Probe probe = new Probe(operator, diagonal);
    double[] sizes = probe.norms();
    for (int i = 0; i < sizes.length; i++) {
      double norm = sizes[i] / Math.sqrt(diagonal[i]);
      if (!(norm <= CHANCE * Math.sqrt(sizes.length))) {
        return Optional.empty();
      }
      sizes[i] = diagonal[i] * Math.max(1, norm);
    }
    double typical = new Dense(1, sizes.length, sizes).norm() / Math.sqrt(sizes.length);
    return Optional.of(new Survey(RowSizes.graded(typical, sizes), probe.asymmetry()));
  }

  /** With tⱼ the norm of row j, sᵢ = Σⱼ aᵢⱼ²/tⱼ: one step of Ruiz's equilibration. */
  private static Survey byRows(Operator operator, double[] diagonal) {
    Probe plain = new Probe(operator, null);
    double typical = plain.image.norm() * Math.sqrt(3.0 / COLUMNS / diagonal.length);
    double[] norms = plain.norms();
    raise(norms, diagonal);
    if (!(spread(norms) > ALIKE && Double.isFinite(typical))) {
      return new Survey(RowSizes.uniform(typical), plain.asymmetry());
    }
    Probe scaled = new Probe(operator, norms);
    double[] sizes = Arrays.stream(scaled.norms()).map(root -> root * root).toArray();
    raise(sizes, diagonal);
    return new Survey(
        RowSizes.graded(typical, sizes), Math.max(plain.asymmetry(), scaled.asymmetry()));
  }

  private static void raise(double[] estimates, double[] least) {
    for (int i = 0; i < estimates.length; i++) {
      estimates[i] = Math.max(estimates[i], least[i]);
    }
  }

  /** The largest over the least; NaN if all are zero. */
  private static double spread(double[] sizes) {
    double least = sizes[0];
    double most = sizes[0];
    for (double size : sizes) {
      least = Math.min(least, size);
      most = Math.max(most, size);
    }
    return most / least;
  }

  /** A random block, with each row divided by the root of its unit, and its image. */
  private static final class Probe {
    private final Dense block;
    private final Dense image;
    private final double @Nullable [] scaling;

    Probe(Operator operator, double @Nullable [] units) {
      block = operator.field().random(operator.order(), COLUMNS, new SplittableRandom(1));
      scaling =
          units == null
              ? null
              : new Dense(1, units.length, units)
                  .copy()
                  .map(unit -> unit > 0 ? 1 / Math.sqrt(unit) : 0)
                  .data;
      image = operator.times(scaling == null ? block : block.combineRows(0, 1, scaling, block));
    }

    /** The norm of each row of the scaled operator; the block's entries have the variance 1/3. */
    double[] norms() {
      double[] norms = new double[image.rows];
      for (int i = 0; i < norms.length; i++) {
        norms[i] = norm(i);
      }
      return norms;
    }

    private double norm(int row) {
      double sum = 0;
      for (int j = 0; j < COLUMNS; j++) {
        sum += image.modulus(row, j);
      }
      return 2 * sum / COLUMNS;
    }

    double asymmetry() {
      Dense core = block.transposeTimes(image);
      double size =
          (scaling == null ? image : image.copy().combineRows(0, 1, scaling, image)).norm();
      return size == 0 ? 0 : core.transpose().add(-1, core).maxAbs() / size;
    }
  }
}
