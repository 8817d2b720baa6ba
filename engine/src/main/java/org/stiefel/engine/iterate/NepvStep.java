package org.stiefel.engine.iterate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.analysis.Plan;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.model.Block;
import org.stiefel.engine.model.NepvOperator;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Products;
import org.stiefel.kernel.Svd;

/** The NEPv step: P̂ spans the eigenspace of the k largest eigenvalues of H(P). */
class NepvStep extends ScfStep {
  /** A large eigenproblem is solved only roughly: the theory needs no more than some η > 0. */
  private static final double INNER_REDUCTION = 0.1;

  private static final int INNER_STEPS = 40;

  private final List<Leaf> byMatrix;
  private final NepvOperator h;
  private final Dense generic;
  private final @Nullable BlockEigensolver iterative;
  private final Function<Point, BlockMap> preconditioner;

  NepvStep(
      Point point,
      Plan plan,
      Function<Point, BlockMap> preconditioner,
      BooleanSupplier interrupted) {
    super(point.maximand, plan);
    this.preconditioner = preconditioner;
    byMatrix = new ArrayList<>(maximand.leaves);
    byMatrix.removeAll(new HashSet<>(byGradient));
    h = new NepvOperator(point);
    generic = new Dense(maximand.space.n, maximand.k);
    boolean dense =
        maximand.space.metric == null
            && maximand.space.n <= Math.max(Symmetric.SMALL, 3 * maximand.k);
    iterative = dense ? null : new BlockEigensolver(maximand, h, maximand.k, interrupted);
  }

  @Override
  double maximizeModel(Point at, double level, Block hat) {
    Dense shifts = shifts(at, byGradient).add(1, tieBreak(at)).addDiagonal(level);
    Products.multiply(1, at.block().mx, shifts, 1, gradient(at, byGradient, generic));
    h.of(at, byMatrix).addGeneric(generic);
    double eta;
    if (iterative == null) {
      Dense entries = h.toDense();
      Eigen eigen = maximand.space.decompose(entries);
      hat.x.set(eigen.vectors.columns(0, maximand.k));
      eta = Arrays.stream(eigen.values, 0, maximand.k).sum() - at.x().dot(entries.times(at.x()));
    } else {
      hat.mx.set(at.block().mx);
      eta =
          iterative.improve(
              hat.x.set(at.x()), hat.mx, preconditioner.apply(at), INNER_STEPS, INNER_REDUCTION);
    }
    alignToGradient(hat, byGradient.isEmpty() ? at.block().mx : generic);
    return eta;
  }

  /** The rotation W₁. An eigensolver's basis is arbitrary, and the generic atoms depend on it. */
  void alignToGradient(Block hat, Dense gradient) {
    hat.rotate(Svd.polar(hat.x.transposeTimes(gradient)));
  }
}
