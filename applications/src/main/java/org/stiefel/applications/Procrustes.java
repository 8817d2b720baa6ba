package org.stiefel.applications;

import static org.stiefel.atoms.trace.TraceAtoms.lin;
import static org.stiefel.atoms.trace.TraceAtoms.quad;

import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.Problem;
import org.stiefel.internal.Named;
import org.stiefel.internal.Node;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SparseMatrix;
import org.stiefel.matrix.SymmetricOperator;

/** The orthogonal Procrustes problem, balanced (k = n) or not. */
public final class Procrustes {
  private Procrustes() {}

  /**
   * Minimizes ‖CP − B‖²_F = tr(PᵀCᵀCP) − 2 tr(PᵀCᵀB) + ‖B‖²_F. CᵀC is not formed for a wide or
   * sparse C. The value comes from the residuals CP − B, and so do the last steps of a close fit.
   */
  public static Problem problem(Operand c, Operand b) {
    if (c.rows() != b.rows()) {
      throw new InvalidInputException(
          "C has %d rows and B has %d, but CP − B needs them equal".formatted(c.rows(), b.rows()));
    }
    Matrix target = b.toDense();
    double size = target.dot(target);
    if (!Double.isFinite(size)) {
      throw notFinite("B");
    }
    Matrix cross = transposeTimes(c, target);
    if (!Double.isFinite(cross.norm())) {
      throw notFinite("C");
    }
    Objective expansion =
        quad(SymmetricOperator.gram(c).named("CᵀC"))
            .minus(lin(cross.named("CᵀB")).times(2))
            .plus(size);
    return Problem.minimize(new Node.Expanded(expansion, Objective.call(new Misfit(target), c)));
  }

  private static Matrix transposeTimes(Operand c, Matrix b) {
    if (c instanceof Named named) {
      return transposeTimes(named.operand(), b);
    }
    if (c instanceof Matrix dense) {
      return dense.transposeTimes(b);
    }
    return c instanceof SparseMatrix sparse ? sparse.transpose().times(b) : c.times(b);
  }

  private static InvalidInputException notFinite(String name) {
    return new InvalidInputException(
        name + " holds NaN, an infinity, or entries too large to square; all must be finite");
  }
}
