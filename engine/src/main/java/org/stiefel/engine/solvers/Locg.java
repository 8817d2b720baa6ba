package org.stiefel.engine.solvers;

import org.stiefel.solver.Ascent;
import org.stiefel.solver.AscentStrategy;
import org.stiefel.solver.Direction;
import org.stiefel.solver.Subspace;
import org.stiefel.solver.Tuning;

/**
 * The paper's Algorithms 3.2 and 6.2, which differ only in the SCF iteration of line 4. The
 * comments give their lines. The residual is preconditioned, which the paper's is not.
 */
abstract class Locg extends BuiltIn {
  private final AscentStrategy scf;

  Locg(String name, AscentStrategy scf) {
    super(name, scf.name() + " within subspaces of 3k dimensions", scf.approach().orElseThrow());
    this.scf = scf;
  }

  @Override
  public final void climb(Ascent ascent) {
    Direction residual = ascent.newDirection();
    try (Subspace space = ascent.openSubspace()) { // 1: there is no P⁽⁻¹⁾
      Tuning.Locg tuning = ascent.tuning().locg();
      int limit =
          Math.max(
              tuning.leastInnerSteps(), Math.min(tuning.mostInnerSteps(), space.affordableSteps()));
      boolean moving = true;
      while (moving && !ascent.isFinished()) { // 2: for i = 0, 1, … until convergence
        space.preconditionedResidual(residual);
        Ascent reduced = space.extend(residual); // 3: W spans P⁽ⁱ⁾, its residual and P⁽ⁱ⁻¹⁾
        scf.climb(roughly(reduced, limit)); // 4: maximize f(WZ), from Z = [I; 0]
        moving = space.move(); // 5: P⁽ⁱ⁺¹⁾ = WZ
      }
    }
  }

  /** The theory asks only for some gain, and the next space will be a better one. */
  private static Ascent roughly(Ascent reduced, int limit) {
    double target = reduced.tuning().locg().innerReduction() * reduced.current().defect();
    return reduced.until(z -> reduced.steps() == limit || z.defect() <= target);
  }
}
