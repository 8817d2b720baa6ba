package org.stiefel.engine.linear;

import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;

/** An operator of zeros but for one block on its diagonal, which begins at row {@code top}. */
record Embedded(int order, int top, Symmetric block) implements Operator {
  @Override
  public Field field() {
    return block.field();
  }

  @Override
  public double cost() {
    return block.operator().cost();
  }

  @Override
  public void apply(Dense x, Dense y) {
    int bottom = top + block.order();
    block.operator().apply(x.rows(top, bottom), y.clear().rows(top, bottom));
  }

  @Override
  public boolean isStored() {
    return block.operator().isStored();
  }
}
