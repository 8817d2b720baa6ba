package org.stiefel.applications;

import java.util.List;
import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.Optimizer;
import org.stiefel.Problem;
import org.stiefel.applications.estimate.Embedding;
import org.stiefel.applications.problem.Problems;
import org.stiefel.data.Table;
import org.stiefel.matrix.Operand;

/** Uniform multidimensional scaling: one embedding for several views of the same samples. */
public final class Umds {
  private Umds() {}

  /** Returns Σ ‖PᵀAᵢP‖²_F. */
  public static Objective objective(List<? extends Operand> a) {
    return Problems.squaredCores(a);
  }

  /** Maximizes {@link #objective} over k columns. */
  public static Problem problem(List<? extends Operand> a, int k) {
    return Problem.maximize(objective(a)).columns(k);
  }

  /**
   * Embeds samples, given one table of their distances for each view. Aᵢ is −½ J (Dᵢ ∘ Dᵢ) J, where
   * J centres; standardizing scales each to norm 1. The result's point is the embedding, with a row
   * for each sample and orthonormal columns. By default k is 2.
   *
   * <p>A table is square, and one of its triangles may be all zeros; or it is a vector of all
   * pairs, in the order of SciPy's {@code pdist}. Samples that have names are matched by them, and
   * come out in the order of the first table's rows. {@link
   * org.stiefel.data.TableOptions#withDistances} reads a file that holds only a triangle.
   *
   * @throws InvalidInputException if a table is no matrix of distances
   */
  public static Fit fit(Optimizer optimizer, List<Table> distances, FitOptions options) {
    return Fit.of(options, () -> Embedding.fit(optimizer, distances, options.settings()));
  }
}
