package org.stiefel.engine.input;

import java.util.Optional;
import org.stiefel.engine.linear.Basis;
import org.stiefel.engine.linear.Buffers;
import org.stiefel.engine.linear.RowMap;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.matrix.Operand;

/**
 * An input that acts on some rows of P: those of one of several unknowns, or those of all.
 *
 * @param columns the leading columns that it acts on; 0 for all
 */
public record Within(Input inner, int top, int rows, int columns) implements Input {
  /** A window on the entries that it acts on. */
  private Dense rowsOf(Dense x) {
    return x.window(top, 0, rows, width(x.columns));
  }

  private Dense imageOf(Dense image) {
    return imageRows() == 0 ? rowsOf(image) : image.columns(0, width(image.columns));
  }

  @Override
  public int width(int k) {
    return columns == 0 ? k : columns;
  }

  @Override
  public String name() {
    return inner.name();
  }

  @Override
  public Optional<Symmetric> operator() {
    return inner.operator();
  }

  @Override
  public Optional<Dense> block() {
    return inner.block();
  }

  @Override
  public Optional<RowMap> rowMap() {
    return inner.rowMap();
  }

  @Override
  public double cost() {
    return inner.cost();
  }

  @Override
  public int imageRows() {
    return inner.imageRows();
  }

  @Override
  public void multiply(Dense x, Dense image) {
    inner.multiply(rowsOf(x), imageOf(image));
  }

  @Override
  public Dense core(Dense x, Dense image) {
    return inner.core(rowsOf(x), imageOf(image));
  }

  @Override
  public Dense coreRate(Dense x, Dense image, Dense v, Dense imageOfV) {
    return inner.coreRate(rowsOf(x), imageOf(image), rowsOf(v), imageOf(imageOfV));
  }

  @Override
  public Dense coreOn(Dense core, int[] columns) {
    return inner.coreOn(core, columns);
  }

  /** Each unknown has a multiplier of its own, which a core over all of them does not give. */
  @Override
  public boolean hasSmallCore() {
    return false;
  }

  @Override
  public int factorRows(int k) {
    return inner.factorRows(width(k));
  }

  @Override
  public void addDerivative(
      String who, double weight, Operand derivative, int[] columns, Dense factor) {
    inner.addDerivative(who, weight, derivative, columns, factor);
  }

  @Override
  public void pullBack(Slope slope, Dense x, Dense image, double keep, Dense out, Buffers work) {
    if (keep == 0) {
      out.clear();
    } else if (keep != 1) {
      out.scale(keep);
    }
    inner.pullBack(slope, rowsOf(x), imageOf(image), 1, rowsOf(out), work);
  }

  @Override
  public Slope linearPart(Slope slope) {
    return inner.linearPart(slope);
  }

  @Override
  public Input in(Basis basis) {
    Basis part = basis.part(top, rows);
    return part instanceof Basis.Identity ? this : new Within(inner.in(part), top, rows, columns);
  }

  @Override
  public Projection projection(int capacity, boolean followsSizes, Field field) {
    throw new IllegalStateException("a search space belongs to one unknown");
  }

  @Override
  public void addCurvature(Slope slope, Dense rotation, Dense out) {
    inner.addCurvature(slope, rotation, rowsOf(out));
  }

  @Override
  public void addStiffness(Slope slope, Dense rotation, Dense out) {
    inner.addStiffness(slope, rotation, rowsOf(out));
  }

  @Override
  public double sizeOfTerms(Slope slope, Dense x, boolean unit) {
    return inner.sizeOfTerms(slope, rowsOf(x), unit && rows < x.rows);
  }

  @Override
  public Dense addSizesOfTerms(Slope slope, Dense x, Dense core, Dense terms) {
    return inner.addSizesOfTerms(slope, rowsOf(x), core, rowsOf(terms));
  }

  @Override
  public double residualNoise(Slope slope, Dense x, Dense image) {
    return inner.residualNoise(slope, rowsOf(x), imageOf(image));
  }
}
