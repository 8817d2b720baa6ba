package org.stiefel.engine.iterate;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.stiefel.engine.formula.Input;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.model.Block;
import org.stiefel.engine.model.Model;
import org.stiefel.engine.model.Space;
import org.stiefel.internal.kernel.Dense;
import org.stiefel.internal.kernel.Eigen;
import org.stiefel.internal.kernel.Products;

/** A few warm-started steps of LOBPCG toward the top eigenspace of H. Any gain η > 0 will do. */
final class BlockEigensolver {
  private static final int MAX_STEPS = 40;
  private static final double REDUCTION = 0.1;

  private final int k;
  private final Subspace subspace;
  private final Dense residual;
  private final BooleanSupplier interrupted;

  BlockEigensolver(Model model, Operator h, BooleanSupplier interrupted) {
    this.interrupted = interrupted;
    k = model.k;
    Input input = new Input.Square(new Symmetric("H", h, 1, Double.NEGATIVE_INFINITY));
    subspace =
        new Subspace(
            new Space(model.space.n, List.of(input), model.space.metric, new AtomicLong()),
            model.geometry,
            k);
    residual = new Dense(model.space.n, k);
  }

  /** Writes a better basis than {@code start} to {@code out} and returns the gain in the trace. */
  double improve(Block start, BlockMap preconditioner, Block out) {
    Block head = subspace.head;
    head.x.set(start.x);
    head.mx.set(start.mx);
    head.multiply();
    subspace.restart();
    double before = head.x.dot(head.image(0));
    double target = 0;
    for (int step = 0; step < MAX_STEPS && !interrupted.getAsBoolean(); step++) {
      Products.multiply(
          -1, head.mx, head.x.transposeTimes(head.image(0)), 1, residual.set(head.image(0)));
      double norm = residual.norm();
      if (norm <= target) {
        break;
      }
      target = step == 0 ? REDUCTION * norm : target;
      Dense reduced = subspace.extend(residual, preconditioner).operators().get(0).entries();
      subspace.contract(Eigen.of(reduced).vectors.columns(0, k));
    }
    out.x.set(head.x);
    out.mx.set(head.mx);
    return head.x.dot(head.image(0)) - before;
  }
}
