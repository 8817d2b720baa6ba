package org.stiefel.engine.precondition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.stiefel.engine.input.Input;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Buffers;
import org.stiefel.engine.linear.Indexing;
import org.stiefel.engine.linear.Operands;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.RowMap;
import org.stiefel.engine.linear.SparseAlgebra;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;

/**
 * The part of the Hessian that makes a problem ill-conditioned, averaged over some columns: H₀ = Σ
 * wᵢAᵢ + diag(d), where the weights are those at one point.
 */
public final class QuadraticPart implements BlockMap {
  /** Weights that change by a factor between this and twice this leave a preconditioner good. */
  private static final double LOWEST_CHANGE = 0.7;

  private final int n;
  private final List<Operator> operators = new ArrayList<>();
  private final List<Double> weights = new ArrayList<>();
  private final Buffers buffers = new Buffers(1);

  private final Dense core;

  /** Averaged over all columns. */
  public QuadraticPart(Point point) {
    this(point, IntStream.range(0, point.maximand.k).toArray());
  }

  QuadraticPart(Point point, int[] columns) {
    core = point.maximand.square();
    Space space = point.maximand.space;
    n = space.n;
    for (int i = 0; i < space.inputs.size(); i++) {
      Input input = space.inputs.get(i);
      Dense factor = point.adjoint().factor(i);
      double[] diagonal = point.adjoint().slope(i).rowWeights();
      Symmetric matrix = input.operator().orElse(null);
      if (matrix != null && factor != null) {
        double weight = Indexing.principal(factor, columns).trace() / columns.length;
        if (weight != 0) {
          // A small callback is replaced by its entries, which any thread may multiply by.
          boolean formed = space.isDense() && !matrix.operator().isStored();
          operators.add(formed ? new Operator.Full(matrix.entries()) : matrix.operator());
          weights.add(weight);
          core.add(weight, point.core(i));
        }
      } else if (diagonal != null && input.rowMap().orElseThrow() instanceof RowMap.Identity) {
        operators.add(new Operator.Sparse(SparseAlgebra.ofDiagonal(diagonal.clone())));
        weights.add(1.0);
      }
    }
  }

  /** PᵀH₀P, without the diagonal term. */
  Dense core() {
    return core;
  }

  double cost() {
    return operators.stream().mapToDouble(Operator::cost).sum();
  }

  public boolean isEmpty() {
    return operators.isEmpty();
  }

  boolean isSparse() {
    return operators.stream().allMatch(Operator.Sparse.class::isInstance);
  }

  /** Whether the operators' weights are, up to a common factor, about those of another part. */
  boolean resembles(QuadraticPart other) {
    if (weights.size() != other.weights.size()) {
      return false;
    }
    for (int i = 1; i < weights.size(); i++) {
      double change =
          weights.get(i) / weights.get(0) / (other.weights.get(i) / other.weights.get(0));
      if (!(change > LOWEST_CHANGE && change < 2 * LOWEST_CHANGE)) {
        return false;
      }
    }
    return true;
  }

  public boolean hasNoPositiveDiagonal() {
    Dense sum = new Dense(n, 1);
    for (int i = 0; i < operators.size(); i++) {
      double[] diagonal = operators.get(i).diagonal();
      if (diagonal == null) {
        return false;
      }
      sum.add(weights.get(i), new Dense(n, 1, diagonal));
    }
    return Arrays.stream(sum.data).allMatch(entry -> entry <= 0);
  }

  /** H₀ as one operator. */
  Operator toOperator() {
    return isSparse() ? new Operator.Sparse(toSparse()) : new Operator.Sum(operators, weights);
  }

  /** The entries of a sparse H₀. */
  Csr toSparse() {
    return isEmpty()
        ? SparseAlgebra.ofDiagonal(new double[n])
        : ((Operator.Sparse) Operands.combine(operators, weights)).entries();
  }

  /** Writes factor · H₀ to {@code out}. */
  public Dense scaled(double factor, Dense out) {
    for (int i = 0; i < operators.size(); i++) {
      out.combine(i == 0 ? 0 : 1, factor * weights.get(i), operators.get(i).toDense());
    }
    return operators.isEmpty() ? out.clear() : out;
  }

  @Override
  public void apply(Dense x, Dense y) {
    Dense image = buffers.like(0, x);
    if (operators.isEmpty()) {
      y.clear();
    }
    for (int i = 0; i < operators.size(); i++) {
      operators.get(i).apply(x, image);
      y.combine(i == 0 ? 0 : 1, weights.get(i), image);
    }
  }
}
