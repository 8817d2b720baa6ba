package org.stiefel.engine.model;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.stiefel.engine.composers.WeightedSum;
import org.stiefel.engine.formula.Compiled;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.formula.Term;
import org.stiefel.engine.formula.WeightedTrace;
import org.stiefel.engine.linear.Buffers;
import org.stiefel.engine.linear.RowMap;
import org.stiefel.engine.manifold.Manifold;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;

/**
 * An objective over a space, always to be maximized, with work space for one thread.
 *
 * <p>Its value is the user's times {@link #scale}: negative for a minimization, and a power of two
 * that brings gradients near 1, so that no solver meets overflow whatever the units of the input.
 */
public final class Maximand {
  /** The solvers add up squares of a normalized maximand's gradient, which must not overflow. */
  private static final double SQUARABLE = 1e145;

  /** What an evaluation costs whatever its size, before its code is compiled. */
  private static final double OVERHEAD = 3e6;

  /** The usual steps on the reduced problem of LOCG, if f ignores rotations and if it does not. */
  private static final double INVARIANT_STEPS = 1.5;

  private static final double INNER_STEPS = 4;

  /** What an atom spends on one entry of a core, for all that is known: a few nanoseconds. */
  private static final double ENTRY_COST = 200;

  /**
   * The products of an n×k block with a small matrix that P, and each of its images, takes part in.
   */
  private static final double PASSES = 4;

  /**
   * A column with less than this share of the largest weight is held by the constraint, and not by
   * its weight.
   */
  private static final double LEAST_WEIGHT = 1e-6;

  /** Keeps the scale itself within the range of doubles. */
  private static final int LARGEST_EXPONENT = 1000;

  public final Formula formula;
  public final Space space;
  public final Manifold manifold;
  public final int k;
  public final double scale;
  public final List<Leaf> leaves;

  /** Is shared by all forms of this objective within a run. */
  public final Meter meter;

  /**
   * The gradient of the compiled atoms at a generic point. Theirs may vanish at the optimum, with
   * all its terms, and is then measured against this.
   */
  public final double usualSlope;

  /** What the compiled atoms spend on an evaluation. */
  private final double ownWork;

  private final boolean invariant;
  private final boolean dear;
  private final boolean quadratic;

  /** A gradient beyond this counts as an overflow. */
  final double largestGradient;

  /** Work space of {@link Point} and {@link Adjoint}; no content outlives a call. */
  final Buffers buffers = new Buffers(2);

  public Maximand(Formula formula, Space space) {
    this(formula, space, formula.minimizes() ? -1 : 1, Double.MAX_VALUE, new Meter(), 0);
  }

  private Maximand(
      Formula formula,
      Space space,
      double scale,
      double largestGradient,
      Meter meter,
      double usualSlope) {
    this.usualSlope = usualSlope;
    this.meter = meter;
    this.largestGradient = largestGradient;
    this.formula = formula;
    this.space = space;
    this.scale = scale;
    manifold = Manifold.of(space.unknowns);
    k = formula.k();
    leaves = formula.root().leaves();
    dear = leaves.stream().anyMatch(leaf -> leaf.declaration.hasDearEvaluations());
    quadratic = isQuadratic(formula.root());
    invariant =
        !formula.isPadded() && leaves.stream().allMatch(leaf -> leaf.isInvariant(formula.k()));
    ownWork =
        leaves.stream()
            .mapToDouble(leaf -> leaf.atom instanceof Compiled compiled ? compiled.price() : 0)
            .sum();
  }

  private boolean isQuadratic(Term term) {
    if (term instanceof Term.Call call) {
      return call.phi instanceof WeightedSum && call.arguments.stream().allMatch(this::isQuadratic);
    }
    return !(term instanceof Leaf leaf)
        || (leaf.isBuiltIn()
            && (leaf.isLinear() || (leaf.isWeightedForm() && space.operatorOf(leaf).isPresent())));
  }

  /**
   * Whether f is a sum of traces tr(PᵀAPN) and tr(PᵀD), whose derivatives by the cores are fixed.
   */
  public boolean isQuadratic() {
    return quadratic;
  }

  /** The same objective and scale in other coordinates. */
  public Maximand in(Space other) {
    return of(formula, other);
  }

  /** Another form of the same objective, at the same scale. */
  public Maximand of(Formula form, Space inputs) {
    return new Maximand(form, inputs, scale, largestGradient, meter, usualSlope);
  }

