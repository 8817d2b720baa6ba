package org.stiefel.applications.blocks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;

/** A feasible point, with the objective's value and derivatives there. Immutable. */
final class Iterate {
  /** The share of its terms by which a value may err. */
  private static final double ROUNDING = 1e-14;

  final BlockProblem problem;
  final Dense p;

  /** NP. */
  final Dense coupled;

  /** The criterion, without the problem's constant. */
  final double value;

  /** The gradient of φ. */
  final double[] slopes;

  /** Each block's sym(PᵢᵀGᵢ), where G is the Euclidean gradient. */
  final List<Dense> multipliers = new ArrayList<>();

  /** The Riemannian gradient. */
  final Dense gradient;

  /** For each block, the sum of the absolute values of all that is added up in tr(PᵢᵀGᵢ). */
  final double[] sizes;

  /** (‖G − PΛ‖ + ‖Λ − Λᵀ‖) / ξ, with a Λ for each block and the norms taken over all. */
  final double residual;

  private final Dense owned;
  private final double[] forms;

  Iterate(BlockProblem problem, Dense p) {
    this.problem = problem;
    this.p = p;
    coupled = problem.coupling.apply(p);
    owned = problem.own(p);
    forms = formsWith(p);
    value = problem.criterion.value(forms);
    slopes = problem.criterion.slopes(forms);
    gradient = addTerms(slopes, coupled, owned, new Dense(p.rows, p.columns));
    double terms = 2 * Math.abs(slopes[0]) * coupled.norm();
    double[] weights = Arrays.stream(slopes).map(slope -> Math.abs(slope) / 2).toArray();
    Dense magnitudes = addTerms(weights, coupled.abs(), owned.abs(), new Dense(p.rows, p.columns));
    sizes = new double[problem.blocks.size()];
    double normal = 0;
    double skew = 0;
    for (int i = 0; i < problem.blocks.size(); i++) {
      Dense block = problem.part(p, i);
      Dense rows = problem.part(gradient, i);
      Dense multiplier = block.transposeTimes(rows);
      Dense weighed = problem.blocks.get(i).weigh(block);
      Dense unshifted = problem.part(owned, i).copy().add(problem.blocks.get(i).shift, block);
      terms += 2 * Math.abs(slopes[i + 1]) * unshifted.norm();
      sizes[i] = 2 * block.abs().dot(problem.part(magnitudes, i));
      normal = Math.hypot(normal, weighed.times(multiplier).add(-1, rows).norm());
      skew = Math.hypot(skew, multiplier.transpose().add(-1, multiplier).norm());
      multipliers.add(multiplier.symmetrize());
      Products.multiply(-1, block, multiplier, 1, rows);
    }
    project(gradient); // a second pass removes the rounding of the first
    residual = terms == 0 ? 0 : (normal + skew) / terms;
  }

  /** The criterion with the problem's constant. */
  double objective() {
    return value + problem.constant;
  }

  /** A difference of values up to this size may be rounding. */
  double noise() {
    double noise = ROUNDING * Arrays.stream(sizes).sum();
    // A product with a matrix that is not in its frame adds up terms that may cancel.
    for (int i = 0; i < sizes.length && !problem.formed; i++) {
      noise += Math.ulp(2 * slopes[i + 1] * problem.blocks.get(i).extent(problem.part(p, i)));
    }
    return noise;
  }

  /** The Riemannian Hessian times a tangent V: the projection of ∇²f[V] − VΛ. */
  Dense hessianTimes(Dense v) {
    Dense image = new Dense(v.rows, v.columns);
    addTerms(slopes, problem.coupling.apply(v), problem.own(v), image);
    double[] change = formsWith(v);
    Arrays.setAll(change, t -> 2 * change[t]);
    addTerms(problem.criterion.slopesChange(forms, change), coupled, owned, image);
    for (int i = 0; i < multipliers.size(); i++) {
      Products.multiply(-1, problem.part(v, i), multipliers.get(i), 1, problem.part(image, i));
    }
    return project(image);
  }

  /**
   * Overwrites X with its tangent part, Xᵢ − Pᵢ sym(PᵢᵀXᵢ), less any rotation PΩ of all blocks
   * alike. The objective is constant along those, so they would make the Hessian singular.
   */
  Dense project(Dense x) {
    Dense overlap = p.transposeTimes(x);
    Products.multiply(-0.5 / multipliers.size(), p, overlap.add(-1, overlap.transpose()), 1, x);
    for (int i = 0; i < multipliers.size(); i++) {
      Dense block = problem.part(p, i);
      Dense rows = problem.part(x, i);
      Products.multiply(-1, block, block.transposeTimes(rows).symmetrize(), 1, rows);
    }
    return x;
  }

  /** The forms as bilinear ones, between P and X. */
  private double[] formsWith(Dense x) {
    double[] q = new double[problem.blocks.size() + 1];
    q[0] = coupled.dot(x);
    for (int i = 1; i < q.length; i++) {
      q[i] = problem.part(owned, i - 1).dot(problem.part(x, i - 1));
    }
    return q;
  }

  /** Adds the gradient of Σ weightsₜ · qₜ at a matrix with these two products. */
  private Dense addTerms(double[] weights, Dense withCoupling, Dense withOwn, Dense sum) {
    sum.add(2 * weights[0], withCoupling);
    for (int i = 1; i < weights.length; i++) {
      problem.part(sum, i - 1).add(2 * weights[i], problem.part(withOwn, i - 1));
    }
    return sum;
  }
}
