package org.stiefel.engine.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.stiefel.kernel.Cholesky;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;

/**
 * Algebraic multigrid by smoothed aggregation: an approximate inverse of a sparse, positive
 * definite, Laplacian-like matrix whose quality does not fall as the grid is refined.
 *
 * <p>A complex matrix is taken as a Laplacian whose edges carry phases, as in a magnetic field. Its
 * aggregates follow the sizes of the entries, and their coarse functions follow the phases.
 */
public final class Multigrid {
  private static final int COARSEST = 200;

  /** An entry couples two unknowns strongly from this share of the largest in its row. */
  private static final double STRONG = 0.25;

  /** On average, a row may add up to at most this share of its diagonal entry. */
  private static final double LAPLACIAN_LIKE = 0.35;

  /** Aggregates overstate the energy of smooth errors, so their corrections fall short. */
  private static final double OVER_CORRECTION = 1.25;

  private final List<Level> levels = new ArrayList<>();
  private final BlockMap bottom;

  /**
   * A Jacobi sweep, a coarse correction through P and another sweep, multiplied out. With weights D
   * and J = I − DA, the cycle is (D + JD)·b + JP·(coarse cycle)·(JP)ᵀ·b: three products, and no
   * other pass over a block.
   */
  private record Level(Csr sweeps, Csr prolongation, Csr restriction) {}

  /** The hierarchy for {@code a}, if a is of the kind that aggregation suits. */
  public static Optional<Multigrid> of(Csr a) {
    return suits(a) ? Optional.of(new Multigrid(a)) : Optional.empty();
  }

  /** Whether {@code a} is of that kind. */
  public static boolean suits(Csr a) {
    double[] diagonal = SparseAlgebra.diagonal(a);
    Csr plain = withoutPhases(a);
    double shares = 0;
    for (int i = 0; i < a.rows; i++) {
      if (!(diagonal[i] > 0)) {
        return false;
      }
      for (int e = a.starts[i]; e < a.starts[i + 1]; e++) {
        shares += plain.values[e] / diagonal[i];
      }
    }
    return shares <= LAPLACIAN_LIKE * a.rows;
  }

  /** A real matrix itself; for a complex one, the real one with −|aᵢⱼ| off its diagonal. */
  private static Csr withoutPhases(Csr a) {
    return a.field() == Field.REAL
        ? a
        : SparseAlgebra.scaled(a.with(a.stored().abs().data, null), (i, j) -> i == j ? 1 : -1);
  }

  private Multigrid(Csr finest) {
    Csr a = finest;
    while (a.rows > COARSEST) {
      Csr tentative = aggregate(a);
      if (tentative.columns == 0 || tentative.columns > 0.7 * a.rows) {
        break;
      }
      double[] damping = damping(a);
      Csr identity = SparseAlgebra.ofDiagonal(RowSizes.uniform(1).toArray(a.rows));
      Csr jacobi =
          SparseAlgebra.plusWithin(SparseAlgebra.scaled(a, (i, j) -> -damping[i]), identity);
      Csr smoothed = SparseAlgebra.product(jacobi, tentative);
      // On graphs that expand fast, smoothing the aggregates would fill the coarse matrix.
      Csr basis =
          smoothed.entries() <= Math.min(8.0 * a.rows, 0.7 * a.entries() + a.rows)
              ? smoothed
              : tentative;
      Csr image = SparseAlgebra.product(a, basis);
      Csr prolongation =
          SparseAlgebra.plusWithin(SparseAlgebra.scaled(image, (i, j) -> -damping[i]), basis);
      Csr sweeps =
          SparseAlgebra.scaled(SparseAlgebra.plusWithin(jacobi, identity), (i, j) -> damping[j]);
      levels.add(new Level(sweeps, prolongation, prolongation.transpose()));
      a = SparseAlgebra.product(basis.transpose(), image);
    }
    bottom = bottomSolver(a);
  }

  private static BlockMap bottomSolver(Csr a) {
    if (a.rows <= COARSEST) {
      Dense dense = a.toDense();
      for (int i = 0; i < a.rows; i++) {
        dense.addToReal(i, i, 1e-12 * dense.real(i, i));
      }
      Cholesky factor = Cholesky.overwrite(dense).orElse(null);
      if (factor != null) {
        return (b, x) -> factor.solve(x.set(b));
      }
    }
    return Inverse.jacobi(SparseAlgebra.diagonal(a));
  }

