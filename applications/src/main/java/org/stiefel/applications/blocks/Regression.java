package org.stiefel.applications.blocks;

import java.util.Arrays;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Products;

/**
 * A start for 2 tr(PᵀCQ) − tr(PᵀAP), with A semidefinite: the maximizer over any P and orthonormal
 * Q, which is reduced-rank regression. It does not depend on the units of A's rows, and is the
 * solution where the fit is exact.
 */
final class Regression {
  /** The ridge that bounds P grows by this factor. */
  private static final double GROWTH = 2;

  /** Noise may make the P of a close fit longer than an orthonormal one, by up to this factor. */
  private static final double SLACK = 1.05;

  /** The share of the largest variance that rounding in the frame gives a direction without any. */
  private static final double NULL = 1e-30;

  /** The squared length that a column has at least in such directions. */
  private static final double LEAST_LEAN = 1e-4;

  private Regression() {}

  /** Whether a problem is of that form, and A nearly diagonal. */
  static boolean suits(BlockProblem problem) {
    Block last = problem.blocks.get(problem.blocks.size() - 1);
    return problem.criterion == Criterion.SUM
        && problem.blocks.size() == 2
        && problem.formed
        && last.shift == 0
        && Arrays.stream(last.diagonal).allMatch(entry -> entry == 0);
  }

  /** P above Q, where P is no longer than an orthonormal matrix. */
  static Dense start(BlockProblem problem) {
    Block x = problem.blocks.get(0);
    int targets = problem.blocks.get(1).order();
    Dense units = new Dense(problem.rows(), targets);
    problem.part(units, 1).addDiagonal(1);
    Dense cross = problem.part(problem.coupling.apply(units), 0);
    Dense whitened = divided(cross, x, 0, 0.5);
    Dense q = Eigen.ofGraded(Products.gram(whitened)).vectors.columns(0, problem.k);
    Dense pull = cross.times(q);
    Dense p = divided(pull, x, 0, 1);
    double longest = SLACK * Math.sqrt(problem.k);
    for (double ridge = Math.ulp(Math.ulp(pull.norm())); p.norm() > longest; ridge *= GROWTH) {
      p = divided(pull, x, ridge, 1);
    }
    Dense bounded = leaning(p, x);
    return problem.stack(problem.k, i -> i == 0 ? bounded : q);
  }

  /**
   * Takes the length that P lacks from directions without variance, which come first in the frame.
   * The gradient has no part in those, so a climb that starts outside them ends at a saddle.
   */
  private static Dense leaning(Dense p, Block block) {
    Eigen gram = Eigen.of(Products.gram(p));
    for (int i = 0; i < p.columns; i++) {
      if (isNull(block, i)) {
        int shortest = p.columns - 1 - i;
        double length = Math.sqrt(Math.max(1 - gram.values[shortest], LEAST_LEAN));
        p.rows(i, i + 1).add(length, gram.vectors.columns(shortest, shortest + 1).transpose());
      }
    }
    return p;
  }

  private static boolean isNull(Block block, int row) {
    double largest = Math.abs(block.diagonal[block.order() - 1] + block.shift);
    return Math.abs(block.diagonal[row] + block.shift) <= block.rounding(row) + NULL * largest;
  }

  /** Divides the rows by a power of the diagonal of A + ridge · I; rows without variance get 0. */
  private static Dense divided(Dense rows, Block block, double ridge, double power) {
    double[] factors = new double[rows.rows];
    for (int i = 0; i < factors.length; i++) {
      double size = Math.abs(block.diagonal[i] + block.shift);
      factors[i] = isNull(block, i) ? 0 : Math.pow(size + ridge, -power);
    }
    return new Dense(rows.rows, rows.columns).combineRows(0, 1, factors, rows);
  }
}
