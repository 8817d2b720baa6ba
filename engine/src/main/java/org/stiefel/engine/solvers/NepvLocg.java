package org.stiefel.engine.solvers;

/** The paper's Algorithm 6.2, NEPvLOCG: the loop of {@link Locg} around Algorithm 6.1. */
public final class NepvLocg extends Locg {
  public NepvLocg() {
    super("nepv-locg", new NepvScf());
  }
}
