package org.stiefel.engine.linear;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.stiefel.kernel.Cholesky;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Elimination;
import org.stiefel.kernel.Factor;
import org.stiefel.kernel.Products;

/**
 * The matrices K = σM − H + UUᵀ, for a symmetric H, a metric M and a thin U. A definite one is both
 * a preconditioner and a proof that no eigenvalue of H − UUᵀ lies above σ.
 */
@FunctionalInterface
public interface Pencil {
  /**
   * The factor of K, if K is positive definite.
   *
   * @param margin the share of its own size by which each diagonal entry of −H is raised first
   */
  Optional<Factor> definiteAt(double shift, double margin);

  /**
   * A pencil that is formed and factored in {@code storage}, so only the latest factor is valid.
   *
   * @param negated writes −H to its argument
   */
  static Pencil dense(Consumer<Dense> negated, @Nullable Symmetric metric, Dense u, Dense storage) {
    return (shift, margin) -> {
      negated.accept(storage);
      for (int i = 0; i < storage.rows; i++) {
        storage.addToReal(i, i, margin * Math.abs(storage.real(i, i)));
      }
      Dense shifted =
          metric == null ? storage.addDiagonal(shift) : storage.add(shift, metric.entries());
      return Cholesky.overwrite(Products.multiply(1, u, u.transpose(), 1, shifted))
          .map(Factor.class::cast);
    };
  }

  /** A pencil whose sparse part σM − H has the pattern that {@code elimination} was made for. */
  static Pencil sparse(Csr h, @Nullable Symmetric metric, Dense u, Elimination elimination) {
    Csr sizes =
        SparseAlgebra.ofDiagonal(Arrays.stream(SparseAlgebra.diagonal(h)).map(Math::abs).toArray());
    List<Csr> terms = List.of(h, entriesOf(metric, h.rows), sizes);
    return (shift, margin) ->
        elimination
            .signed(SparseAlgebra.sum(terms, List.of(-1.0, shift, margin)))
            .flatMap(factor -> Deflated.ifDefinite(factor, u));
  }

  /** The pattern of σM − H for a sparse H and a sparse metric, or none. */
  static Csr pattern(Csr h, @Nullable Symmetric metric) {
    return SparseAlgebra.sum(List.of(h, entriesOf(metric, h.rows)), List.of(1.0, 1.0));
  }

  /** The entries of a sparse metric, or of the identity. */
  static Csr entriesOf(@Nullable Symmetric metric, int order) {
    return metric == null
        ? SparseAlgebra.ofDiagonal(RowSizes.uniform(1).toArray(order))
        : ((Operator.Sparse) metric.operator()).entries();
  }
}
