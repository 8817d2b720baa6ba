package org.stiefel.engine.model;

import java.util.ArrayList;
import java.util.List;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.spi.Cores;
import org.stiefel.spi.Derivative;

/** The derivative of one scalar atom at one point, kept to say how its value changes nearby. */
final class AtomTangent implements Derivative {
  private final Maximand maximand;
  private final Leaf leaf;
  private final Cores cores;
  private final List<Part> parts = new ArrayList<>();

  private record Part(int input, Dense derivative) {}

  AtomTangent(Maximand maximand, Leaf leaf, Cores cores) {
    this.maximand = maximand;
    this.leaf = leaf;
    this.cores = cores;
  }

  @Override
  public void add(String parameter, Matrix derivative) {
    add(parameter, derivative.toComplex());
  }

  @Override
  public void add(String parameter, ComplexMatrix derivative) {
    parts.add(new Part(leaf.input(parameter), Storage.dense(derivative).copy()));
  }

  @Override
  public void addScaledRows(String parameter, double scale, double[] weights) {
    Dense rows = Storage.dense(cores.complexCore(parameter)).copy();
    parts.add(new Part(leaf.input(parameter), rows.combineRows(0, scale, weights, rows)));
  }

  /** The rate of the atom's value, given those of all cores. */
  double rate(Dense[] rates) {
    double sum = 0;
    for (Part part : parts) {
      Dense rate = rates[part.input];
      sum +=
          part.derivative.dot(
              leaf.isWhole(maximand.k)
                  ? rate
                  : maximand.space.inputs.get(part.input).coreOn(rate, leaf.columns(maximand.k)));
    }
    return sum;
  }
}
