package org.stiefel.engine.accuracy;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.model.Hessian;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Stiffness;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Products;

/**
 * The judge of one unknown.
 *
 * <p>The KKT residual is measured against the whole gradient, so one large entry, a common shift or
 * two cancelling terms would let a random point pass. Therefore each canonical column's residual,
 * in the norm of {@link Stiffness}, must also be small against
 *
 * <ol>
 *   <li>that column's own terms, which bounds the error of its eigenvalue;
 *   <li>the loss at a generic point nearby, which no shift or cancellation inflates;
 *   <li>the objective, which bounds what is left to gain.
 * </ol>
 *
 * <p>Each test, and the residual's too, also passes at its {@link Floor}.
 */
final class ColumnJudge implements Judge {
  /** Within this factor of a rough estimate of the rounding, the floor is worth its products. */
  private static final double NEAR_ROUNDING = 1e3;

  /** A floor is measured again after this many points, or before a point passes by it. */
  private static final int FLOOR_LIFE = 10;

  /** A gradient that has shrunk by this factor may be vanishing altogether. */
  private static final double VANISHING = 1e-8;

  /**
   * Where rotations matter, P cannot be kept in the canonical basis, and no eigenvalue is reported.
   * A column that is smaller than the largest by more than this is judged as if it were not.
   */
  private static final double MIXED_RANGE = 1e4;

  /** Once no step gains, a spectrum is resolved to this share of its shift, and no finer. */
  private static final double FINEST_DETAIL = 1e-6;

  private final double tolerance;
  private final double allowance;

  private final double firstScale;
  private @Nullable Floor floor;
  private double @Nullable [] generic;
  private int age;

  ColumnJudge(double tolerance, Point start) {
    this.tolerance = tolerance;
    allowance = Judge.allowance(tolerance);
    firstScale = start.gradientSize();
  }

  @Override
  public Errors errors(Point point, Margin margin, boolean idle) {
    double residual = point.residual();
    boolean graded = point.maximand.space.isGraded();
    boolean suspect =
        idle
            || point.defect() <= NEAR_ROUNDING * point.gradientNoise()
            || point.gradientSize() < VANISHING * firstScale;
    if (point.defect() == 0 || (residual > tolerance && !suspect && !point.isSteep())) {
      return new Errors(residual, 0);
    }
    Eigen multiplier = point.canonicalBasis();
    double[] references = resolvable(point, ownTerms(point, multiplier));
    double share = point.maximand.span(point.value()) / Math.sqrt(point.maximand.k);
    Arrays.setAll(references, j -> Math.min(references[j], share));
    if (residual <= tolerance) {
      if (generic == null || margin == Margin.STEP) {
        generic = resolvable(point, genericLosses(point, multiplier.vectors));
      }
      double[] losses = generic;
      double least = margin == Margin.STANDSTILL ? FINEST_DETAIL : 0;
      Arrays.setAll(
          references, j -> Math.min(references[j], Math.max(losses[j], least * references[j])));
    }
    // Where rows are alike, the whole residual bounds each column's, which spares passes over P.
    double crude = point.defect() / (allowance * Arrays.stream(references).min().orElseThrow());
    if (!graded && Math.max(residual, crude) <= tolerance) {
      return new Errors(residual, crude);
    }
    Stiffness stiffness = Stiffness.ofAllRows(point, multiplier);
    double[] columns = stiffness.residuals(point);
    Function<@Nullable Floor, Errors> above =
        known -> errorsAbove(known, margin.factor, point, columns, references);
    Errors errors = above.apply(null);
    for (int j = 0; j < columns.length; j++) {
      suspect |= columns[j] <= NEAR_ROUNDING * Math.ulp(stiffness.ofColumns[j]);
    }
    if (errors.worst() <= tolerance || !suspect) {
      return errors;
    }
    // Within a cluster the canonical columns turn from step to step, away from their floors.
    if (floor == null
        || margin != Margin.STEP
        || ++age >= FLOOR_LIFE
        || (!graded && point.defect() <= margin.factor * floor.ofDefect)
        || above.apply(floor).worst() <= tolerance) {
      floor = new Floor(point, stiffness);
      age = 0;
    }
    return above.apply(floor);
  }

  private Errors errorsAbove(
      @Nullable Floor known, double margin, Point point, double[] columns, double[] references) {
    double worst = 0;
    for (int j = 0; j < columns.length; j++) {
      if (columns[j] > (known == null ? 0 : margin * known.ofColumns[j])) {
        worst =
            Math.max(worst, Math.min(Double.MAX_VALUE, columns[j] / (allowance * references[j])));
      }
    }
    boolean rounding = known != null && (worst == 0 || point.defect() <= margin * known.ofDefect);
    return new Errors(rounding ? 0 : point.residual(), worst);
  }

  /** Raises the sizes of columns that cannot be held apart from much larger ones. */
  private static double[] resolvable(Point point, double[] sizes) {
    double least =
        point.maximand.isInvariant() ? 0 : Arrays.stream(sizes).max().orElseThrow() / MIXED_RANGE;
    return Arrays.stream(sizes).map(size -> Math.max(size, least)).toArray();
  }

  /** For each canonical column, the sizes of the inputs' shares in its eigenvalue, added up. */
  private static double[] ownTerms(Point point, Eigen multiplier) {
    double[] sums = new double[point.maximand.k];
    double[] ofRowMaps = multiplier.values.clone();
    for (int i = 0; i < point.maximand.space.inputs.size(); i++) {
      Dense factor = point.adjoint().factor(i);
      if (factor != null && point.maximand.space.inputs.get(i).hasSmallCore()) {
        Dense share = point.core(i).times(factor.times(multiplier.vectors));
        double[] shares = multiplier.vectors.transposeTimes(share).diagonal();
        Arrays.setAll(sums, j -> sums[j] + Math.abs(shares[j]));
        Arrays.setAll(ofRowMaps, j -> ofRowMaps[j] - shares[j]);
      }
    }
    // The terms within a compiled atom are not seen here, and may cancel.
    boolean mapsRows =
        point.maximand.space.inputs.stream().anyMatch(input -> input.rowMap().isPresent());
    double unseen = mapsRows ? point.maximand.usualSlope / Math.sqrt(sums.length) : 0;
    Arrays.setAll(sums, j -> sums[j] + Math.max(unseen, Math.abs(ofRowMaps[j])));
    return sums;
  }

  /**
   * What each canonical column would lose if its entries changed at random by their own sizes. The
   * terms are added in absolute value, and a common shift cancels in each of them.
   */
  private static double[] genericLosses(Point point, Dense rotation) {
    Dense step = point.x().times(rotation).jitter(new SplittableRandom(14));
    Dense response = step.zerosLike();
    Hessian.rough(point).apply(Products.multiplyInPlace(step, rotation.transpose()), response);
    Products.multiplyInPlace(step, rotation);
    Products.multiplyInPlace(response, rotation);
    double[] losses = new double[step.columns];
    for (int i = 0; i < step.rows; i++) {
      addLosses(step, response, i, losses);
    }
    return losses;
  }

  private static void addLosses(Dense step, Dense response, int row, double[] losses) {
    for (int j = 0; j < losses.length; j++) {
      losses[j] +=
          Math.abs(
              step.real(row, j) * response.real(row, j)
                  + step.imaginary(row, j) * response.imaginary(row, j));
    }
  }
}
