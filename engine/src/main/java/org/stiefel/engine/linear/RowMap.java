package org.stiefel.engine.linear;

import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.kernel.Products;

/** An m×n matrix F whose product FP an atom sees. */
public sealed interface RowMap extends BlockMap {
  int rows();

  int columns();

  Field field();

  /** The cost of one column of a product, in dense multiply-adds. */
  double cost();

  /** out = Fᵀy + keep · out. */
  void addTransposed(Dense y, double keep, Dense out);

  /** The diagonal of Fᵀ · diag(weights) · F. */
  double[] gramDiagonal(double[] weights);

  default Dense times(Dense x) {
    Dense y = field().with(x.field()).zeros(rows(), x.columns);
    apply(x, y);
    return y;
  }

  /** The identity. */
  record Identity(int rows) implements RowMap {
    @Override
    public int columns() {
      return rows;
    }

    @Override
    public double cost() {
      return rows;
    }

    @Override
    public Field field() {
      return Field.REAL;
    }

    @Override
    public void apply(Dense x, Dense y) {
      y.set(x);
    }

    @Override
    public void addTransposed(Dense y, double keep, Dense out) {
      out.combine(keep, 1, y);
    }

    @Override
    public double[] gramDiagonal(double[] weights) {
      return weights;
    }
  }

  /** A dense matrix. */
  record Full(Dense entries) implements RowMap {
    @Override
    public int rows() {
      return entries.rows;
    }

    @Override
    public int columns() {
      return entries.columns;
    }

    @Override
    public double cost() {
      return (double) rows() * columns();
    }

    @Override
    public Field field() {
      return entries.field();
    }

    @Override
    public void apply(Dense x, Dense y) {
      Products.multiply(1, entries, x, 0, y);
    }

    @Override
    public void addTransposed(Dense y, double keep, Dense out) {
      Products.multiplyTransposed(1, entries, y, keep, out);
    }

    @Override
    public double[] gramDiagonal(double[] weights) {
      return entries.columnSquares(i -> weights[i]);
    }
  }

  /** A sparse matrix, kept with its transpose so that both products gather. */
  record Sparse(Csr entries, Csr transposed) implements RowMap {
    @Override
    public int rows() {
      return entries.rows;
    }

    @Override
    public int columns() {
      return entries.columns;
    }

    @Override
    public double cost() {
      return (double) Operator.Sparse.SLOWDOWN * entries.entries();
    }

    @Override
    public Field field() {
      return entries.field();
    }

    @Override
    public void apply(Dense x, Dense y) {
      entries.multiply(1, x, 0, y);
    }

    @Override
    public void addTransposed(Dense y, double keep, Dense out) {
      transposed.multiply(1, y, keep, out);
    }

    @Override
    public double[] gramDiagonal(double[] weights) {
      Csr squares = transposed.with(transposed.stored().squares().data, null);
      return squares.multiply(1, new Dense(rows(), 1, weights), 0, new Dense(columns(), 1)).data;
    }
  }
}
