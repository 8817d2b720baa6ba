package org.stiefel.engine.ascent;

import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.linear.RealOnly;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.solver.Direction;

/** A direction over a matrix of the engine's. */
record DenseDirection(Dense entries, boolean writable) implements Direction {
  /** The entries of a direction that the engine made, to be read. */
  static Dense read(Direction direction) {
    if (direction instanceof DenseDirection dense) {
      return dense.entries;
    }
    throw new IllegalArgumentException("a direction must come from the ascent");
  }

  /** The entries of a direction that the engine made, to be overwritten. */
  static Dense write(Direction direction) {
    Dense entries = read(direction);
    if (!((DenseDirection) direction).writable) {
      throw new IllegalArgumentException(
          "this direction is part of a point; copy it to a new one to change it");
    }
    return entries;
  }

  /** The same, for the result of a map that cannot work in place. */
  static Dense write(Direction out, Direction argument) {
    if (read(argument).parts().data == read(out).parts().data) {
      throw new IllegalArgumentException("the result needs another direction than the argument");
    }
    return write(out);
  }

  @Override
  public Direction combine(double keep, double weight, Direction other) {
    write(this).combine(keep, weight, read(other));
    return this;
  }

  @Override
  public Direction clear() {
    write(this).clear();
    return this;
  }

  @Override
  public Direction set(Matrix matrix) {
    write(this).set(Plugins.checked("a solver", matrix, entries.rows, entries.columns));
    return this;
  }

  @Override
  public Direction set(ComplexMatrix matrix) {
    write(this)
        .set(Plugins.checked("a solver", matrix, entries.rows, entries.columns, entries.field()));
    return this;
  }

  @Override
  public ComplexMatrix toComplex() {
    return Storage.complex(entries.copy());
  }

  @Override
  public Matrix toMatrix() {
    if (entries.isComplex()) {
      throw new RealOnly();
    }
    return Storage.matrix(entries.copy());
  }

  @Override
  public double dot(Direction other) {
    return entries.dot(read(other));
  }

  @Override
  public double norm() {
    return entries.norm();
  }
}
