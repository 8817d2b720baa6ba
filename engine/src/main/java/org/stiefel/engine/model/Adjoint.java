package org.stiefel.engine.model;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stiefel.PluginException;
import org.stiefel.engine.formula.Input;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.linear.Indexing;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.linear.RowMap;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;
import org.stiefel.matrix.Matrix;
import org.stiefel.spi.Cores;
import org.stiefel.spi.Derivative;

/**
 * A derivative with respect to the cores, collected from atoms and then turned into an n×k
 * gradient: AP·T for an operator, D·T for a block, and Fᵀ(diag(w)·FP + S) for a row map.
 */
public final class Adjoint {
  /** The square of the units in the last place by which keeping P feasible moves it. */
  private static final double DRIFT = 2;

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

  /** The w of a row map, or null if no atom added to it. */
  public double @Nullable [] rowWeights(int input) {
    return hasWeights[input] ? rowWeights[input] : null;
  }

  /** out = keep · out + the gradient, with the images of {@code at}. */
  public Dense apply(Block at, double keep, Dense out) {
    return apply(at, true, keep, out);
  }

  /**
   * The rounding error in the value of atoms whose derivative is a residual diag(w)·FP + S. FP errs
   * by u·|F||P|, however small the residual is.
   */
  double residualNoise(Block at) {
    double noise = 0;
    for (int i = 0; i < factors.length; i++) {
      if (hasFactor[i]
          && hasWeights[i]
          && maximand.space.inputs.get(i) instanceof Input.Rows rows) {
        double[] weights = Arrays.stream(rowWeights[i]).map(Math::abs).toArray();
        double[] diagonal = rows.map().gramDiagonal(weights);
        double[] sizes = at.x.columnSquares(row -> diagonal[row]);
        double squaredError = Math.ulp(1.0) * Math.ulp(1.0) * Arrays.stream(sizes).sum();
        double residual = factors[i].copy().combineRows(1, 1, rowWeights[i], at.image(i)).norm();
        double total = Arrays.stream(weights).sum();
        noise += total > 0 ? residual * Math.sqrt(squaredError / total) + DRIFT * squaredError : 0;
      }
    }
    return noise;
  }

  /** Writes Pᵀ times the gradient, from the cores alone; false if a row map takes part. */
  boolean multiplierFromCores(Dense[] cores, Dense out) {
    out.clear();
    for (int i = 0; i < factors.length; i++) {
      if (maximand.space.inputs.get(i) instanceof Input.Rows && (hasFactor[i] || hasWeights[i])) {
        return false;
      }
      if (hasFactor[i]) {
        multiply(cores[i], factors[i], 1, out);
      }
    }
    return true;
  }

  /** Only the terms that are linear in the block: those of operators and row weights. */
  Dense applyLinearPart(Block at, double keep, Dense out) {
    return apply(at, false, keep, out);
  }

  private Dense apply(Block at, boolean all, double keepAtFirst, Dense out) {
    double keep = keepAtFirst;
    for (int i = 0; i < factors.length; i++) {
      Input input = maximand.space.inputs.get(i);
      boolean withFactor = hasFactor[i] && (all || input instanceof Input.Square);
      if (!withFactor && !hasWeights[i]) {
        continue;
      }
      if (input instanceof Input.Rows rows) {
        applyRows(i, rows.map(), withFactor, at, keep, out);
      } else if (input instanceof Input.Tall tall) {
        multiply(tall.matrix(), factors[i], keep, out);
      } else {
        multiply(at.image(i), factors[i], keep, out);
      }
      keep = 1;
    }
    return keep == 0 ? out.clear() : out;
  }

  private void applyRows(int i, RowMap map, boolean withFactor, Block at, double keep, Dense out) {
    if (!hasWeights[i]) {
      map.addTransposed(factors[i], keep, out);
    } else if (map instanceof RowMap.Identity && !withFactor) {
      out.combineRows(keep, 1, rowWeights[i], at.x);
    } else {
      Dense rows =
          maximand.buffers.like(0, at.image(i)).combineRows(0, 1, rowWeights[i], at.image(i));
      map.addTransposed(withFactor ? rows.add(1, factors[i]) : rows, keep, out);
    }
  }

  private static void multiply(Dense tall, Dense factor, double keep, Dense out) {
    if (!isMultipleOfIdentity(factor)) {
      Products.multiply(1, tall, factor, keep, out);
    } else if (keep != 1 || factor.get(0, 0) != 0) {
      out.combine(keep, factor.get(0, 0), tall);
    }
  }

  private static boolean isMultipleOfIdentity(Dense t) {
    for (int i = 0; i < t.rows; i++) {
      for (int j = 0; j < t.columns; j++) {
        if (t.get(i, j) != (i == j ? t.get(0, 0) : 0)) {
          return false;
        }
      }
    }
    return t.rows == t.columns;
  }

  /** Where one atom's derivative goes, times {@code weight}. */
  Derivative sink(Leaf leaf, double weight, Cores cores) {
    return new Sink(leaf, weight, cores);
  }

  private Dense factorOf(int input, int rows) {
    if (factors[input] == null) {
      factors[input] = new Dense(rows, maximand.k);
    } else if (!hasFactor[input]) {
      factors[input].clear();
    }
    hasFactor[input] = true;
    return factors[input];
  }

  /** The row map of a parameter, after checking the weights that an atom gave for it. */
  static RowMap weighted(Space space, Leaf leaf, String parameter, double scale, double[] weights) {
    if (!(space.inputs.get(leaf.input(parameter)) instanceof Input.Rows rows)
        || weights.length != rows.map().rows()) {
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
    return rows.map();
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
      int index = leaf.input(parameter);
      Input input = maximand.space.inputs.get(index);
      int[] columns = leaf.columns(maximand.k);
      int width = columns.length;
      if (input instanceof Input.Square) {
        Dense s = Plugins.checked(leaf.who, derivative, width, width);
        Indexing.addToPrincipal(
            weight, s.transpose().add(1, s), columns, factorOf(index, maximand.k));
      } else if (input instanceof Input.Tall tall) {
        Dense s = Plugins.checked(leaf.who, derivative, width, tall.matrix().columns);
        Indexing.addToColumns(weight, s.transpose(), columns, factorOf(index, s.columns));
      } else {
        Dense s = Plugins.checked(leaf.who, derivative, ((Input.Rows) input).map().rows(), width);
        Indexing.addToColumns(weight, s, columns, factorOf(index, s.rows));
      }
    }

    @Override
    public void addScaledRows(String parameter, double scale, double[] weights) {
      int rows = weighted(maximand.space, leaf, parameter, scale, weights).rows();
      int index = leaf.input(parameter);
      if (leaf.width(maximand.k) < maximand.k) {
        Dense core = Storage.dense(cores.core(parameter));
        add(
            parameter,
            Storage.matrix(maximand.buffers.like(0, core).combineRows(0, scale, weights, core)));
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
