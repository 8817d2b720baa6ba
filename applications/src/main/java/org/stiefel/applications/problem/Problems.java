package org.stiefel.applications.problem;

import static org.stiefel.atoms.frobenius.FrobeniusAtoms.frobquad;
import static org.stiefel.atoms.trace.TraceAtoms.lin;
import static org.stiefel.atoms.trace.TraceAtoms.quad;

import java.util.List;
import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.Problem;
import org.stiefel.internal.Misfit;
import org.stiefel.internal.Named;
import org.stiefel.internal.Node;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SymmetricOperator;

/** The problems that both an exported class and an estimator pose. */
public final class Problems {
  private Problems() {}

  /** Olda's objective, tr(PᵀAP) / tr(PᵀBP). */
  public static Objective traceRatio(Operand a, Operand b) {
    return quad(Letters.as("A", a)).dividedBy(quad(Letters.as("B", b)));
  }

  /** Umds's objective, Σ ‖PᵀAᵢP‖²_F. */
  public static Objective squaredCores(List<? extends Operand> a) {
    List<Operand> views = Letters.numbered("A", a);
    Objective sum = frobquad(views.get(0));
    for (Operand view : views.subList(1, views.size())) {
      sum = sum.plus(frobquad(view));
    }
    return sum;
  }

  /** Minimizes ‖CP − B‖²_F, stated both by its expansion into traces and by its residuals. */
  public static Problem procrustes(Operand c, Operand b) {
    if (c.rows() != b.rows()) {
      throw new InvalidInputException(
          "C has %d rows and B has %d, but CP − B needs them equal".formatted(c.rows(), b.rows()));
    }
    Dense target = Storage.entries(b);
    double size = target.dot(target);
    if (!Double.isFinite(size)) {
      throw notFinite("B");
    }
    Dense product = Storage.adjointTimes(c, target);
    if (!Double.isFinite(product.norm())) {
      throw notFinite("C");
    }
    String adjoint = c.isComplex() ? "Cᴴ" : "Cᵀ";
    Operand cross = Storage.operand(product).named(adjoint + "B");
    Objective rest = lin(cross).times(-2).plus(size);
    return Problem.minimize(
        new Node.Expanded(
            quad(SymmetricOperator.gram(c).named(adjoint + "C"))
                .minus(lin(cross).times(2))
                .plus(size),
            () -> rest.plus(squares(c)),
            Objective.call(new Misfit(Storage.operand(target), null), c)));
  }

  /** ‖C‖²_F, which is also ‖CP‖²_F for an orthogonal P. */
  private static double squares(Operand c) {
    Operand bare = c instanceof Named named ? named.operand() : c;
    Dense entries = Storage.ifSparse(bare).map(Csr::stored).orElseGet(() -> Storage.entries(bare));
    double sum = entries.dot(entries);
    if (!Double.isFinite(sum)) {
      throw notFinite("C");
    }
    return sum;
  }

  private static InvalidInputException notFinite(String name) {
    return new InvalidInputException(
        name + " holds NaN, an infinity, or entries too large to square; all must be finite");
  }
}
