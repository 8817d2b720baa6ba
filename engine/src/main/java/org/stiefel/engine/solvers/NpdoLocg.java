package org.stiefel.engine.solvers;

/** The paper's Algorithm 3.2, NPDoLOCG: the loop of {@link Locg} around Algorithm 3.1. */
public final class NpdoLocg extends Locg {
  public NpdoLocg() {
    super("npdo-locg", new NpdoScf());
  }
}
