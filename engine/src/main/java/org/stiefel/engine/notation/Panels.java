package org.stiefel.engine.notation;

import java.util.List;
import java.util.Optional;
import org.stiefel.engine.notation.Expression.Operation;

/**
 * Cuts a sum over the entries of a tall matrix, such as that of f(XP), into sums over a few rows
 * each. All steps on one panel then run in the cache, X is read once, and XP is never stored.
 */
final class Panels {
  /** The entries of a panel's result. A few such fit the second-level cache. */
  private static final int RESULT_ENTRIES = 8192;

  /** The entries of a panel of X, which must stay there between its two products. */
  private static final int SOURCE_ENTRIES = 65_536;

  /** Heights are multiples of this, and so of the rows of the products' tiles. */
  private static final int UNIT = 48;

  /** Fewer panels than this are in the cache anyway. */
  private static final int FEWEST = 4;

  private final Constants constants;
  private final Expression summed;
  private final boolean transposed;
  private int widest;

  private Panels(Constants constants, Expression summed) {
    this.constants = constants;
    this.summed = summed;
    transposed = summed.shape.columns() > summed.shape.rows();
  }

  /** Empty unless the expression is such a sum, with enough rows. */
  static Optional<Panels> of(Expression x, Constants constants) {
    return Optional.of(x)
        .filter(sum -> sum.is(Operation.TOTAL))
        .map(sum -> new Panels(constants, sum.argument()))
        .filter(panels -> panels.rows() >= FEWEST * UNIT)
        .filter(panels -> panels.slice(panels.summed, panels.transposed, UNIT).isPresent())
        .filter(panels -> panels.rows() >= FEWEST * panels.height());
  }

  int rows() {
    return Math.max(summed.shape.rows(), summed.shape.columns());
  }

  int height() {
    int columns = Math.min(summed.shape.rows(), summed.shape.columns());
    return UNIT
        * Math.max(
            1, Math.min(RESULT_ENTRIES / columns, SOURCE_ENTRIES / Math.max(1, widest)) / UNIT);
  }

  /** The sum over one panel of this height. */
  Expression sum(int height) {
    return Operation.TOTAL.of(slice(summed, transposed, height).orElseThrow());
  }

  /**
   * Some rows of x or of its transpose; empty if they depend on more than those of the constants.
   */
  private Optional<Expression> slice(Expression x, boolean flipped, int height) {
    if (x.shape.isNumber()) {
      return Optional.of(flipped ? x.conjugated() : x);
    }
    if (x.is(Operation.TRANSPOSE)) {
      return slice(x.argument(), !flipped, height);
    }
    if (x.is(Operation.PRODUCT)) {
      Expression rest = flipped ? x.argument().transposed() : x.arguments.get(1);
      return slice(x.arguments.get(flipped ? 1 : 0), flipped, height).map(rows -> rows.times(rest));
    }
    if (x.constant && !(x instanceof Expression.Combination && x.arguments.size() == 1)) {
      if (!ConstantAlgebra.isDense(constants.of(x))) {
        return Optional.empty();
      }
      Expression source = flipped ? x.transposed() : x;
      widest = Math.max(widest, source.shape.columns());
      return Optional.of(new Expression.Panel(source, constants.dense(source), height));
    }
    if ((x.is(Operation.ROW_SUMS) || x.is(Operation.COLUMN_SUMS)) && !flipped) {
      boolean ofColumns = x.is(Operation.COLUMN_SUMS);
      return slice(x.argument(), ofColumns, height)
          .map(Operation.ROW_SUMS::of)
          .map(sums -> ofColumns ? sums.conjugated() : sums);
    }
    if (!(Lowering.passesThrough(x)
        || x.isOfModulus()
        || x.is(Operation.REAL)
        || x.is(Operation.CONJUGATE))) {
      return Optional.empty();
    }
    List<Expression> parts =
        x.arguments.stream().flatMap(part -> slice(part, flipped, height).stream()).toList();
    return parts.size() == x.arguments.size() ? Optional.of(x.with(parts)) : Optional.empty();
  }
}
