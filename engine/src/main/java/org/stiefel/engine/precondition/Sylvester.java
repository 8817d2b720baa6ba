package org.stiefel.engine.precondition;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.stiefel.engine.input.Input;
import org.stiefel.engine.linear.RowSizes;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Stiffness;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Interruption;
import org.stiefel.kernel.Products;

/**
 * The preconditioner for a space in which the quadratic part H is nearly diagonal.
 *
 * <p>The Hessian is close to V ↦ VΛ − HV. In the eigenvectors of Λ that is a division of entry (i,
 * j) by |λⱼ − hᵢ|, here damped. The tangent condition is then restored exactly through a {@link
 * SchurComplement}.
 */
public final class Sylvester implements TangentPreconditioner {

  /** The share of the stiffness that keeps the preconditioner finite, well above rounding. */
  private static final double LEAST_DAMPING = 1e-12;

  /** The share of the residual by which the Hessian may yet change. */
  private static final double DRIFT = 0.1;

  private final int k;
  private final boolean invariant;
  private final Dense inverse;
  private final Dense p;
  private final Dense work;
  private final Dense weighted;

  /** For each column j, Pᵀ·diag(inverse[·, j])·P. */
  private final Dense[] grams;

  private Dense rotation;
  private UnaryOperator<Dense> schur = UnaryOperator.identity();

  public Sylvester(Maximand maximand, boolean invariant) {
    this.invariant = invariant;
    k = maximand.k;
    inverse = new Dense(maximand.space.n, k);
    p = maximand.zeros();
    work = maximand.zeros();
    weighted = maximand.zeros();
    grams = new Dense[k];
    rotation = Dense.identity(k, k);
  }

  /** What it costs in one step of Newton's method, in dense multiply-adds. */
  public static double price(int n, Maximand maximand) {
    int k = maximand.k;
    return 2.0 * n * k * k * k
        + (maximand.isInvariant() ? 0 : SchurComplement.price(k, maximand.space.field));
  }

  /** The preconditioner of a run in such a space, damped by a share of each point's residual. */
  public static Preconditioner damped(Maximand maximand, boolean steep) {
    Sylvester sylvester = new Sylvester(maximand, maximand.isInvariant());
    return Preconditioner.onTangents(
        (at, multiplier) -> {
          sylvester.prepare(at, multiplier, steep ? dampingByColumns(at) : damping(at));
          return sylvester;
        });
  }

  /**
   * One of several unknowns may have no gradient at all; that of the whole is scaled to be near 1.
   */
  private static double[] damping(Point at) {
    double scale = at.gradientSize() > 0 ? at.gradientSize() : 1;
    return RowSizes.uniform(DRIFT * at.defect() + LEAST_DAMPING * scale).toArray(at.maximand.k);
  }

  /**
   * The same for each canonical column, in the norm that does not let stiff rows swamp the rest.
   */
  private static double[] dampingByColumns(Point at) {
    Stiffness stiffness = new Stiffness(at);
    double[] damping = stiffness.residuals(at);
    Arrays.setAll(
        damping,
        j ->
            DRIFT * Math.sqrt(damping.length) * damping[j]
                + LEAST_DAMPING * stiffness.ofColumns[j]);
    return damping;
  }

  /**
   * Prepares for a point, a symmetric estimate of Λ there, and a damping for each of its
   * eigenvalues.
   */
  public void prepare(Point point, Dense multiplier, double[] damping) {
    Eigen eigen = Eigen.ofGraded(multiplier);
    rotation = eigen.vectors;
    Products.multiply(1, point.x(), rotation, 0, p);
    inverse.clear();
    List<Input> inputs = point.maximand.space.inputs;
    for (int input = 0; input < inputs.size(); input++) {
      inputs.get(input).addCurvature(point.adjoint().slope(input), rotation, inverse);
    }
    for (int i = 0; i < p.rows; i++) {
      for (int j = 0; j < k; j++) {
        inverse.set(i, j, 1 / (Math.abs(eigen.values[j] - inverse.get(i, j)) + damping[j]));
      }
    }
    Interruption interruption = Interruption.forWork((double) p.rows * k * k * k);
    for (int j = 0; j < k; j++) {
      interruption.poll();
      grams[j] =
          p.transposeTimes(work.combineRows(0, 1, inverse.columns(j, j + 1).copy().data, p))
              .symmetrize();
    }
    schur = invariant ? SchurComplement.free(grams) : SchurComplement.symmetric(grams);
  }

  @Override
  public Dense apply(Dense r, Dense z) {
    Products.multiply(1, r, rotation, 0, work);
    Dense s = schur.apply(p.transposeTimes(divide(work)));
    Products.multiply(-1, p, s, 1, work);
    Dense back = rotation.transpose();
    Products.multiply(1, work, back, 0, r);
    Products.multiply(1, divide(work), back, 0, z);
    return rotation.times(s).times(back);
  }

  @Override
  public void reach(Dense target, Dense z) {
    Products.multiply(1, p, schur.apply(rotation.transposeTimes(target.times(rotation))), 0, work);
    Products.multiply(1, divide(work), rotation.transpose(), 0, z);
  }

  @Override
  public boolean isToScale() {
    return true;
  }

  private Dense divide(Dense x) {
    double[] from = x.parts().data;
    double[] factors = inverse.data;
    double[] to = weighted.parts().data;
    int shift = x.isComplex() ? 1 : 0;
    for (int i = 0; i < to.length; i++) {
      to[i] = from[i] * factors[i >> shift];
    }
    return weighted;
  }
}
