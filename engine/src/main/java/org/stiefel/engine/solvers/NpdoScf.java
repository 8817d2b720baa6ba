package org.stiefel.engine.solvers;

import org.stiefel.Approach;
import org.stiefel.solver.Ansatz;
import org.stiefel.solver.Ascent;
import org.stiefel.solver.Direction;
import org.stiefel.solver.Iterate;

/** The paper's Algorithm 3.1, NPDoSCF. The comments give its lines. */
public final class NpdoScf extends BuiltIn {
  public NpdoScf() {
    super("npdo-scf", "repeated polar decomposition of the gradient", Approach.NPDO);
  }

  @Override
  public void climb(Ascent ascent) {
    Ansatz ansatz = ascent.newAnsatz(Approach.NPDO);
    while (ansatz.continues()) { // 1: for i = 0, 1, … until convergence
      Direction gradient = ansatz.gradient(); // 2: Hᵢ = ∂f/∂P at P⁽ⁱ⁾
      Iterate hat = ansatz.polarFactor(gradient); // 3: P̂ = UVᵀ, from the thin SVD of Hᵢ
      ansatz.offer(ansatz.align(hat)); // 4: P⁽ⁱ⁺¹⁾ = P̂Q
    }
  }
}
