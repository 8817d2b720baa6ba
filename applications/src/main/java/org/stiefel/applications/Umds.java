package org.stiefel.applications;

import static org.stiefel.atoms.frobenius.FrobeniusAtoms.frobquad;

import java.util.List;
import org.stiefel.Objective;
import org.stiefel.Problem;
import org.stiefel.matrix.Operand;

/** Uniform multidimensional scaling: one embedding for several views of the same samples. */
public final class Umds {
  private Umds() {}

  /** Returns Σ ‖PᵀAᵢP‖²_F. */
  public static Objective objective(List<? extends Operand> a) {
    List<Operand> views = Letters.numbered("A", a);
    Objective sum = frobquad(views.get(0));
    for (Operand view : views.subList(1, views.size())) {
      sum = sum.plus(frobquad(view));
    }
    return sum;
  }

  /** Maximizes {@link #objective} over k columns. */
  public static Problem problem(List<? extends Operand> a, int k) {
    return Problem.maximize(objective(a)).columns(k);
  }
}
