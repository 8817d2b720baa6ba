package org.stiefel.kernel;

import java.util.Optional;

/**
 * The analysis of a sparse symmetric or Hermitian pattern: a fill-reducing ordering and the pattern
 * of its factor. It is immutable, and factors any number of matrices with that pattern or a part of
 * it. Its costs count multiply-adds in its own field.
 */
public final class Elimination {
  /**
   * Analysis takes about as long as this many vectorized multiply-adds for each entry of the
   * pattern. A second ordering is tried only if the factorization would take longer still.
   */
  private static final double ANALYSIS_WORK = 5000;

  /** A factor and a few block solves take at least about this many for each entry. */
  private static final int LEAST_WORK = 200;

  private final Panels panels;
  private final Schedule schedule;
  private final double multiplyAdds;
  private final long bytes;
  private final double solveCost;

  private Elimination(Field field, Adjacency graph, AssemblyTree tree, Interruption interruption) {
    panels = new Panels(field, graph, tree, interruption);
    schedule = new Schedule(panels, interruption);
    multiplyAdds = tree.multiplyAdds;
    bytes = field.parts() * (long) tree.bytes;
    solveCost = 2 * tree.entries;
  }

  /**
   * Analyses a pattern with both triangles stored; of its values only the field counts. Empty if
   * factoring would exceed either limit, which is found in memory proportional to the pattern.
   */
  public static Optional<Elimination> of(Csr pattern, double mostMultiplyAdds, long mostBytes) {
    requireOrder(pattern, pattern.rows);
    double work = ANALYSIS_WORK * ((double) pattern.rows + pattern.entries());
    Interruption interruption = Interruption.forWork(work);
    // Counting the work now starts compiling the vector loops during the analysis.
    Kernels.get(Kernels.Loops.TILES, (long) LEAST_WORK * pattern.entries());
    Adjacency graph = Adjacency.of(pattern);
    int parts = pattern.field().parts();
    Allowance allowance = new Allowance(mostMultiplyAdds, mostBytes / parts);
    Optional<AssemblyTree> best =
        MinimumDegree.order(graph, new int[graph.order], allowance, interruption);
    if (best.isEmpty()) {
      best = dissect(graph, allowance, interruption);
    } else if (parts * parts * best.get().multiplyAdds > work) {
      Allowance cheaper = new Allowance(best.get().multiplyAdds, allowance.mostBytes());
      Optional<AssemblyTree> dissected = dissect(graph, cheaper, interruption);
      best = dissected.isPresent() ? dissected : best;
    }
    return best.map(tree -> new Elimination(pattern.field(), graph, tree, interruption));
  }

  private static Optional<AssemblyTree> dissect(
      Adjacency graph, Allowance allowance, Interruption interruption) {
    return Dissection.stages(graph, allowance, interruption)
        .flatMap(stages -> MinimumDegree.order(graph, stages, allowance, interruption));
  }

  /** The multiply-adds of one factorization. */
  public double multiplyAdds() {
    return multiplyAdds;
  }

  /**
   * The peak memory of one factorization, with this analysis and without small buffers. Solving
   * adds a copy of some dozens of columns at most.
   */
  public long bytes() {
    return bytes;
  }

  /** The multiply-adds of solving for one column. */
  public double solveCost() {
    return solveCost;
  }

  /** Factors a symmetric matrix; empty at the first pivot that is not positive and finite. */
  public Optional<Factor> cholesky(Csr a) {
    return factor(a, true);
  }

  /**
   * Factors a symmetric matrix with pivots of either sign, in the analysed order. Empty if a pivot
   * is zero to rounding or not finite, or if entries grow so much that the signs cannot be trusted;
   * see {@link Growth}.
   */
  public Optional<Factor> signed(Csr a) {
    return factor(a, false);
  }

  private Optional<Factor> factor(Csr a, boolean definite) {
    requireOrder(a, panels.order);
    if (panels.field.with(a.field()) != panels.field) {
      throw new IllegalArgumentException(
          "a complex matrix needs the analysis of a complex pattern");
    }
    // Small panels are bound by their bookkeeping, which is like that of the analysis.
    Interruption interruption = Interruption.forWork(multiplyAdds + ANALYSIS_WORK * panels.count);
    return new LeftLooking(panels, a, definite, interruption)
        .factor(schedule)
        .filter(factor -> definite || Growth.isTolerable(a, panels, factor.values, interruption))
        .map(factor -> factor);
  }

  private static void requireOrder(Csr a, int order) {
    if (a.rows != order || a.columns != order) {
      throw Refusal.of(
          "cannot factor a " + a.rows + "×" + a.columns + " matrix as one of order " + order);
    }
  }
}
