package org.stiefel.applications.blocks;

import java.util.Arrays;
import org.stiefel.Guarantee;
import org.stiefel.Problem;
import org.stiefel.applications.MbSub;
import org.stiefel.applications.Occa;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;

/**
 * The objective as a function φ of quadratic forms: q₀ = tr(PᵀNP), where N couples different
 * blocks, and qᵢ = tr(PᵢᵀOᵢPᵢ), where Oᵢ is block i's own matrix.
 */
public enum Criterion {
  /** q₀ + q₁ + q₂ + …, which is MAXBET. */
  SUM("mbsub") {
    @Override
    double value(double[] q) {
      return Arrays.stream(q).sum();
    }

    @Override
    double[] slopes(double[] q) {
      double[] ones = new double[q.length];
      Arrays.fill(ones, 1);
      return ones;
    }

    @Override
    double[] slopesChange(double[] q, double[] change) {
      return new double[q.length];
    }

    @Override
    Problem subproblem(Operand own, Matrix coupled) {
      return MbSub.problem(own, coupled.times(2));
    }
  },

  /** ½q₀ / √(q₁q₂), the correlation of two blocks. */
  CORRELATION("occa") {
    @Override
    double value(double[] q) {
      return q[0] / denominator(q);
    }

    @Override
    double[] slopes(double[] q) {
      double f = value(q);
      return new double[] {1 / denominator(q), -f / (2 * q[1]), -f / (2 * q[2])};
    }

    @Override
    double[] slopesChange(double[] q, double[] change) {
      double f = value(q);
      double first = change[1] / q[1];
      double second = change[2] / q[2];
      double shrinkage = (first + second) / 2;
      double gain = change[0] / denominator(q) - f * shrinkage;
      return new double[] {
        -shrinkage / denominator(q),
        (f * first - gain) / (2 * q[1]),
        (f * second - gain) / (2 * q[2])
      };
    }

    @Override
    Problem subproblem(Operand own, Matrix coupled) {
      return Occa.problem(coupled, own);
    }

    private double denominator(double[] q) {
      return 2 * Math.sqrt(q[1]) * Math.sqrt(q[2]);
    }
  };

  private final String subproblem;

  Criterion(String subproblem) {
    this.subproblem = subproblem;
  }

  abstract double value(double[] q);

  /** The gradient of φ. */
  abstract double[] slopes(double[] q);

  /** The Hessian of φ times a change of q. */
  abstract double[] slopesChange(double[] q, double[] change);

  /** The problem of one block with the others held, given its rows of NP. */
  abstract Problem subproblem(Operand own, Matrix coupled);

  /** The paper's theorems are about one Stiefel manifold, so they cover only the single steps. */
  public Guarantee guarantee() {
    return new Guarantee(
        false,
        "no theorem of the paper covers several orthonormal blocks at once. With the others held,"
            + " each block is an "
            + subproblem
            + " problem, which one does cover; the Newton steps that join them are safeguarded, so"
            + " the objective never gets worse, but there may be better local optima");
  }
}
