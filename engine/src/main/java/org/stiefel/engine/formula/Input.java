package org.stiefel.engine.formula;

import org.stiefel.engine.linear.RowMap;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.kernel.Dense;

/** One distinct matrix that atoms draw on. */
public sealed interface Input {
  String name();

  /** A symmetric operator A; its core is PᵀAP. */
  record Square(Symmetric matrix) implements Input {
    @Override
    public String name() {
      return matrix.name();
    }
  }

  /** A block D; its core is PᵀD. */
  record Tall(String name, Dense matrix) implements Input {}

  /** A row map F; its core is FP. */
  record Rows(String name, RowMap map) implements Input {}
}