  /** The same objective, with this {@link #usualSlope}. */
  public Maximand withUsualSlope(double slope) {
    return new Maximand(formula, space, scale, largestGradient, meter, slope);
  }

  /** A matrix of zeros like P. */
  public Dense zeros() {
    return space.field.zeros(space.n, k);
  }

  /** A k×k matrix of zeros. */
  public Dense square() {
    return space.field.zeros(k, k);
  }

  /** A random matrix like P, which is not feasible. */
  public Dense random(SplittableRandom random) {
    return space.field.random(space.n, k, random);
  }

  /** The user's objective where the maximand has this value. */
  public double objective(double value) {
    return formula.wrapping().apply(value / scale);
  }

  /**
   * What an error in the maximand's value is measured against: the objective's size, in its units.
   */
  public double span(double value) {
    return Math.abs(scale) * formula.wrapping().span(value / scale);
  }

  /** Whether f(PQ) = f(P) for every orthogonal Q. */
  public boolean isInvariant() {
    return invariant;
  }

  /** Whether an atom says that its evaluations cost more than an eigendecomposition of H(P). */
  public boolean hasDearEvaluations() {
    return dear;
  }

  /** The same objective, scaled so that a quantity of this size comes near 1. */
  public Maximand normalized(double size) {
    int exponent =
        size > 0
            ? Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, Math.getExponent(size)))
            : 0;
    return new Maximand(
        formula,
        space,
        Math.scalb(scale, -exponent),
        SQUARABLE,
        meter,
        Math.scalb(usualSlope, -exponent));
  }

  /** What one evaluation with its gradient is expected to take, in dense multiply-adds. */
  public double evaluationPrice() {
    return cost() + OVERHEAD + largeCores();
  }

  /**
   * The same for a Hessian product. It makes fewer passes over P, but differentiates the atoms
   * twice unless f is quadratic.
   */
  public double hessianPrice() {
    return space.cost(k)
        + (passes() + OVERHEAD) / (quadratic ? 4 : 2)
        + 2 * (largeCores() + ownWork);
  }

  /** What the atoms spend on cores as tall as P, or taller. */
  private double largeCores() {
    return ENTRY_COST * k * mappedRows();
  }

  private double mappedRows() {
    return space.inputs.stream()
        .flatMap(input -> input.rowMap().stream())
        .mapToDouble(RowMap::rows)
        .sum();
  }

  /** The same for a step of SCF on a dense matrix of this order, with its two evaluations. */
  private double scfPrice(int order) {
    return Eigen.cost(order)
        + 2 * (OVERHEAD + largeCores() + ownWork + 2 * mappedRows() * order * k);
  }

  /** The same for a step of SCF on the whole problem. */
  public double scfPrice() {
    return scfPrice(space.n);
  }

  /** The same for a step of LOCG, with its small problem. */
  public double locgPrice() {
    return evaluationPrice()
        + passes()
        + (invariant ? INVARIANT_STEPS : INNER_STEPS) * scfPrice(Math.min(3 * k, space.n));
  }

  /** The N, up to a factor, if f is tr(PᵀAPN) plus linear terms, and N is safely definite. */
  public Optional<Eigen> columnWeight() {
    List<Leaf> curved = leaves.stream().filter(leaf -> !leaf.isLinear()).toList();
    if (!quadratic
        || space.hasSeveralUnknowns()
        || curved.size() != 1
        || !(curved.get(0).atom instanceof WeightedTrace trace)) {
      return Optional.empty();
    }
    return Optional.of(Eigen.of(Manifold.nearUnit(Storage.dense(trace.weights()))))
        .filter(n -> n.values[k - 1] > LEAST_WEIGHT * n.values[0]);
  }

  /** Whether a compiled term depends on the columns of P themselves, and not only on their span. */
  public boolean hasEntrywiseTerms() {
    return leaves.stream().anyMatch(leaf -> leaf.isCompiled() && !leaf.isInvariant(k));
  }

  /** Roughly what one gradient at a new point costs, in dense multiply-adds. */
  public double cost() {
    return space.cost(k) + passes() + ownWork;
  }

  /** The part of that which goes into products with small matrices. */
  public double passes() {
    return PASSES * space.n * k * k * (1 + (double) space.inputs.size() / space.unknowns.size());
  }
}
