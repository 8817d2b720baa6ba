package org.stiefel.engine.linear;

import java.util.Optional;
import java.util.concurrent.atomic.LongAccumulator;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Elimination;
import org.stiefel.solver.Tuning;

/**
 * Says which factorizations one solve may make. Threads may share it.
 *
 * <p>The limits are those of the tuning, so the method does not depend on the machine. Only where
 * the heap cannot hold a factor does the solve do without it, and then the user is told.
 */
public final class Factoring {
  /** For operators that are dense or never factored. */
  public static final Factoring NONE = new Factoring(new Tuning.Work(0, 0, 0, 0, 0));

  /** The share of the heap that factors may take; the rest is for inputs and iterates. */
  private static final double HEAP_SHARE = 0.6;

  /** Computing a sparse factor takes this many times its own memory. */
  private static final double WORK_SPACE = 1.5;

  private final Tuning.Work limits;
  private final long heap;
  private final LongAccumulator refusedBytes = new LongAccumulator(Math::max, 0);

  public Factoring(Tuning.Work limits) {
    this(limits, Runtime.getRuntime().maxMemory());
  }

  Factoring(Tuning.Work limits, long heap) {
    this.limits = limits;
    this.heap = heap;
  }

  public Tuning.Work limits() {
    return limits;
  }

  /**
   * The elimination of this pattern; empty if it would cost more. Ask {@link #fits} before using
   * it.
   */
  public Optional<Elimination> plan(Csr pattern, double mostMultiplyAdds) {
    return Elimination.of(pattern, mostMultiplyAdds, (long) limits.factorBytes());
  }

  /** Whether the heap can hold so many factors of this elimination, which the solve wants. */
  public boolean fits(Elimination elimination, int factors) {
    return fits(WORK_SPACE * factors * (double) elimination.bytes());
  }

  /** Whether the heap can hold factors of this size, which the solve wants. */
  public boolean fits(double bytes) {
    boolean fits = bytes <= HEAP_SHARE * (double) heap;
    if (!fits) {
      refusedBytes.accumulate((long) bytes);
    }
    return fits;
  }

  /** Tells the user if a factor was left out for lack of memory. */
  public Optional<String> notice() {
    long needed = (long) ((double) refusedBytes.get() / HEAP_SHARE);
    return needed == 0
        ? Optional.empty()
        : Optional.of(
            "a factorization was left out, because the Java heap has only "
                + (heap >> 20)
                + " MB; with "
                + ((needed >> 20) + 1)
                + " MB or more (-Xmx) the solve may be faster, or prove more");
  }
}
