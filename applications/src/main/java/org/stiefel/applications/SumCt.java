package org.stiefel.applications;

import static org.stiefel.atoms.trace.TraceAtoms.lin;
import static org.stiefel.atoms.trace.TraceAtoms.quad;

import java.util.ArrayList;
import java.util.List;
import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.Problem;
import org.stiefel.applications.problem.Letters;
import org.stiefel.matrix.Operand;

/** The sum of coupled traces: each block of columns of P has matrices of its own. */
public final class SumCt {
  private SumCt() {}

  /** Maximizes Σ tr(PᵢᵀAᵢPᵢ + PᵢᵀDᵢ), where P = [P₁ P₂ …] and Pᵢ has the shape of Dᵢ. */
  public static Problem problem(List<? extends Operand> a, List<? extends Operand> d) {
    if (a.size() != d.size()) {
      throw new InvalidInputException(
          "sumct needs one D for each A, but has %d of A and %d of D"
              .formatted(a.size(), d.size()));
    }
    List<Operand> squares = Letters.numbered("A", a);
    List<Operand> blocks = Letters.numbered("D", d);
    List<Objective> terms = new ArrayList<>();
    int last = 0;
    for (int i = 0; i < blocks.size(); i++) {
      int first = last + 1;
      last += blocks.get(i).columns();
      if (last < first) {
        throw new InvalidInputException("D" + (i + 1) + " has no columns");
      }
      terms.add(quad(squares.get(i)).onColumns(first, last));
      terms.add(lin(blocks.get(i)).onColumns(first, last));
    }
    return Problem.maximize(terms.stream().reduce(Objective::plus).orElseThrow()).columns(last);
  }
}
