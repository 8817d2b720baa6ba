package org.stiefel.spi;

import java.util.Optional;
import org.stiefel.Approach;

/** A way to improve a point. The engine supplies starts, budgets, restarts and certificates. */
public interface SolverStrategy extends Service {
  /** Improves the search's point until it is finished. Returning earlier means "stalled". */
  void run(Search search);

  /** The approach whose theorem covers this strategy; if empty, either approach's is reported. */
  default Optional<Approach> approach() {
    return Optional.empty();
  }
}
