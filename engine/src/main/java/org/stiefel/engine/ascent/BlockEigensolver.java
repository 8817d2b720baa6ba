package org.stiefel.engine.ascent;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.stiefel.engine.input.Input;
import org.stiefel.engine.input.OperatorInput;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.RowSizes;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.model.Block;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Space;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Products;

/** Warm-started steps of LOBPCG toward the top eigenspace of an operator. */
final class BlockEigensolver {
  private final int k;
  private final int guards;
  private final Maximand maximand;
  private final RollingBasis basis;
  private final Dense residual;
  private final Dense direction;
  private final BooleanSupplier interrupted;

  BlockEigensolver(Maximand maximand, Operator h, int k, int guards, BooleanSupplier interrupted) {
    this.interrupted = interrupted;
    this.k = k;
    this.guards = guards;
    this.maximand = maximand;
    Input input = new OperatorInput(new Symmetric("H", h, RowSizes.uniform(1)));
    basis =
        new RollingBasis(
            new Space(
                maximand.space.field, maximand.space.n, List.of(input), maximand.space.metric),
            k,
            guards,
            false);
    residual = maximand.space.field.zeros(maximand.space.n, k);
    direction = residual.copy();
  }

  /**
   * Improves the orthonormal X, with its MX, until its residual has fallen by {@code reduction}.
   *
   * @return the gain in tr(XᵀHX)
   */
  double improve(Dense x, Dense mx, BlockMap preconditioner, int maxSteps, double reduction) {
    Block head = basis.head;
    head.x.set(x);
    head.mx.set(mx);
    head.multiply();
    basis.restart();
    double before = trace();
    double target = 0;
    for (int step = 0; step < maxSteps && !interrupted.getAsBoolean(); step++) {
      Products.multiply(
          -1, head.mx, head.x.transposeTimes(head.image(0)), 1, residual.set(head.image(0)));
      double norm = residual.norm();
      if (norm <= target) {
        break;
      }
      target = step == 0 ? reduction * norm : target;
      maximand.meter.charge(maximand.cost() + Eigen.cost(3 * k));
      preconditioner.apply(residual, direction);
      Dense reduced = basis.extend(direction).operators().get(0).entries();
      int count = Math.min(reduced.rows, k + guards);
      Dense ritz = maximand.space.decompose(reduced, count).vectors;
      basis.contract(ritz.columns(0, k), ritz.columns(k, count));
    }
    x.set(head.x);
    mx.set(head.mx);
    return trace() - before;
  }

  /** tr(XᵀHX) for the latest X. */
  double trace() {
    return basis.head.x.dot(basis.head.image(0));
  }
}
