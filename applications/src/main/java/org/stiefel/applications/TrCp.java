package org.stiefel.applications;

import static org.stiefel.atoms.trace.TraceAtoms.quad;

import java.util.ArrayList;
import java.util.List;
import org.stiefel.Objective;
import org.stiefel.Problem;
import org.stiefel.applications.problem.Letters;
import org.stiefel.matrix.Operand;

/** A composition of traces, which has a guarantee if the composer is convex. */
public final class TrCp {
  private TrCp() {}

  /** Returns φ(tr(PᵀA₁P), tr(PᵀA₂P), …), where φ is a registered composer such as "logsumexp". */
  public static Objective objective(String phi, List<? extends Operand> a) {
    List<Objective> traces = new ArrayList<>();
    for (Operand operand : Letters.numbered("A", a)) {
      traces.add(quad(operand));
    }
    return Objective.call(phi, traces.toArray());
  }

  /** Maximizes {@link #objective} over k columns. */
  public static Problem problem(String phi, List<? extends Operand> a, int k) {
    return Problem.maximize(objective(phi, a)).columns(k);
  }
}
