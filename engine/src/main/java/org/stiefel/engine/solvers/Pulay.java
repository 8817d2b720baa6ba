package org.stiefel.engine.solvers;

import org.stiefel.Approach;
import org.stiefel.solver.Ansatz;
import org.stiefel.solver.Ascent;
import org.stiefel.solver.Iterate;

/**
 * NEPv SCF with Pulay's extrapolation, also called DIIS (Chem. Phys. Lett. 73, 1980). Each step
 * takes the top eigenspace of a combination of earlier matrices H(P), and costs one evaluation.
 *
 * <p>A trial that does not gain is not taken, but still improves the next combination. If that
 * fails too, a plain step with a level shift is made, which gains wherever anything does.
 */
public final class Pulay extends BuiltIn {
  /** Trials in a row that may fail before a plain step is made. */
  private static final int PATIENCE = 3;

  public Pulay() {
    super(
        "nepv-pulay",
        "nepv-scf with Pulay's extrapolation (DIIS), for dear evaluations",
        Approach.NEPV);
  }

  @Override
  public void climb(Ascent ascent) {
    Ansatz ansatz = ascent.ansatz(Approach.NEPV);
    while (ansatz.continues()) {
      extrapolate(ascent, ansatz);
      boolean moved = false;
      while (!moved && ansatz.continues()) {
        moved = ansatz.offer(ansatz.align(ansatz.topEigenspace(ansatz.matrix())));
      }
    }
  }

  /** Climbs with a fresh history, until the run is finished or too many trials fail. */
  private static void extrapolate(Ascent ascent, Ansatz ansatz) {
    Mixing history = new Mixing(ascent);
    history.add(ansatz.matrixAt(ascent.current()), ascent.current().normal());
    for (int failures = 0; failures < PATIENCE && ansatz.continues(); ) {
      Iterate trial = ansatz.align(ansatz.topEigenspace(history.best()));
      if (trial.value() == Double.NEGATIVE_INFINITY) {
        return;
      }
      history.add(ansatz.matrixAt(trial), trial.normal());
      failures = ascent.moveTo(trial) ? 0 : failures + 1;
    }
  }
}
