package org.stiefel.engine.spectrum;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.linear.Basis;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.SparseAlgebra;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.kernel.Cholesky;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;

/**
 * Hx = λMx with H = weight · A, of which the largest eigenvalues are wanted.
 *
 * @param counter is told of each product with A
 */
public record Eigenproblem(
    Operator a, double weight, @Nullable Symmetric metric, Runnable counter) {
  int order() {
    return a.order();
  }

  /** That of the eigenvectors, which are real for real matrices even if P is not. */
  Field field() {
    return metric == null ? a.field() : a.field().with(metric.field());
  }

  /** Writes HX. */
  public void apply(Dense x, Dense y) {
    recur(1, x, 0, 0, y, () -> y);
  }

  /** Like {@link Operator#recur}, for H. */
  void recur(double factor, Dense x, double shift, double keep, Dense y, Supplier<Dense> work) {
    counter.run();
    a.recur(factor * weight, x, shift, keep, y, work);
  }

  /** A W with WᵀMW = I, if the metric is diagonal, or else if W may be dense. */
  Optional<Basis> basisWithoutMetric(boolean dense) {
    Symmetric m = Objects.requireNonNull(metric);
    if (m.operator() instanceof Operator.Sparse sparse && sparse.entries().entries() == order()) {
      double[] masses = SparseAlgebra.diagonal(sparse.entries());
      return Optional.of(
          new Basis.Scaling(Arrays.stream(masses).map(mass -> 1 / Math.sqrt(mass)).toArray()));
    }
    return dense
        ? Cholesky.overwrite(m.operator().toDense().copy())
            .map(factor -> new Basis.Triangular(factor, IntStream.range(0, order()).toArray()))
        : Optional.empty();
  }

  /** The problem in the coordinates of such a W. */
  Eigenproblem in(Basis basis) {
    return new Eigenproblem(basis.congruent(a), weight, null, counter);
  }

  /** Returns MX, which is X itself or is written to {@code storage}. */
  Dense mass(Dense x, Dense storage) {
    if (metric == null) {
      return x;
    }
    metric.operator().apply(x, storage);
    return storage;
  }
}
