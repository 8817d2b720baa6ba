package org.stiefel.engine.linear;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Factor;
import org.stiefel.kernel.Interruption;
import org.stiefel.spi.Sign;

/**
 * Solves with a definite operator: by its Cholesky factor where that is affordable, otherwise by
 * preconditioned conjugate gradients. Threads may share it.
 */
public final class Inverse {
  private static final int MAX_STEPS = 20_000;

  /** A solve by multigrid and conjugate gradients costs at least this many products with A. */
  private static final int ITERATIVE_PRODUCTS = 100;

  private final Symmetric matrix;
  private final int sign;
  private final @Nullable Factor factor;
  private final @Nullable Multigrid multigrid;

  Inverse(Symmetric matrix) {
    this.matrix = matrix;
    sign = matrix.inertia().sign() == Sign.NONPOSITIVE ? -1 : 1;
    Factor known = matrix.inertia().factor();
    if (known == null && matrix.operator() instanceof Operator.Sparse sparse) {
      Csr definite = SparseAlgebra.sum(List.of(sparse.entries()), List.of((double) sign));
      factor = factorIfCheaper(definite, matrix.factoring()).orElse(null);
      multigrid = factor == null ? Multigrid.of(definite).orElse(null) : null;
    } else {
      factor = known;
      multigrid = null;
    }
  }

  private static Optional<Factor> factorIfCheaper(Csr a, Factoring factoring) {
    try {
      return factoring
          .plan(a, factoring.limits().optionalFactor())
          .filter(
              elimination -> elimination.solveCost() < (double) ITERATIVE_PRODUCTS * a.entries())
          .filter(elimination -> factoring.fits(elimination, 1))
          .flatMap(elimination -> elimination.cholesky(a));
    } catch (Interruption.Stopped outOfTime) {
      return Optional.empty();
    }
  }

  /** Division by the absolute diagonal; a zero there counts as the largest entry. */
  public static BlockMap jacobi(double[] diagonal) {
    double largest = Math.max(Double.MIN_NORMAL, new Dense(1, diagonal.length, diagonal).maxAbs());
    double[] inverse = new double[diagonal.length];
    for (int i = 0; i < inverse.length; i++) {
      inverse[i] = 1 / (diagonal[i] == 0 ? largest : Math.abs(diagonal[i]));
    }
    return (x, y) -> y.combineRows(0, 1, inverse, x);
  }

  /** A cheap, fixed, positive definite approximation to |A|⁻¹, for use by one thread. */
  public BlockMap approximation() {
    Factor exact = factor;
    if (exact != null) {
      return (x, y) -> exact.solve(y.set(x));
    }
    if (multigrid != null) {
      return multigrid.newCycle();
    }
    double[] diagonal = matrix.operator().diagonal();
    return jacobi(diagonal == null ? matrix.sizes().toArray(matrix.order()) : diagonal);
  }

  /** A solver to this relative accuracy, for use by one thread; it reuses its storage. */
  public BlockMap solver(double accuracy) {
    BlockMap approximation = approximation();
    if (factor != null) {
      return (b, x) -> {
        approximation.apply(b, x);
        x.scale(sign);
      };
    }
    return new ConjugateGradients(approximation, accuracy);
  }

  /** Runs on the whole block as one long vector, so that each step is one block product. */
  private final class ConjugateGradients implements BlockMap {
    private final BlockMap preconditioner;
    private final double accuracy;
    private final Buffers buffers = new Buffers(3);

    ConjugateGradients(BlockMap preconditioner, double accuracy) {
      this.preconditioner = preconditioner;
      this.accuracy = accuracy;
    }

    @Override
    public void apply(Dense b, Dense x) {
      x.clear();
      double norm = b.norm();
      if (norm < Double.MIN_NORMAL) {
        return;
      }
      Dense residual = buffers.like(0, b).combine(0, sign / norm, b);
      Dense direction = buffers.like(1, b);
      Dense image = buffers.like(2, b);
      preconditioner.apply(residual, direction);
      double energy = residual.dot(direction);
      double target = accuracy * accuracy * energy;
      for (int step = 0; energy > target; step++) {
        matrix.operator().apply(direction, image);
        double curvature = sign * direction.dot(image);
        if (!(curvature > 0) || step == MAX_STEPS) {
          throw new InvalidInputException(
              matrix.name()
                  + " is not definite, or too ill-conditioned to solve with; add a multiple of the"
                  + " identity");
        }
        x.add(norm * (energy / curvature), direction);
        residual.add(-sign * energy / curvature, image);
        preconditioner.apply(residual, image);
        double previous = energy;
        energy = residual.dot(image);
        direction.combine(energy / previous, 1, image);
      }
    }
  }
}
