package org.stiefel.engine.linear;

import java.util.Optional;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Elimination;

/** What a sparse factorization may cost. */
public final class Factoring {
  /** Multiply-adds, about two seconds' worth, spent on a factor that the solve could do without. */
  static final double OPTIONAL = 3e10;

  /** Multiply-adds, about a minute's worth, spent where nothing else makes progress. */
  public static final double NEEDED = 2e12;

  /** The share of the heap that factors may take; the rest is for inputs and iterates. */
  private static final double HEAP_SHARE = 0.4;

  private Factoring() {}

  /** The elimination of this pattern; empty if it would cost more, or crowd the heap. */
  public static Optional<Elimination> plan(Csr pattern, double mostMultiplyAdds) {
    return Elimination.of(
        pattern, mostMultiplyAdds, (long) (HEAP_SHARE * Runtime.getRuntime().maxMemory()));
  }
}
