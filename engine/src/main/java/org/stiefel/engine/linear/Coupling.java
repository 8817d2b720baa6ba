package org.stiefel.engine.linear;

import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;

/**
 * A symmetric matrix of zeros but for one block C off its diagonal, and Cᵀ opposite.
 *
 * @param top the first row of C
 * @param left its first column
 */
public record Coupling(int order, int top, int left, RowMap c) implements Operator {
  @Override
  public Field field() {
    return c.field();
  }

  @Override
  public double cost() {
    return 2 * c.cost();
  }

  @Override
  public void apply(Dense x, Dense y) {
    c.apply(x.rows(left, left + c.columns()), y.clear().rows(top, top + c.rows()));
    c.addTransposed(x.rows(top, top + c.rows()), 0, y.rows(left, left + c.columns()));
  }

  @Override
  public double[] diagonal() {
    return new double[order];
  }
}
