package org.stiefel.engine.analysis;

import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stiefel.Approach;
import org.stiefel.Guarantee;
import org.stiefel.engine.formula.Leaf;

/**
 * How to iterate under one approach, and what the theory then promises.
 *
 * @param omega the ω of f(P̃) ≥ f(P) + ωη; 0 for a θ-ratio, whose ω depends on the denominator
 * @param groups the columns to align after each step; none without a guarantee
 * @param ratio the θ-ratio, if its theorem is the one that applies
 * @param conditions what was checked, in words
 */
public record Plan(
    Approach approach,
    Guarantee guarantee,
    double omega,
    List<Group> groups,
    @Nullable Ratio ratio,
    List<String> conditions) {

  /** A plan with no guarantee, to be run safeguarded. */
  public static Plan without(Approach approach, String reason, Collection<String> conditions) {
    return new Plan(
        approach, new Guarantee(false, reason), 0, List.of(), null, List.copyOf(conditions));
  }

  public boolean holds() {
    return guarantee.holds();
  }

  /** Whether the atom enters a step through its gradient, and so by its bound for NPDo. */
  public boolean usesGradient(Leaf leaf, int k) {
    return approach == Approach.NPDO || !leaf.usesOwnMatrix(k);
  }
}
