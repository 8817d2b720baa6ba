package org.stiefel.engine.linear;

import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.kernel.Products;

/** The operator [0 C; Cᵀ 0], which couples two blocks of rows. */
record Cross(Dense c) implements Operator {
  @Override
  public int order() {
    return c.rows + c.columns;
  }

  @Override
  public Field field() {
    return c.field();
  }

  @Override
  public double cost() {
    return 2.0 * c.rows * c.columns;
  }

  @Override
  public void apply(Dense x, Dense y) {
    Products.multiply(1, c, x.rows(c.rows, order()), 0, y.rows(0, c.rows));
    Products.multiplyTransposed(1, c, x.rows(0, c.rows), 0, y.rows(c.rows, order()));
  }

  @Override
  public Dense magnitudes(Dense x) {
    return new Cross(c.abs()).times(x.abs());
  }

  @Override
  public double[] diagonal() {
    return new double[order()];
  }
}
