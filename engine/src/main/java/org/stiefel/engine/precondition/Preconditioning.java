package org.stiefel.engine.precondition;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Buffers;
import org.stiefel.engine.linear.Inertia;
import org.stiefel.engine.linear.Inverse;
import org.stiefel.engine.linear.Multigrid;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.SparseAlgebra;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.engine.model.Stiffness;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Products;
import org.stiefel.solver.Tuning;

/**
 * Chooses the preconditioner of one run, from the problem's structure and the observed progress.
 *
 * <ul>
 *   <li>the user's, if there is one;
 *   <li>for a ratio with an ill-conditioned denominator B, an inverse of B;
 *   <li>for stored operators, {@link ShiftAndInvert} once the forecast says that it pays;
 *   <li>until then, for rows of very different sizes, a division by those sizes;
 *   <li>for sparse operators, multigrid if they are Laplacian-like, else a Chebyshev polynomial;
 *   <li>for operators known by products only, a Chebyshev polynomial once progress has been slow;
 *   <li>otherwise an inverse of the metric, or none.
 * </ul>
 */
public final class Preconditioning implements Preconditioner {

  /** A spectrum narrower than this is a point, since gradients are scaled to be near 1. */
  private static final double NEGLIGIBLE = 1e-100;

  private final @Nullable BlockMap supplied;
  private final @Nullable Symmetric denominator;
  private final Tuning.Preconditioners tuning;
  private final FactorPolicy factors;
  private final ToDoubleFunction<Point> error;
  private final Buffers buffers = new Buffers(1);
  private BlockMap current;

  private @Nullable QuadraticPart builtFor;
  private boolean byRowSizes;
  private int calls;

  /**
   * Prepares the choice.
   *
   * @param supplied the user's preconditioner in the coordinates of {@code space}, if any
   * @param error how far from accurate the run is, at its latest point
   */
  public Preconditioning(
      Analysis analysis,
      Space space,
      @Nullable BlockMap supplied,
      Tuning.Preconditioners tuning,
      FactorPolicy factors,
      ToDoubleFunction<Point> error) {
    this.tuning = tuning;
    this.supplied = supplied;
    current = supplied == null ? BlockMap.IDENTITY : supplied;
    this.error = error;
    this.factors = factors;
    denominator =
        analysis.ratio().flatMap(ratio -> space.operatorOf(ratio.denominator())).orElse(null);
  }

  @Override
  public boolean isSupplied() {
    return supplied != null;
  }

  @Override
  public boolean mayYetFactor() {
    return supplied == null && factors.mayYetFactor();
  }

  @Override
  public BlockMap forStep(Point point) {
    return byColumns(point, true);
  }

  @Override
  public BlockMap forSpan(Point point) {
    return byColumns(point, false);
  }

  private BlockMap byColumns(Point point, boolean turnBack) {
    advance(point, false);
    Optional<SpectralInverse> spectral = factors.spectral();
    if (spectral.isPresent()) {
      return spectral.get().at(point, turnBack);
    }
    BlockMap shared = latest();
    return supplied == null && point.maximand.isInvariant() && point.isSteep()
        ? withDominantColumnsApart(shared, new Stiffness(point), turnBack)
        : shared;
  }

  /**
   * A shared preconditioner suits the weakest column. One whose eigenvalue lies far above feels the
   * soft rows much less, and is divided by its own stiffness. The result is in the canonical basis,
   * unless it is turned back.
   */
  private static BlockMap withDominantColumnsApart(
      BlockMap shared, Stiffness stiffness, boolean turnBack) {
    int dominant = stiffness.dominantColumns();
    return (residual, out) -> {
      Dense canonical = residual.times(stiffness.multiplier.vectors);
      shared.apply(canonical, out);
      for (int j = 0; j < dominant; j++) {
        stiffness.divide(canonical, j, out);
      }
      if (turnBack) {
        Products.multiplyInPlace(out, stiffness.multiplier.vectors.transpose());
      }
    };
  }

