package org.stiefel.engine.linear;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.kernel.Products;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;

/** A symmetric operator, as the engine applies it. */
public interface Operator extends BlockMap {
  int order();

  /** That of its entries. A complex one needs complex blocks, and a real one takes either. */
  Field field();

  /** The cost of one column of a product, in dense multiply-adds. */
  double cost();

  /** The cost of a product with so many columns. */
  default double cost(int columns) {
    return columns * cost();
  }

  /** All the entries. The caller must not change them. */
  default Dense toDense() {
    return times(Dense.identity(order(), order()));
  }

  /** The diagonal, where it can be had without products. */
  default double @Nullable [] diagonal() {
    return null;
  }

  /** Whether only the engine's own code runs in a product, so that any thread may ask for one. */
  default boolean isStored() {
    return true;
  }

  /**
   * Y = weight · AX + shift · X + keep · Y, as in a three-term recurrence.
   *
   * @param work gives storage of the shape of X, if that is needed
   */
  default void recur(
      double weight, Dense x, double shift, double keep, Dense y, Supplier<Dense> work) {
    Dense image = keep == 0 ? y : work.get();
    apply(x, image);
    y.combine(keep, weight, image).add(shift, x);
  }

  default Dense times(Dense x) {
    Dense y = field().with(x.field()).zeros(order(), x.columns);
    apply(x.in(field()), y);
    return y;
  }

  /** |A|·|X|, the scale of the rounding in each entry of AX; without entries, an estimate. */
  default Dense magnitudes(Dense x) {
    SplittableRandom random = new SplittableRandom(11);
    Dense sum = times(x).abs();
    for (int sample = 0; sample < 2; sample++) {
      sum.add(1, times(x.copy().jitter(random)).abs());
    }
    return sum;
  }

  /** A dense matrix. */
  record Full(Dense entries) implements Operator {
    /** Up to this many columns, a product takes as long as reading the matrix does. */
    public static final int FREE_COLUMNS = 16;

    /** Rows copied at a time, where a copy of all would double the memory. */
    private static final int PANEL_ROWS = 96;

    @Override
    public int order() {
      return entries.rows;
    }

    @Override
    public double cost() {
      return (double) entries.rows * entries.rows;
    }

    @Override
    public Field field() {
      return entries.field();
    }

    @Override
    public void apply(Dense x, Dense y) {
      Products.multiplySymmetric(entries, x, y);
    }

    @Override
    public double cost(int columns) {
      return Math.max(columns, FREE_COLUMNS) * cost();
    }

    @Override
    public Dense magnitudes(Dense x) {
      Dense absolute = x.abs();
      Dense result = new Dense(x.rows, x.columns);
      for (int top = 0; top < x.rows; top += PANEL_ROWS) {
        int bottom = Math.min(x.rows, top + PANEL_ROWS);
        Products.multiply(
            1, entries.rows(top, bottom).abs(), absolute, 0, result.rows(top, bottom));
      }
      return result;
    }

    @Override
    public Dense toDense() {
      return entries;
    }

    @Override
    public double[] diagonal() {
      return entries.diagonal();
    }
  }

  /** A diagonal matrix. */
  final class Diagonal implements Operator {
    private final double[] entries;

    public Diagonal(double[] entries) {
      this.entries = entries;
    }

    @Override
    public int order() {
      return entries.length;
    }

    @Override
    public double cost() {
      return (double) Sparse.SLOWDOWN * entries.length;
    }

    @Override
    public Field field() {
      return Field.REAL;
    }

    @Override
    public void apply(Dense x, Dense y) {
      y.combineRows(0, 1, entries, x);
    }

    @Override
    public double[] diagonal() {
      return entries;
    }
  }

  /** A sparse matrix. */
  record Sparse(Csr entries) implements Operator {
    /** A sparse multiply-add takes about as long as this many dense ones. */
    public static final int SLOWDOWN = 8;

    @Override
    public int order() {
      return entries.rows;
    }

    @Override
    public double cost() {
      return (double) SLOWDOWN * entries.entries();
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
    public void recur(
        double weight, Dense x, double shift, double keep, Dense y, Supplier<Dense> work) {
      entries.multiply(weight, x, shift, keep, y);
    }

    @Override
    public Dense magnitudes(Dense x) {
      return new Sparse(entries.with(entries.stored().abs().data, null)).times(x.abs());
    }

    @Override
    public Dense toDense() {
      return entries.toDense();
    }

    @Override
    public double[] diagonal() {
      return SparseAlgebra.diagonal(entries);
    }
  }

  /** FᵀF. */
  record Gram(RowMap factor) implements Operator {
    @Override
    public int order() {
      return factor.columns();
    }

    @Override
    public double cost() {
      return 2 * factor.cost();
    }

    @Override
    public Field field() {
      return factor.field();
    }

    @Override
    public void apply(Dense x, Dense y) {
      factor.addTransposed(factor.times(x), 0, y);
    }
  }

  /** Σ weights[i] · terms[i]. */
  record Sum(List<Operator> terms, List<Double> weights) implements Operator {
    @Override
    public int order() {
      return terms.get(0).order();
    }

    @Override
    public double cost() {
      return terms.stream().mapToDouble(Operator::cost).sum();
    }

    @Override
    public Field field() {
      return terms.stream().map(Operator::field).reduce(Field.REAL, Field::with);
    }

    @Override
    public void apply(Dense x, Dense y) {
      Dense image = y.zerosLike();
      for (int i = 0; i < terms.size(); i++) {
        terms.get(i).apply(x, image);
        y.combine(i == 0 ? 0 : 1, weights.get(i), image);
      }
    }

    @Override
    public boolean isStored() {
      return terms.stream().allMatch(Operator::isStored);
    }
  }

  /** A user's operator, whose every answer is checked. */
  record Callback(String name, SymmetricOperator operator) implements Operator {
    /** The true cost is unknown; this is a stencil's. */
    private static final int ASSUMED_COST_PER_ROW = 100;

    @Override
    public int order() {
      return operator.order();
    }

    @Override
    public double cost() {
      return (double) ASSUMED_COST_PER_ROW * order();
    }

    @Override
    public Field field() {
      return Storage.field(operator);
    }

    @Override
    public void apply(Dense x, Dense y) {
      String who = "the operator " + name;
      if (operator.isComplex()) {
        ComplexMatrix image = Plugins.call(who, () -> operator.times(Storage.complex(x)));
        y.set(Plugins.checked(who, image, y.rows, y.columns));
      } else {
        Matrix image = Plugins.call(who, () -> operator.times(Storage.matrix(x.parts())));
        y.set(x.field().ofParts(Plugins.checked(who, image, y.rows, x.parts().columns)));
      }
    }

    @Override
    public boolean isStored() {
      return false;
    }
  }
}
