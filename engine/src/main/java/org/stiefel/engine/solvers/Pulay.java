package org.stiefel.engine.solvers;

import org.stiefel.Approach;
import org.stiefel.solver.Ansatz;
import org.stiefel.solver.Ascent;
import org.stiefel.solver.Iterate;

/**
 * NEPv SCF with Pulay's extrapolation, also called DIIS . Each step takes the top eigenspace of a
 * combination of earlier matrices H(P), and costs one evaluation.
 *
 * <p>A trial that does not gain enough is not taken. It raises the level shift, and still improves
 * the next combination. If that fails too, the history is dropped, which leaves the plain
 * safeguarded step.
 */
public final class Pulay extends BuiltIn {
  /** Trials in a row that may fail before the history is dropped. */
  private static final int PATIENCE = 2;

  public Pulay() {
    super(
        "nepv-pulay",
        "nepv-scf with Pulay's extrapolation (DIIS), for dear evaluations",
        Approach.NEPV);
  }

  @Override
  public void climb(Ascent ascent) {
    Ansatz ansatz = ascent.newAnsatz(Approach.NEPV);
    Mixing history = new Mixing(ascent);
    int failures = 0;
    while (ansatz.continues()) {
      if (history.isEmpty()) {
        history.add(ansatz.matrixAt(ascent.current()), ascent.current().normal());
      }
      Iterate trial = ansatz.align(ansatz.topEigenspace(ansatz.shifted(history.best())));
      if (trial.value() > Double.NEGATIVE_INFINITY) {
        history.add(ansatz.matrixAt(trial), trial.normal());
      }
      failures = ansatz.offer(trial) ? 0 : failures + 1;
      if (failures >= PATIENCE) {
        history.clear();
      }
    }
  }
}