  @Override
  public BlockMap uniform(Point point) {
    advance(point, false);
    return uniformMap();
  }

  private BlockMap uniformMap() {
    return factors.factored().flatMap(ShiftAndInvert::ifUniform).orElse(current);
  }

  @Override
  public TangentPreconditioner tangent(Point point, Dense multiplier) {
    advance(point, true);
    BlockMap map = uniformMap();
    boolean invariant = point.maximand.isInvariant();
    if (!map.equals(BlockMap.IDENTITY) || point.maximand.space.metric != null) {
      Eigen weight = supplied == null ? point.maximand.columnWeight().orElse(null) : null;
      return new TangentPreconditioner.Uniform(
          map, weight, point.block().mx, invariant, buffers.like(0, point.x()));
    }
    TangentPreconditioner plain = new TangentPreconditioner.Orthogonal(point.x(), invariant);
    return point.maximand.hasEntrywiseTerms()
        ? TangentPreconditioner.ByColumns.of(point.x(), multiplier).orElse(plain)
        : plain;
  }

  @Override
  public Preconditioner asItStands() {
    return new Preconditioner() {
      @Override
      public BlockMap forStep(Point point) {
        return latest();
      }

      @Override
      public BlockMap uniform(Point point) {
        return Preconditioning.this.ofColumn(0);
      }
    };
  }

  private BlockMap latest() {
    return factors.factored().map(BlockMap.class::cast).orElse(current);
  }

  @Override
  public BlockMap ofColumn(int column) {
    return factors.factored().map(factored -> factored.ofColumn(column)).orElse(current);
  }

  /** The structure is reconsidered at calls 1, 4, 16, …, and the rows' sizes at every call. */
  private void advance(Point point, boolean tangent) {
    if (supplied != null) {
      return;
    }
    calls++;
    if (Integer.bitCount(calls) == 1 && Integer.numberOfTrailingZeros(calls) % 2 == 0) {
      reconsider(point);
    }
    factors.observe(point, error.applyAsDouble(point), tangent);
    if (byRowSizes && factors.factored().isEmpty()) {
      current = Inverse.jacobi(new Stiffness(point).ofRows());
    }
  }

  private void reconsider(Point point) {
    Space space = point.maximand.space;
    if (denominator != null && isWorthInverting(denominator, point)) {
      current = calls == 1 ? denominator.inverse().approximation() : current;
      return;
    }
    if (calls == 1 && point.isSteep()) {
      byRowSizes = true;
    } else if (calls == 1 && space.metric != null) {
      current = space.metric.inverse().approximation();
    }
    if (space.operators().isEmpty()
        || space.operators().stream()
            .anyMatch(matrix -> matrix.operator() instanceof Operator.Full)) {
      return;
    }
    QuadraticPart part = new QuadraticPart(point);
    if (part.isEmpty()
        || (builtFor != null && part.resembles(builtFor))
        || (!part.isSparse() && calls < tuning.stepsBeforePolynomial())) {
      return;
    }
    builtFor = part;
    Multigrid multigrid =
        part.isSparse()
            ? Multigrid.of(SparseAlgebra.shiftedToDefinite(part.toSparse())).orElse(null)
            : null;
    if (multigrid != null) {
      current = multigrid.newCycle();
      byRowSizes = false;
    } else if (space.metric == null && !byRowSizes) {
      Operator h = part.toOperator();
      Space.Range range = space.estimate(h, BlockMap.IDENTITY);
      current = range.high() - range.low() > NEGLIGIBLE ? new Chebyshev(h, range) : current;
    }
  }

  private boolean isWorthInverting(Symmetric b, Point point) {
    Inertia inertia = b.inertia();
    if (inertia.factor() == null || !b.isDense()) {
      return b.operator() instanceof Operator.Sparse && inertia.mostNullity() == 0;
    }
    return point.maximand.isInvariant()
        || b.sizes().typical() > tuning.illConditioned() * inertia.floor();
  }
}
