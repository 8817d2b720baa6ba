package org.stiefel.engine.solvers;

import org.stiefel.Approach;
import org.stiefel.solver.Ansatz;
import org.stiefel.solver.Ascent;
import org.stiefel.solver.Iterate;

/**
 * NEPv SCF with Pulay's extrapolation, also called DIIS. Each step takes the top eigenspace of a
 * combination of earlier matrices H(P), and costs one evaluation; unless evaluations are dear, the
 * engine also tries Anderson's extrapolation.
 *
 * <p>A trial that does not gain enough is not taken. It raises the level shift, and still improves
 * the next combination. If that fails too, the history is dropped, which leaves the plain
 * safeguarded step.
 */
public final class Pulay extends BuiltIn {
  /** Trials in a row that may fail before the history is dropped. */
  private static final int PATIENCE = 2;

  /** A trial is idle unless it cuts the residual to this share. */
  private static final double PROGRESS = 0.9;

  /**
   * The extrapolation seeks any small residual, and so clings to a saddle. This many idle trials in
   * a row suggest one.
   */
  private static final int IDLE_TRIALS = 3;

  /** Plain steps lead away from a saddle, and this many are then taken. */
  private static final int PLAIN_STEPS = 5;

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
    int idle = 0;
    while (ansatz.continues()) {
      double before = ascent.current().defect();
      failures = extrapolate(ascent, ansatz, history) ? 0 : failures + 1;
      idle = ascent.current().defect() < PROGRESS * before ? 0 : idle + 1;
      boolean clings = idle == IDLE_TRIALS;
      if (failures >= PATIENCE || clings) {
        history.clear();
        idle = 0;
      }
      if (clings) {
        for (int end = ascent.steps() + PLAIN_STEPS; ascent.steps() < end && ansatz.continues(); ) {
          ansatz.offer(ansatz.align(ansatz.topEigenspace(ansatz.matrix())));
        }
      }
    }
  }

  /** Makes one trial from the history, and adds it there. Returns whether the run moved. */
  private static boolean extrapolate(Ascent ascent, Ansatz ansatz, Mixing history) {
    if (history.isEmpty()) {
      history.add(ansatz.matrixAt(ascent.current()), ascent.current().normal());
    }
    Iterate trial = ansatz.align(ansatz.topEigenspace(ansatz.shifted(history.best())));
    if (trial.value() > Double.NEGATIVE_INFINITY) {
      history.add(ansatz.matrixAt(trial), trial.normal());
    }
    return ansatz.offer(trial);
  }
}
