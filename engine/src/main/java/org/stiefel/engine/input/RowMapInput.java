package org.stiefel.engine.input;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.stiefel.engine.linear.Basis;
import org.stiefel.engine.linear.Buffers;
import org.stiefel.engine.linear.Indexing;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.linear.RowMap;
import org.stiefel.engine.linear.RowSizes;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.matrix.Operand;

/** A row map F. Its image and its core are FP, and its gradient is Fᵀ(diag(w)·FP + S). */
public record RowMapInput(String name, RowMap map) implements Input {
  /** The square of the units in the last place by which keeping P feasible moves it. */
  private static final double DRIFT = 2;

  @Override
  public Optional<RowMap> rowMap() {
    return Optional.of(map);
  }

  @Override
  public double cost() {
    return 2 * map.cost();
  }

  @Override
  public int imageRows() {
    return map instanceof RowMap.Identity ? 0 : map.rows();
  }

  @Override
  public void multiply(Dense x, Dense image) {
    if (imageRows() > 0) {
      map.apply(x, image);
    }
  }

  @Override
  public Dense core(Dense x, Dense image) {
    return image;
  }

  @Override
  public Dense coreOn(Dense core, int[] columns) {
    return Indexing.columns(core, columns);
  }

  @Override
  public boolean hasSmallCore() {
    return false;
  }

  @Override
  public int factorRows(int k) {
    return map.rows();
  }

  @Override
  public void addDerivative(
      String who, double weight, Operand derivative, int[] columns, Dense factor) {
    Indexing.addToColumns(
        weight,
        Plugins.checked(who, derivative, map.rows(), columns.length, factor.field()),
        columns,
        factor);
  }

  @Override
  public void pullBack(Slope slope, Dense x, Dense image, double keep, Dense out, Buffers work) {
    Dense factor = slope.factor();
    double[] weights = slope.rowWeights();
    if (weights == null) {
      map.addTransposed(Objects.requireNonNull(factor), keep, out);
    } else if (map instanceof RowMap.Identity && factor == null) {
      out.combineRows(keep, 1, weights, x);
    } else {
      Dense rows = work.like(0, image).combineRows(0, 1, weights, image);
      map.addTransposed(factor == null ? rows : rows.add(1, factor), keep, out);
    }
  }

  @Override
  public Slope linearPart(Slope slope) {
    return new Slope(null, slope.rowWeights());
  }

  @Override
  public Input in(Basis basis) {
    return new RowMapInput(name, new RowMap.Full(map.times(basis.toDense())));
  }

  @Override
  public Projection projection(int capacity, boolean followsSizes, Field field) {
    return image -> new RowMapInput(name, new RowMap.Full(image));
  }

  @Override
  public void addCurvature(Slope slope, Dense rotation, Dense out) {
    double[] weights = slope.rowWeights();
    if (weights != null) {
      addToEachColumn(map.gramDiagonal(weights), out);
    }
  }

  @Override
  public void addStiffness(Slope slope, Dense rotation, Dense out) {
    double[] weights = slope.rowWeights();
    if (weights != null) {
      addToEachColumn(map.gramDiagonal(abs(weights)), out);
    }
  }

  private static void addToEachColumn(double[] column, Dense out) {
    Slope.addOuter(column, RowSizes.uniform(1).toArray(out.columns), out);
  }

  private static double[] abs(double[] weights) {
    return new Dense(1, weights.length, weights).abs().data;
  }

  @Override
  public Dense addSizesOfTerms(Slope slope, Dense x, Dense core, Dense terms) {
    return core.abs();
  }

  /** The residual is diag(w)·FP + S. FP errs by u·|F||P|, however small that is. */
  @Override
  public double residualNoise(Slope slope, Dense x, Dense image) {
    Dense factor = slope.factor();
    double[] signed = slope.rowWeights();
    if (factor == null || signed == null) {
      return 0;
    }
    double[] weights = abs(signed);
    double[] diagonal = map.gramDiagonal(weights);
    double[] sizes = x.columnSquares(row -> diagonal[row]);
    double squaredError = Math.ulp(1.0) * Math.ulp(1.0) * Arrays.stream(sizes).sum();
    double residual = factor.copy().combineRows(1, 1, signed, image).norm();
    double total = Arrays.stream(weights).sum();
    return total > 0 ? residual * Math.sqrt(squaredError / total) + DRIFT * squaredError : 0;
  }
}
