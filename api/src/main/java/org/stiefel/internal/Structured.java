package org.stiefel.internal;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SymmetricOperator;

/** The operators whose structure the engine can see, and so exploit. */
public sealed interface Structured extends SymmetricOperator {
  /** Returns this · x, in whichever field that needs. */
  Dense apply(Dense x);

  @Override
  default Matrix times(Matrix x) {
    return Storage.matrix(apply(Storage.dense(x)));
  }

  @Override
  default ComplexMatrix times(ComplexMatrix x) {
    return Storage.complex(apply(Storage.dense(x)));
  }

  /** A dense or sparse matrix, whose symmetry the engine checks. */
  record Stored(Operand matrix) implements Structured {
    @Override
    public int order() {
      return matrix.rows();
    }

    @Override
    public boolean isComplex() {
      return matrix.isComplex();
    }

    @Override
    public Dense apply(Dense x) {
      return Storage.times(matrix, x);
    }
  }

  /** XᵀX for a dense or sparse X. */
  record Gram(Operand factor) implements Structured {
    @Override
    public int order() {
      return factor.columns();
    }

    @Override
    public boolean isComplex() {
      return factor.isComplex();
    }

    @Override
    public Dense apply(Dense x) {
      return Storage.adjointTimes(factor, Storage.times(factor, x));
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
    public boolean isComplex() {
      return terms.stream().anyMatch(Operand::isComplex);
    }

    @Override
    public Dense apply(Dense x) {
      Dense sum = x.field().with(Storage.field(this)).zeros(x.rows, x.columns);
      for (int i = 0; i < terms.size(); i++) {
        sum.add(weights.get(i), Storage.times(terms.get(i), x));
      }
      return sum;
    }
  }

  /**
   * A matrix of zeros but for one square block on its diagonal, which begins at row {@code top}.
   */
  record Embedded(int order, int top, Operand block) implements Structured {
    @Override
    public boolean isComplex() {
      return block.isComplex();
    }

    @Override
    public Dense apply(Dense x) {
      Dense y = x.field().with(Storage.field(this)).zeros(order, x.columns);
      int bottom = top + block.rows();
      y.rows(top, bottom).set(Storage.times(block, x.rows(top, bottom)));
      return y;
    }
  }

  /** [0 C; Cᵀ 0]. */
  record Cross(Matrix c) implements Structured {
    @Override
    public int order() {
      return c.rows() + c.columns();
    }

    @Override
    public Dense apply(Dense x) {
      Dense y = x.zerosLike();
      y.rows(0, c.rows()).set(Storage.times(c, x.rows(c.rows(), order())));
      y.rows(c.rows(), order()).set(Storage.adjointTimes(c, x.rows(0, c.rows())));
      return y;
    }
  }

  /** A user's function of complex blocks. */
  record ComplexCallback(int order, UnaryOperator<ComplexMatrix> product)
      implements SymmetricOperator {
    @Override
    public boolean isComplex() {
      return true;
    }

    @Override
    public Matrix times(Matrix x) {
      throw Storage.notReal();
    }

    @Override
    public ComplexMatrix times(ComplexMatrix x) {
      return product.apply(x);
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
