package org.stiefel.engine.model;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stiefel.PluginException;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.input.Input;
import org.stiefel.engine.input.Slope;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.linear.RowMap;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.spi.Cores;
import org.stiefel.spi.Derivative;

/**
 * A derivative with respect to the cores, collected from atoms and then pulled back to a gradient
 * by the inputs.
 */
public final class Adjoint {

  private final Maximand maximand;

  /** T or S for each input, allocated on first use. */
  private final Dense[] factors;

  private final double[][] rowWeights;
  private final boolean[] hasFactor;
  private final boolean[] hasWeights;

  public Adjoint(Maximand maximand) {
    this.maximand = maximand;
    int count = maximand.space.inputs.size();
    factors = new Dense[count];
    rowWeights = new double[count][];
    hasFactor = new boolean[count];
    hasWeights = new boolean[count];
  }

  /** Becomes the derivative of these atoms' part of the objective at a point. */
  public Adjoint of(Point point, List<Leaf> leaves) {
    return clear().add(1, point.evaluation(), leaves);
  }

  Adjoint clear() {
    Arrays.fill(hasFactor, false);
    Arrays.fill(hasWeights, false);
    return this;
  }

  Adjoint add(double factor, Evaluation evaluation, List<Leaf> leaves) {
    for (Leaf leaf : leaves) {
      evaluation.differentiate(leaf, factor, this);
    }
    return this;
  }

  /** The T of an operator or block input, or null if no atom added to it. */
  public @Nullable Dense factor(int input) {
    return hasFactor[input] ? factors[input] : null;
  }

  /** The derivative with respect to the core of one input. */
  public Slope slope(int input) {
    return new Slope(factor(input), hasWeights[input] ? rowWeights[input] : null);
  }

  /** out = keep · out + the gradient, with the images of {@code at}. */
  public Dense apply(Block at, double keep, Dense out) {
    return apply(at, true, keep, out);
  }

  /** Only the terms that are linear in the block: those of operators and row weights. */
  Dense applyLinearPart(Block at, double keep, Dense out) {
    return apply(at, false, keep, out);
  }

  private Dense apply(Block at, boolean all, double keepAtFirst, Dense out) {
    double keep = keepAtFirst;
    for (int i = 0; i < factors.length; i++) {
      Input input = maximand.space.inputs.get(i);
      Slope slope = all ? slope(i) : input.linearPart(slope(i));
      if (!slope.isZero()) {
        input.pullBack(slope, at.x, at.image(i), keep, out, maximand.buffers);
        keep = 1;
      }
    }
    return keep == 0 ? out.clear() : out;
  }

  /**
   * Writes Pᵀ times the gradient, from the cores alone; false if a core does not tell its share.
   */
  boolean multiplierFromCores(Dense[] cores, Dense out) {
    out.clear();
    for (int i = 0; i < factors.length; i++) {
      if (!maximand.space.inputs.get(i).hasSmallCore() && !slope(i).isZero()) {
        return false;
      }
      if (hasFactor[i]) {
        Slope.multiply(cores[i], factors[i], 1, out);
      }
    }
    return true;
  }

  /** Where one atom's derivative goes, times {@code weight}. */
  Derivative sink(Leaf leaf, double weight, Cores cores) {
    return new Sink(leaf, weight, cores);
  }

  private Dense factorOf(int input) {
    if (factors[input] == null) {
      Input of = maximand.space.inputs.get(input);
      factors[input] = maximand.space.field.zeros(of.factorRows(maximand.k), of.width(maximand.k));
    } else if (!hasFactor[input]) {
      factors[input].clear();
    }
    hasFactor[input] = true;
    return factors[input];
  }

  /** The row map of a parameter, after checking the weights that an atom gave for it. */
  static RowMap weighted(Space space, Leaf leaf, String parameter, double scale, double[] weights) {
    RowMap map = space.inputs.get(leaf.input(parameter)).rowMap().orElse(null);
    if (map == null || weights.length != map.rows()) {
      throw new PluginException(
          leaf.who
              + " gave "
              + weights.length
              + " row weights for "
              + parameter
              + ", which is no row map of that height");
    }
    Plugins.requireFinite(leaf.who, scale);
    Plugins.checked(
        leaf.who, Storage.matrix(new Dense(1, weights.length, weights)), 1, weights.length);
    return map;
  }

  private final class Sink implements Derivative {
    private final Leaf leaf;
    private final double weight;
    private final Cores cores;

    Sink(Leaf leaf, double weight, Cores cores) {
      this.leaf = leaf;
      this.weight = weight;
      this.cores = cores;
    }

    @Override
    public void add(String parameter, Matrix derivative) {
      accept(parameter, derivative);
    }

    @Override
    public void add(String parameter, ComplexMatrix derivative) {
      accept(parameter, derivative);
    }

    private void accept(String parameter, Operand derivative) {
      int index = leaf.input(parameter);
      Input input = maximand.space.inputs.get(index);
      input.addDerivative(
          leaf.who, weight, derivative, leaf.columns(input.width(maximand.k)), factorOf(index));
    }

    @Override
    public void addScaledRows(String parameter, double scale, double[] weights) {
      int rows = weighted(maximand.space, leaf, parameter, scale, weights).rows();
      int index = leaf.input(parameter);
      if (leaf.width(maximand.k) < maximand.k) {
        Dense core = Storage.dense(cores.complexCore(parameter));
        add(
            parameter,
            Storage.complex(maximand.buffers.like(0, core).combineRows(0, scale, weights, core)));
        return;
      }
      if (rowWeights[index] == null) {
        rowWeights[index] = new double[rows];
      }
      new Dense(rows, 1, rowWeights[index])
          .combine(hasWeights[index] ? 1 : 0, weight * scale, new Dense(rows, 1, weights));
      hasWeights[index] = true;
    }
  }
}