  /** Jacobi weights 1.65 / Σ|row|, under which no component of the error grows. */
  private static double[] damping(Csr a) {
    double[] damping = new double[a.rows];
    for (int i = 0; i < a.rows; i++) {
      damping[i] = 1.65 / Math.max(Double.MIN_NORMAL, SparseAlgebra.reach(a, i, 1));
    }
    return damping;
  }

  /** The matrix that assigns unknowns to aggregates; one with no neighbour joins none. */
  private static Csr aggregate(Csr given) {
    Csr a = withoutPhases(given);
    int[] roots = new int[a.rows];
    int[] group = new int[a.rows];
    Arrays.fill(group, -1);
    int groups = 0;
    for (int i = 0; i < a.rows; i++) {
      if (group[i] < 0 && claimNeighbourhood(a, i, group, groups)) {
        roots[groups++] = i;
      }
    }
    int[] starts = new int[a.rows + 1];
    int[] indices = new int[a.rows];
    double[] angles = new double[a.rows];
    for (int i = 0; i < a.rows; i++) {
      int member = group[i] >= 0 ? i : strongestMember(a, i, group);
      int joined = member < 0 ? -1 : group[member];
      if (joined >= 0 && given.field() == Field.COMPLEX) {
        angles[starts[i]] = angle(given, i, member) + angle(given, member, roots[joined]);
      }
      indices[starts[i]] = joined;
      starts[i + 1] = starts[i] + (joined >= 0 ? 1 : 0);
    }
    Csr ones = new Csr(a.rows, groups, starts, indices, RowSizes.uniform(1).toArray(a.rows));
    return given.field() == Field.REAL
        ? ones
        : ones.with(
            Arrays.stream(angles).map(Math::cos).toArray(),
            Arrays.stream(angles).map(Math::sin).toArray());
  }

  /** The phase of unknown i, beside that of j, at which their edge has no energy. */
  private static double angle(Csr a, int i, int j) {
    int edge = i == j ? -1 : a.find(i, j);
    return edge < 0 ? 0 : Math.atan2(-a.imaginary(edge), -a.values[edge]);
  }

  /** Makes i and its strong neighbours a group, if all are free. */
  private static boolean claimNeighbourhood(Csr a, int i, int[] group, int name) {
    double threshold = 0;
    for (int e = a.starts[i]; e < a.starts[i + 1]; e++) {
      threshold = Math.max(threshold, -STRONG * a.values[e]);
    }
    if (threshold == 0) {
      return false;
    }
    for (int e = a.starts[i]; e < a.starts[i + 1]; e++) {
      if (-a.values[e] >= threshold && group[a.indices[e]] >= 0) {
        return false;
      }
    }
    for (int e = a.starts[i]; e < a.starts[i + 1]; e++) {
      if (-a.values[e] >= threshold) {
        group[a.indices[e]] = name;
      }
    }
    group[i] = name;
    return true;
  }

  private static int strongestMember(Csr a, int i, int[] group) {
    int best = -1;
    double strongest = 0;
    for (int e = a.starts[i]; e < a.starts[i + 1]; e++) {
      if (-a.values[e] > strongest && group[a.indices[e]] >= 0) {
        strongest = -a.values[e];
        best = a.indices[e];
      }
    }
    return best;
  }

  /** A symmetric V-cycle with storage of its own, for use by one thread. */
  public BlockMap newCycle() {
    Buffers buffers = new Buffers(2 * levels.size());
    return (b, x) -> cycle(0, b, x, buffers);
  }

  private void cycle(int depth, Dense b, Dense x, Buffers buffers) {
    if (depth == levels.size()) {
      bottom.apply(b, x);
      return;
    }
    Level level = levels.get(depth);
    Dense coarse = buffers.get(2 * depth, level.restriction.rows, b.columns, b.field());
    Dense correction = buffers.like(2 * depth + 1, coarse);
    cycle(depth + 1, level.restriction.multiply(1, b, 0, coarse), correction, buffers);
    level.prolongation.multiply(OVER_CORRECTION, correction, 1, level.sweeps.multiply(1, b, 0, x));
  }
}
