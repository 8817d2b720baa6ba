package org.stiefel.engine.linear;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.stiefel.internal.kernel.Cholesky;
import org.stiefel.internal.kernel.Dense;
import org.stiefel.internal.kernel.Eigen;
import org.stiefel.spi.Sign;

/**
 * Whether a symmetric operator is semidefinite, and how singular it is.
 *
 * @param sign NONNEGATIVE or NONPOSITIVE if it is semidefinite, otherwise UNKNOWN
 * @param leastNullity the fewest zero eigenvalues that it may have
 * @param mostNullity the most that it may have
 * @param method how this was found, for reports
 * @param factor the Cholesky factor of ± the operator, if the test produced one
 * @param floor roughly the smallest absolute eigenvalue, from below; 0 if unknown
 */
public record Inertia(
    Sign sign,
    int leastNullity,
    int mostNullity,
    String method,
    @Nullable Cholesky factor,
    double floor) {
  /** Sparse matrices up to this order are factored densely when no cheaper test decides. */
  private static final int FACTORABLE = 2000;

  /** Above this order, counting the zero eigenvalues would cost more than a solve. */
  private static final int COUNTABLE = 1500;

  private static final int LANCZOS_STEPS = 300;

  /** With a unit diagonal, a matrix whose eigenvalues are above this is surely definite. */
  private static final double CLEARLY_DEFINITE = 1e-10;

  /** The sign of PᵀAP over all P with this many orthonormal columns; strict if it is never 0. */
  public Sign coreSign(int columns) {
    if (sign == Sign.UNKNOWN || mostNullity >= columns) {
      return sign;
    }
    return sign == Sign.NONNEGATIVE ? Sign.POSITIVE : Sign.NEGATIVE;
  }

  private static Inertia definite(String method, double floor) {
    return new Inertia(Sign.NONNEGATIVE, 0, 0, method, null, floor);
  }

  private static Inertia indefinite(String method) {
    return new Inertia(Sign.UNKNOWN, 0, 0, method, null, 0);
  }

  /** Tries the cheapest tests first. */
  static Inertia of(Symmetric a) {
    int n = a.order();
    if (!a.isDense() && a.knownLowerBound() > 1e-13 * a.size()) {
      return definite("a known bound on its eigenvalues", a.knownLowerBound());
    }
    if (a.operator() instanceof Operator.Sparse sparse && !a.isDense()) {
      for (Sign sign : List.of(Sign.NONNEGATIVE, Sign.NONPOSITIVE)) {
        int nullity =
            SparseAlgebra.nullityIfDominant(sparse.entries(), sign == Sign.NONNEGATIVE ? 1 : -1);
        if (nullity >= 0) {
          return new Inertia(sign, 0, nullity, "diagonal dominance", null, 0);
        }
      }
    }
    if (a.isDense() || (n <= FACTORABLE && a.operator().isStored())) {
      return ofEntries(a.entries());
    }
    if (a.operator() instanceof Operator.Gram gram && gram.factor().rows() < n) {
      return new Inertia(Sign.NONNEGATIVE, n - gram.factor().rows(), n, "its factor", null, 0);
    }
    return byLanczos(a);
  }

  /** Works on the matrix scaled to a unit diagonal, so that units of measurement do not matter. */
  private static Inertia ofEntries(Dense a) {
    int n = a.rows;
    double[] diagonal = a.diagonal();
    double largest = new Dense(1, n, diagonal).maxAbs();
    int sign = a.trace() < 0 ? -1 : 1;
    double[] roots = new double[n];
    for (int i = 0; i < n; i++) {
      if (sign * diagonal[i] < -1e-13 * largest) {
        return indefinite("the signs on its diagonal");
      }
      // A diagonal entry at the level of rounding is a zero, and must not be blown up.
      double entry = sign * diagonal[i];
      roots[i] = Math.sqrt(entry > 1e-26 * largest ? entry : largest > 0 ? largest : 1);
    }
    Sign side = sign > 0 ? Sign.NONNEGATIVE : Sign.NONPOSITIVE;
    Cholesky factor = Cholesky.overwrite(new Dense(n, n).combine(0, sign, a)).orElse(null);
    if (factor != null) {
      double[] ones = new double[n];
      Arrays.fill(ones, 1);
      if (smallestEigenvalue(factor, roots) > CLEARLY_DEFINITE) {
        return new Inertia(
            side, 0, 0, "a Cholesky factorization", factor, smallestEigenvalue(factor, ones));
      }
    }
    if (factor == null && n > COUNTABLE && isRoundedSemidefinite(a, sign)) {
      return new Inertia(side, 1, n, "a shifted Cholesky factorization", null, 0);
    }
    double[] inverseRoots = Arrays.stream(roots).map(root -> 1 / root).toArray();
    double[] values =
        Eigen.valuesOf(
            new Dense(n, n).combineRows(0, sign, inverseRoots, a).scaleColumns(inverseRoots));
    double noise = 4 * Math.max(n, 16) * Math.ulp(1.0) * Math.max(values[0], -values[n - 1]);
    if (values[n - 1] < -100 * noise && !isRoundedSemidefinite(a, sign)) {
      return indefinite("its eigenvalues");
    }
    int nullity = (int) Arrays.stream(values).filter(value -> value <= noise).count();
    return new Inertia(side, nullity, nullity, "its eigenvalues", nullity == 0 ? factor : null, 0);
  }

  /** Whether a shift at the level of rounding makes ±A definite. */
  private static boolean isRoundedSemidefinite(Dense a, int sign) {
    Dense shifted = new Dense(a.rows, a.rows).combine(0, sign, a).addDiagonal(1e-14 * a.norm());
    return Cholesky.overwrite(shifted).isPresent();
  }

  /** Estimates the smallest eigenvalue of S⁻¹AS⁻¹ from below, by inverse iteration. */
  private static double smallestEigenvalue(Cholesky factor, double[] scaling) {
    Dense x = Dense.random(scaling.length, 1, new SplittableRandom(2));
    for (int step = 0; step < 3; step++) {
      x.combineRows(0, 1 / x.norm(), scaling, x);
      factor.solve(x).combineRows(0, 1, scaling, x);
    }
    double growth = x.norm();
    return growth > 0 ? 0.1 / growth : 0;
  }

  private static Inertia byLanczos(Symmetric a) {
    int n = a.order();
    double[] diagonal = a.operator().diagonal();
    BlockMap scaling = BlockMap.IDENTITY;
    if (diagonal != null && Arrays.stream(diagonal).allMatch(entry -> entry > 0)) {
      scaling = Inverse.jacobi(diagonal);
    }
    Lanczos lanczos =
        new Lanczos(a.operator(), scaling, Dense.random(n, 1, new SplittableRandom(3)));
    lanczos.run(
        LANCZOS_STEPS,
        ritz ->
            ritz.isIndefinite()
                || (ritz.lowError() < 0.01 * Math.abs(ritz.low())
                    && ritz.highError() < 0.1 * Math.abs(ritz.high())));
    Lanczos.Ritz ritz = lanczos.ritz();
    String method = lanczos.steps() + " Lanczos steps";
    if (ritz.isIndefinite()) {
      return indefinite(method);
    }
    boolean regular = Math.min(Math.abs(ritz.low()), Math.abs(ritz.high())) > 1e-12 * ritz.radius();
    Sign side = ritz.low() + ritz.high() >= 0 ? Sign.NONNEGATIVE : Sign.NONPOSITIVE;
    return new Inertia(side, regular ? 0 : 1, regular ? 0 : n, method, null, 0);
  }
}
