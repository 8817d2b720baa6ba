package org.stiefel.engine.solvers;

import java.util.Arrays;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.solver.Ascent;
import org.stiefel.solver.Direction;

/**
 * The polar iteration of NPDo on a gradient whose columns have lost their own curvature.
 *
 * <p>Subtracting Σ cⱼ‖pⱼ‖²/2 from f changes nothing on the manifold, but turns the step into the
 * polar factor of G − P·diag(c). That step is longest where cⱼ is the curvature of f in column j,
 * which the last step measures. For a sum over the entries of XP this is the iteration of FastICA,
 * found without a second derivative.
 */
public final class NpdoSecant extends BuiltIn {
  /** A step that does not gain is cut by about this factor. */
  private static final double BACKTRACK = 3;

  /** After so many such cuts a step is below the rounding of P. */
  private static final int MOST_BACKTRACKS = 35;

  public NpdoSecant() {
    super(
        "npdo-secant",
        "polar steps with a measured shift for each column, for sums over entries",
        null);
  }

  @Override
  public void climb(Ascent ascent) {
    Position here = Position.of(ascent);
    int k = here.p.columns();
    // λⱼ − cⱼ: the stiffness that holds each column. At first c = 0, as in plain NPDo.
    double[] stiffness = new double[k];
    double forUnitStep = here.tangent.norm() / Math.sqrt(k);
    ComplexMatrix first = here.multiplier;
    Direction candidate = ascent.newDirection();
    Arrays.setAll(stiffness, j -> Math.max(forUnitStep, Math.abs(first.real(j, j))));
    int backtracks = 0;
    while (backtracks < MOST_BACKTRACKS && !ascent.isFinished()) {
      if (ascent.offer(candidate.set(here.step(stiffness)))) {
        Position next = Position.of(ascent);
        next.measure(here, stiffness);
        here = next;
        backtracks = 0;
      } else {
        double mean = Arrays.stream(stiffness).sum() / k;
        Arrays.setAll(stiffness, j -> Math.max(BACKTRACK * stiffness[j], mean));
        backtracks++;
      }
    }
  }

  /** P with its gradient, which is tangent + P · multiplier. */
  private record Position(ComplexMatrix p, ComplexMatrix tangent, ComplexMatrix multiplier) {
    static Position of(Ascent ascent) {
      ComplexMatrix multiplier = ascent.current().multiplier();
      return new Position(
          ascent.current().position().toComplex(),
          ascent.ascentDirection(ascent.newDirection()).toComplex(),
          multiplier.plus(multiplier.adjoint()).times(0.5));
    }

    ComplexMatrix step(double[] stiffness) {
      int k = stiffness.length;
      ComplexMatrix own = Matrix.of(k, k, (i, j) -> i == j ? multiplier.real(j, j) : 0).toComplex();
      ComplexMatrix held = Matrix.of(k, k, (i, j) -> i == j ? stiffness[j] : 0).toComplex();
      return tangent.plus(p.times(multiplier.minus(own).plus(held)));
    }

    /** Updates the stiffness of each column that has moved since an earlier position. */
    void measure(Position before, double[] stiffness) {
      ComplexMatrix step = p.minus(before.p);
      ComplexMatrix slopes = step.adjointTimes(gradient().minus(before.gradient()));
      ComplexMatrix squares = step.adjointTimes(step);
      for (int j = 0; j < stiffness.length; j++) {
        double measured = Math.abs(multiplier.real(j, j) - slopes.real(j, j) / squares.real(j, j));
        stiffness[j] = measured > 0 && Double.isFinite(measured) ? measured : stiffness[j];
      }
    }

    private ComplexMatrix gradient() {
      return tangent.plus(p.times(multiplier));
    }
  }
}
