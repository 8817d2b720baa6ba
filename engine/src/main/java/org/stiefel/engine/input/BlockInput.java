package org.stiefel.engine.input;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.linear.Basis;
import org.stiefel.engine.linear.Buffers;
import org.stiefel.engine.linear.Indexing;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.kernel.Products;
import org.stiefel.matrix.Operand;

/**
 * A block D. Its core is PᵀD, and its gradient D·T.
 *
 * @param sizes where D is computed, gives the size of the terms of each entry; null if it is given
 */
public record BlockInput(String name, Dense matrix, @Nullable Supplier<Dense> sizes)
    implements Input {
  /** A block that is given exactly. */
  public BlockInput(String name, Dense matrix) {
    this(name, matrix, null);
  }

  @Override
  public Optional<Dense> block() {
    return Optional.of(matrix);
  }

  /** Its products are with small matrices, and count among the passes over P. */
  @Override
  public double cost() {
    return 0;
  }

  @Override
  public int imageRows() {
    return 0;
  }

  @Override
  public void multiply(Dense x, Dense image) {}

  @Override
  public Dense core(Dense x, Dense image) {
    return x.transposeTimes(matrix);
  }

  @Override
  public Dense coreOn(Dense core, int[] columns) {
    return Indexing.rows(core, columns);
  }

  @Override
  public int factorRows(int k) {
    return matrix.columns;
  }

  @Override
  public void addDerivative(
      String who, double weight, Operand derivative, int[] columns, Dense factor) {
    Dense s = Plugins.checked(who, derivative, columns.length, matrix.columns, factor.field());
    Indexing.addToColumns(weight, s.transpose(), columns, factor);
  }

  @Override
  public void pullBack(Slope slope, Dense x, Dense image, double keep, Dense out, Buffers work) {
    Slope.multiply(matrix, Objects.requireNonNull(slope.factor()), keep, out);
  }

  @Override
  public Slope linearPart(Slope slope) {
    return Slope.ZERO;
  }

  @Override
  public Input in(Basis basis) {
    return new BlockInput(name, basis.transposeTimes(matrix));
  }

  @Override
  public Projection projection(int capacity, boolean followsSizes, Field field) {
    Dense entries = field.zeros(capacity, matrix.columns);
    return new Projection() {
      @Override
      public void extend(Dense basis, Dense image, int from) {
        Products.multiplyTransposed(1, basis, matrix, 0, entries.rows(0, basis.columns));
      }

      @Override
      public void contract(Dense change) {
        entries.rows(0, change.columns).set(change.transposeTimes(entries.rows(0, change.rows)));
      }

      @Override
      public Input reduced(Dense image) {
        return new BlockInput(name, entries.rows(0, image.columns));
      }
    };
  }

  @Override
  public Dense addSizesOfTerms(Slope slope, Dense x, Dense core, Dense terms) {
    Dense magnitudes = sizes == null ? matrix.abs() : sizes.get();
    Dense factor = slope.factor();
    if (sizes != null && factor != null) {
      Products.multiply(1, magnitudes, factor.abs(), 1, terms);
    }
    return x.abs().transposeTimes(magnitudes);
  }
}
