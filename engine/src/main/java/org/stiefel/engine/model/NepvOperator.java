package org.stiefel.engine.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.stiefel.PluginException;
import org.stiefel.engine.formula.Input;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.linear.Buffers;
import org.stiefel.engine.linear.Indexing;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.linear.RowMap;
import org.stiefel.engine.linear.SparseAlgebra;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;
import org.stiefel.matrix.Matrix;
import org.stiefel.spi.NepvMatrix;

/**
 * A symmetric H(P) as a weighted sum of the inputs plus terms of low rank. It is reused from step
 * to step, and is valid while the point that it was built at is unchanged.
 */
public final class NepvOperator implements Operator {
  private final Maximand maximand;
  private final double[] weights;
  private final double[][] rowWeights;
  private final List<Outer> outers = new ArrayList<>();
  private final Buffers buffers = new Buffers(2);
  private final Buffers shifted;
  private Block at;

  /** left · middle · rightᵀ. The terms of H come in symmetric pairs, or are symmetric. */
  private record Outer(Dense left, Dense middle, Dense right) {}

  public NepvOperator(Point point) {
    maximand = point.maximand;
    at = point.block();
    weights = new double[maximand.space.inputs.size()];
    rowWeights = new double[weights.length][];
    shifted = new Buffers(maximand.leaves.size());
  }

  /** Becomes Σ φᵢHᵢ(P) over atoms that have an H of their own. */
  public NepvOperator of(Point point, List<Leaf> leaves) {
    at = point.block();
    outers.clear();
    Arrays.fill(weights, 0);
    for (double[] row : rowWeights) {
      if (row != null) {
        Arrays.fill(row, 0);
      }
    }
    for (Leaf leaf : leaves) {
      point.evaluation().addMatrix(leaf, this);
    }
    return this;
  }

  /** Adds the generic G(MP)ᵀ + (MP)Gᵀ. */
  public void addGeneric(Dense gradient) {
    Dense identity = Dense.identity(maximand.k, maximand.k);
    outers.add(new Outer(gradient, identity, at.mx));
    outers.add(new Outer(at.mx, identity, gradient));
  }

  @Override
  public int order() {
    return maximand.space.n;
  }

  @Override
  public double cost() {
    return maximand.space.cost();
  }

  @Override
  public void apply(Dense x, Dense y) {
    y.clear();
    for (int i = 0; i < weights.length; i++) {
      Input input = maximand.space.inputs.get(i);
      if (input instanceof Input.Square square && weights[i] != 0) {
        Dense image = buffers.like(0, x);
        maximand.space.multiply(square.matrix(), x, image);
        y.add(weights[i], image);
      } else if (input instanceof Input.Rows rows && rowWeights[i] != null) {
        Dense image = buffers.get(1, rows.map().rows(), x.columns);
        rows.map().apply(x, image);
        rows.map().addTransposed(image.combineRows(0, 1, rowWeights[i], image), 1, y);
      }
    }
    for (Outer outer : outers) {
      Products.multiply(1, outer.left, outer.middle.times(outer.right.transposeTimes(x)), 1, y);
    }
  }

  @Override
  public Dense toDense() {
    int n = order();
    Dense h = new Dense(n, n);
    for (int i = 0; i < weights.length; i++) {
      Input input = maximand.space.inputs.get(i);
      if (input instanceof Input.Square square && weights[i] != 0) {
        h.add(weights[i], square.matrix().entries());
      } else if (input instanceof Input.Rows rows && rowWeights[i] != null) {
        addRows(rows.map(), rowWeights[i], h);
      }
    }
    for (Outer outer : outers) {
      Products.multiply(1, outer.left.times(outer.middle), outer.right.transpose(), 1, h);
    }
    return h;
  }

  /** The entries, if every term is sparse. */
  public Optional<Csr> toSparse() {
    List<Csr> terms = new ArrayList<>(List.of(SparseAlgebra.ofDiagonal(new double[order()])));
    List<Double> factors = new ArrayList<>(List.of(0.0));
    for (int i = 0; i < weights.length; i++) {
      Input input = maximand.space.inputs.get(i);
      if (input instanceof Input.Square square
          && square.matrix().operator() instanceof Operator.Sparse sparse) {
        terms.add(sparse.entries());
        factors.add(weights[i]);
      } else if (rowWeights[i] != null && ((Input.Rows) input).map() instanceof RowMap.Identity) {
        terms.add(SparseAlgebra.ofDiagonal(rowWeights[i]));
        factors.add(1.0);
      } else if (weights[i] != 0 || rowWeights[i] != null) {
        return Optional.empty();
      }
    }
    return outers.isEmpty() ? Optional.of(SparseAlgebra.sum(terms, factors)) : Optional.empty();
  }

  private void addRows(RowMap map, double[] diagonal, Dense h) {
    if (map instanceof RowMap.Identity) {
      for (int i = 0; i < diagonal.length; i++) {
        h.increment(i, i, diagonal[i]);
      }
      return;
    }
    Dense entries =
        map instanceof RowMap.Full full
            ? full.entries()
            : map.times(Dense.identity(h.rows, h.rows));
    map.addTransposed(buffers.like(1, entries).combineRows(0, 1, diagonal, entries), 1, h);
  }

  /** Where one atom's H goes, times {@code weight}. */
  NepvMatrix sink(Leaf leaf, double weight) {
    return new Sink(leaf, weight);
  }

  private final class Sink implements NepvMatrix {
    private final Leaf leaf;
    private final double weight;
    private boolean bufferTaken;

    Sink(Leaf leaf, double weight) {
      this.leaf = leaf;
      this.weight = weight;
    }

    private int operator(String parameter) {
      int index = leaf.input(parameter);
      if (!(maximand.space.inputs.get(index) instanceof Input.Square)) {
        throw new PluginException(
            leaf.who + " uses " + parameter + " as an operator in H(P), which it is not");
      }
      return index;
    }

    @Override
    public void addOperator(String parameter, double factor) {
      weights[operator(parameter)] += weight * Plugins.requireFinite(leaf.who, factor);
    }

    @Override
    public void addOuter(String parameter, Matrix middle) {
      if (maximand.space.inputs.get(leaf.input(parameter)) instanceof Input.Tall tall) {
        Dense d = tall.matrix();
        outers.add(
            new Outer(
                d,
                Plugins.checked(leaf.who, middle, d.columns, d.columns).copy().scale(weight),
                d));
      } else {
        addShiftedOuter(parameter, 0, middle);
      }
    }

    @Override
    public void addShiftedOuter(String parameter, double delta, Matrix middle) {
      Dense side = at.image(operator(parameter));
      if (Plugins.requireFinite(leaf.who, delta) != 0) {
        side =
            bufferTaken ? side.copy() : shifted.like(maximand.leaves.indexOf(leaf), side).set(side);
        side.add(-delta, at.mx);
        bufferTaken = true;
      }
      Dense ordered = new Dense(maximand.k, maximand.k);
      Indexing.addToPrincipal(
          weight,
          Plugins.checked(leaf.who, middle, maximand.k, maximand.k),
          leaf.columns(maximand.k),
          ordered);
      outers.add(new Outer(side, ordered, side));
    }

    @Override
    public void addWeightedRows(String parameter, double scale, double[] diagonal) {
      int rows = Adjoint.weighted(maximand.space, leaf, parameter, scale, diagonal).rows();
      int index = leaf.input(parameter);
      if (rowWeights[index] == null) {
        rowWeights[index] = new double[rows];
      }
      new Dense(rows, 1, rowWeights[index]).add(weight * scale, new Dense(rows, 1, diagonal));
    }
  }
}
