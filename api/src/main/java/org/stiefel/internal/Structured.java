package org.stiefel.internal;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SparseMatrix;
import org.stiefel.matrix.SymmetricOperator;

/** The operators whose structure the engine can see, and so exploit. */
public sealed interface Structured extends SymmetricOperator {
  /** A dense or sparse matrix, whose symmetry the engine checks. */
  record Stored(Operand matrix) implements Structured {
    @Override
    public int order() {
      return matrix.rows();
    }

    @Override
    public Matrix times(Matrix x) {
      return matrix.times(x);
    }
  }

  /** XᵀX for a dense or sparse X. */
  record Gram(Operand factor) implements Structured {
    @Override
    public int order() {
      return factor.columns();
    }

    @Override
    public Matrix times(Matrix x) {
      Matrix image = factor.times(x);
      return factor instanceof SparseMatrix sparse
          ? sparse.transpose().times(image)
          : factor.toDense().transposeTimes(image);
    }

    @Override
    public OptionalDouble lowerBound() {
      return OptionalDouble.of(0);
    }
  }

  /** Σ weights[i] · terms[i]. */
  record Combination(List<SymmetricOperator> terms, List<Double> weights) implements Structured {
    @Override
    public int order() {
      return terms.get(0).order();
    }

    @Override
    public Matrix times(Matrix x) {
      Matrix sum = Matrix.zeros(x.rows(), x.columns());
      for (int i = 0; i < terms.size(); i++) {
        sum = sum.plus(terms.get(i).times(x).times(weights.get(i)));
      }
      return sum;
    }
  }

  /** A user's function. */
  record Callback(int order, UnaryOperator<Matrix> product) implements SymmetricOperator {
    @Override
    public Matrix times(Matrix x) {
      return product.apply(x);
    }
  }
}
