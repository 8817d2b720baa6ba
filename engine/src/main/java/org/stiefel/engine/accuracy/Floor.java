package org.stiefel.engine.accuracy;

import java.util.List;
import java.util.SplittableRandom;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.model.Adjoint;
import org.stiefel.engine.model.Hessian;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.engine.model.Stiffness;
import org.stiefel.kernel.Complexes;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;

/**
 * What rounding alone leaves of the residual at a point.
 *
 * <p>Each entry of the gradient errs by u times the sum of its terms' sizes, such as |A||P|. It
 * also follows the rounding of P and of the cores through the whole objective, which random changes
 * of that size measure.
 */
final class Floor {
  private static final double ULP = Math.ulp(1.0);
  private static final int SAMPLES = 2;

  /** The cores change by this many times their rounding, so that the change itself has digits. */
  private static final double ROUNDINGS = 16;

  /** For each canonical column, in the norm of {@link Stiffness}. */
  final double[] ofColumns;

  /** For {@link Point#defect}. */
  final double ofDefect;

  private final SplittableRandom random = new SplittableRandom(12);
  private final Point point;

  Floor(Point given, Stiffness stiffness) {
    Maximand maximand = given.maximand;
    Dense rotation = stiffness.multiplier.vectors;
    // A basis that mixes large and small columns errs more, but nothing forces that basis on us.
    boolean separable = maximand.isInvariant() && maximand.space.isGraded();
    point = separable ? Point.accepted(maximand).moveTo(given.x().times(rotation)) : given;
    Dense squares = squaredErrors();
    Dense throughMultiplier = point.x().squares().transposeTimes(squares);
    if (!maximand.isInvariant()) {
      throughMultiplier.symmetrize();
    }
    Products.multiply(1, point.block().mx.squares(), throughMultiplier, 1, squares);
    Dense sample =
        (separable ? squares : squares.times(rotation.squares()))
            .map(square -> (random.nextBoolean() ? ULP : -ULP) * Math.sqrt(square));
    ofColumns = stiffness.norms(sample);
    ofDefect = maximand.manifold.dualNorm(sample.in(maximand.space.field));
  }

  /** The squared error of each entry of G − MPΛ, in units of u². */
  private Dense squaredErrors() {
    Space space = point.maximand.space;
    Dense p = point.x();
    Dense mass = space.metric == null ? p.abs() : space.metric.operator().magnitudes(p);
    Dense terms = mass.times(point.multiplier().abs());
    Dense[] cores = new Dense[space.inputs.size()];
    for (int i = 0; i < cores.length; i++) {
      cores[i] =
          space.inputs.get(i).addSizesOfTerms(point.adjoint().slope(i), p, point.core(i), terms);
    }
    Adjoint adjoint = new Adjoint(point.maximand);
    Dense term = p.zerosLike();
    for (Leaf leaf : point.maximand.leaves) {
      terms.add(1, adjoint.of(point, List.of(leaf)).apply(point.block(), 0, term).abs());
    }
    return addResponses(cores, terms.squares());
  }

  /**
   * Adds the mean squared change of the residual when each entry of P, and of the cores, changes by
   * about its size. No entry of P counts as smaller than the typical one; or than u times that,
   * where rows are steep.
   */
  private Dense addResponses(Dense[] sizesOfCores, Dense sum) {
    Dense p = point.x();
    double typical = p.norm() / Math.sqrt((double) p.rows * p.columns);
    double least = point.isSteep() ? ULP * typical : typical;
    Hessian hessian = Hessian.rough(point);
    Dense response = p.zerosLike();
    Dense[] rates = new Dense[sizesOfCores.length];
    for (int sample = 0; sample < SAMPLES; sample++) {
      hessian.apply(jittered(p.abs().map(size -> Math.max(size, least))), response);
      sum.add(1.0 / SAMPLES, response.squares());
      for (int i = 0; i < rates.length; i++) {
        rates[i] = jittered(sizesOfCores[i]);
        if (point.maximand.space.inputs.get(i).operator().isPresent()) {
          rates[i].symmetrize();
        }
      }
      sum.add(1.0 / SAMPLES, hessian.followCores(rates, ROUNDINGS * ULP, response).squares());
    }
    return sum;
  }

  private Dense jittered(Dense sizes) {
    Dense change = point.x().isComplex() ? Complexes.of(sizes, sizes) : sizes.copy();
    return change.jitter(random).scale(0.5);
  }
}
