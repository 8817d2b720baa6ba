package org.stiefel.engine.solvers;

import org.stiefel.Approach;
import org.stiefel.solver.Ansatz;
import org.stiefel.solver.Ascent;
import org.stiefel.solver.Iterate;
import org.stiefel.solver.LinearMap;

/** The paper's Algorithm 6.1, NEPvSCF. The comments give its lines. */
public final class NepvScf extends BuiltIn {
  public NepvScf() {
    super("nepv-scf", "repeated eigendecomposition of H(P)", Approach.NEPV);
  }

  @Override
  public void climb(Ascent ascent) {
    Ansatz ansatz = ascent.newAnsatz(Approach.NEPV);
    while (ansatz.continues()) { // 1: for i = 0, 1, … until convergence
      LinearMap h = ansatz.matrix(); // 2: Hᵢ = H(P⁽ⁱ⁾)
      Iterate hat = ansatz.topEigenspace(h); // 3: HᵢP̂ = P̂Ω, for the k largest eigenvalues
      ansatz.offer(ansatz.align(hat)); // 4: P⁽ⁱ⁺¹⁾ = P̂Q
    }
  }
}
