package org.stiefel.engine.linear;

import java.util.function.Predicate;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;

/**
 * The extreme eigenvalues of T·A, for a symmetric A and a semidefinite T, on blocks taken as long
 * vectors. It keeps three vectors only; a Ritz vector comes from running the recurrence again.
 */
public final class Lanczos {
  private static final int CHECK_EVERY = 5;

  private final BlockMap operator;
  private final BlockMap preconditioner;
  private final Dense start;
  private double[] diagonal = new double[0];
  private double[] off = new double[0];
  private int steps;
  private boolean exhausted;

  /** The extreme Ritz values, each with a bound on its distance to an eigenvalue. */
  public record Ritz(double low, double lowError, double high, double highError) {
    public double radius() {
      return Math.max(-low, high);
    }

    public boolean isIndefinite() {
      return Math.min(-low, high) > 1e-11 * radius();
    }
  }

  public Lanczos(BlockMap operator, BlockMap preconditioner, Dense start) {
    this.operator = operator;
    this.preconditioner = preconditioner;
    this.start = start;
  }

  public int steps() {
    return steps;
  }

  /** Whether the latest run has spanned an invariant subspace. */
  public boolean isExhausted() {
    return exhausted;
  }

  /** Runs until {@code enough} holds or the Krylov space is exhausted; false at the limit. */
  public boolean run(int limit, Predicate<Ritz> enough) {
    diagonal = new double[limit];
    off = new double[limit];
    steps = 0;
    Recurrence recurrence = new Recurrence();
    double size = 0;
    int nextCheck = CHECK_EVERY;
    while (steps < limit && recurrence.beta > 0) {
      diagonal[steps] = recurrence.advance();
      size = Math.max(size, Math.abs(diagonal[steps]) + recurrence.beta);
      off[steps++] = recurrence.beta;
      exhausted = recurrence.beta <= 1e-13 * size;
      if (exhausted) {
        return true;
      }
      if (steps == nextCheck) {
        nextCheck += Math.max(CHECK_EVERY, steps / 8);
        if (enough.test(ritz())) {
          return true;
        }
      }
    }
    return steps < limit;
  }

  public Ritz ritz() {
    if (steps == 0) {
      return new Ritz(0, 0, 0, 0);
    }
    Eigen eigen = Eigen.ofTridiagonal(diagonal, off, steps);
    int last = steps - 1;
    return new Ritz(
        eigen.values[last], Math.abs(off[last] * eigen.vectors.get(0, last)),
        eigen.values[0], Math.abs(off[last] * eigen.vectors.get(0, 0)));
  }

  /** The Ritz values, and as one row the share of the start in each Ritz vector. */
  public Eigen quadrature() {
    double[] backward = new double[steps];
    double[] couplings = new double[steps];
    for (int i = 0; i < steps; i++) {
      backward[i] = diagonal[steps - 1 - i];
      couplings[i] = i + 1 < steps ? off[steps - 2 - i] : 0;
    }
    return Eigen.ofTridiagonal(backward, couplings, steps);
  }

  /** The Ritz vector of the lowest Ritz value. */
  public Dense lowestVector() {
    Dense tridiagonal = new Dense(steps, steps);
    for (int i = 0; i < steps; i++) {
      tridiagonal.set(i, i, diagonal[i]);
      if (i > 0) {
        tridiagonal.set(i, i - 1, off[i - 1]);
      }
    }
    Dense coefficients = Eigen.of(tridiagonal).vectors;
    Dense sum = start.zerosLike();
    Recurrence recurrence = new Recurrence();
    for (int i = 0; i < steps; i++) {
      recurrence.advance();
      sum.add(coefficients.get(i, steps - 1), recurrence.primal);
    }
    return sum;
  }

  /** The three-term recurrence on dual vectors u, with primal vectors Tu. */
  private final class Recurrence {
    private Dense previous = start.zerosLike();
    private Dense dual = previous.copy();
    private Dense next = start.copy();
    private final Dense primal = previous.copy();
    private final Dense nextPrimal = previous.copy();
    private double beta;

    Recurrence() {
      measure();
    }

    private void measure() {
      // Normalizing first keeps the product of two vectors within range at any scale of A.
      double norm = next.norm();
      beta = 0;
      if (norm >= Double.MIN_NORMAL) {
        preconditioner.apply(next.scale(1 / norm), nextPrimal);
        double length = Math.sqrt(Math.max(0, next.dot(nextPrimal)));
        if (length > 0) {
          next.scale(1 / length);
          nextPrimal.scale(1 / length);
          beta = norm * length;
        }
      }
    }

    /** Takes one step and returns its diagonal entry. */
    double advance() {
      Dense spare = previous;
      previous = dual;
      dual = next;
      next = spare;
      operator.apply(primal.set(nextPrimal), next);
      double alpha = next.add(-beta, previous).dot(primal);
      next.add(-alpha, dual);
      measure();
      return alpha;
    }
  }
}
