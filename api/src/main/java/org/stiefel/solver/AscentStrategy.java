package org.stiefel.solver;

import org.stiefel.spi.Search;
import org.stiefel.spi.SolverStrategy;

/** A solver that works on an {@link Ascent}. It is provided as a {@link SolverStrategy}. */
public interface AscentStrategy extends SolverStrategy {
  /** Improves the point until the ascent is finished. Returning earlier means "stalled". */
  void climb(Ascent ascent);

  /**
   * Whether it can move several unknowns at once, which rules out {@link Ascent#newAnsatz} and
   * {@link Ascent#openSubspace}. If not, it is given each unknown in turn, with the others held.
   */
  default boolean takesSeveralUnknowns() {
    return false;
  }

  /** The engine's searches are ascents. Any other is asked to run the solver of this name. */
  @Override
  default void run(Search search) {
    if (search instanceof Ascent ascent) {
      ascent.handOverTo(this);
    } else {
      search.handOver(name());
    }
  }
}
