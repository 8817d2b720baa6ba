package org.stiefel.engine.input;

import java.util.Objects;
import java.util.Optional;
import org.stiefel.engine.linear.Basis;
import org.stiefel.engine.linear.Buffers;
import org.stiefel.engine.linear.Indexing;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.linear.RowSizes;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.kernel.Products;
import org.stiefel.matrix.Operand;

/** A symmetric operator A. Its image is AP, its core PᵀAP, and its gradient AP·T. */
public record OperatorInput(Symmetric matrix) implements Input {
  @Override
  public String name() {
    return matrix.name();
  }

  @Override
  public Optional<Symmetric> operator() {
    return Optional.of(matrix);
  }

  @Override
  public double cost() {
    return matrix.operator().cost();
  }

  @Override
  public int imageRows() {
    return matrix.order();
  }

  @Override
  public void multiply(Dense x, Dense image) {
    matrix.operator().apply(x, image);
  }

  @Override
  public Dense core(Dense x, Dense image) {
    return x.transposeTimes(image).symmetrize();
  }

  @Override
  public Dense coreRate(Dense x, Dense image, Dense v, Dense imageOfV) {
    return core(v, image).scale(2);
  }

  @Override
  public Dense coreOn(Dense core, int[] columns) {
    return Indexing.principal(core, columns);
  }

  @Override
  public int factorRows(int k) {
    return k;
  }

  @Override
  public void addDerivative(
      String who, double weight, Operand derivative, int[] columns, Dense factor) {
    Dense s = Plugins.checked(who, derivative, columns.length, columns.length, factor.field());
    Indexing.addToPrincipal(weight, s.transpose().add(1, s), columns, factor);
  }

  @Override
  public void pullBack(Slope slope, Dense x, Dense image, double keep, Dense out, Buffers work) {
    Slope.multiply(image, Objects.requireNonNull(slope.factor()), keep, out);
  }

  @Override
  public Slope linearPart(Slope slope) {
    return slope;
  }

  @Override
  public Input in(Basis basis) {
    Operator changed = basis.congruent(matrix.operator());
    return new OperatorInput(new Symmetric(name(), changed, RowSizes.of(changed)));
  }

  @Override
  public Projection projection(int capacity, boolean followsSizes, Field field) {
    return new OperatorProjection(matrix, capacity, followsSizes, field);
  }

  @Override
  public void addCurvature(Slope slope, Dense rotation, Dense out) {
    Dense factor = slope.factor();
    if (factor != null) {
      double[] diagonal = matrix.operator().diagonal();
      Slope.addOuter(
          diagonal == null ? matrix.entries().diagonal() : diagonal,
          rotation.transposeTimes(factor.times(rotation)).diagonal(),
          out);
    }
  }

  @Override
  public void addStiffness(Slope slope, Dense rotation, Dense out) {
    Dense factor = slope.factor();
    if (factor != null) {
      Slope.addOuter(
          matrix.sizes().toArray(out.rows),
          rotation.transposeTimes(factor.times(rotation)).abs().diagonal(),
          out);
    }
  }

  @Override
  public double sizeOfTerms(Slope slope, Dense x, boolean unit) {
    Dense factor = slope.factor();
    return factor == null
        ? 0
        : factor.copy().scaleColumns(matrix.sizes().ofColumns(x, unit)).norm();
  }

  @Override
  public Dense addSizesOfTerms(Slope slope, Dense x, Dense core, Dense terms) {
    Dense factor = slope.factor();
    if (factor == null) {
      return core.abs();
    }
    Dense magnitudes = matrix.operator().magnitudes(x);
    Products.multiply(1, magnitudes, factor.abs(), 1, terms);
    return x.abs().transposeTimes(magnitudes);
  }
}
