package org.stiefel.internal;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.stiefel.kernel.Dense;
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

  /**
   * A matrix of zeros but for one square block on its diagonal, which begins at row {@code top}.
   */
  record Embedded(int order, int top, Operand block) implements Structured {
    @Override
    public Matrix times(Matrix x) {
      Dense y = new Dense(order, x.columns());
      int bottom = top + block.rows();
      y.rows(top, bottom).set(Storage.dense(block.times(x.rows(top, bottom))));
      return Storage.matrix(y);
    }
  }

  /** [0 C; Cᵀ 0]. */
  record Cross(Matrix c) implements Structured {
    @Override
    public int order() {
      return c.rows() + c.columns();
    }

    @Override
    public Matrix times(Matrix x) {
      Dense y = new Dense(order(), x.columns());
      y.rows(0, c.rows()).set(Storage.dense(c.times(x.rows(c.rows(), order()))));
      y.rows(c.rows(), order()).set(Storage.dense(c.transposeTimes(x.rows(0, c.rows()))));
      return Storage.matrix(y);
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
