package org.stiefel.engine.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.stiefel.InvalidInputException;
import org.stiefel.PluginException;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.input.Input;
import org.stiefel.engine.linear.Buffers;
import org.stiefel.engine.linear.Factoring;
import org.stiefel.engine.linear.Indexing;
import org.stiefel.engine.linear.Operands;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.linear.RowMap;
import org.stiefel.engine.linear.SparseAlgebra;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.kernel.Products;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SymmetricOperator;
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
  private final List<Mapped> mapped = new ArrayList<>();
  private final Buffers buffers = new Buffers(2);
  private final Buffers shifted;
  private Block at;

  /** left · middle · rightᵀ. The terms of H come in symmetric pairs, or are symmetric. */
  private record Outer(Dense left, Dense middle, Dense right) {}

  /** weight · Fᵀ · middle · F. */
  private record Mapped(RowMap map, double weight, Operator middle) {}

  public NepvOperator(Point point) {
    this(point.maximand, point.block());
  }

  private NepvOperator(Maximand maximand, Block at) {
    this.maximand = maximand;
    this.at = at;
    weights = new double[maximand.space.inputs.size()];
    rowWeights = new double[weights.length][];
    shifted = new Buffers(maximand.leaves.size());
  }

  /** Becomes Σ φᵢHᵢ(P) over atoms that have an H of their own. */
  public NepvOperator of(Point point, List<Leaf> leaves) {
    at = point.block();
    outers.clear();
    mapped.clear();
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

  /** A copy that stays valid when the point moves. */
  public NepvOperator copy() {
    NepvOperator copy = new NepvOperator(maximand, at);
    System.arraycopy(weights, 0, copy.weights, 0, weights.length);
    for (int i = 0; i < weights.length; i++) {
      if (rowWeights[i] != null) {
        copy.rowWeights[i] = rowWeights[i].clone();
      }
    }
    for (Outer outer : outers) {
      copy.outers.add(new Outer(outer.left.copy(), outer.middle, outer.right.copy()));
    }
    copy.mapped.addAll(mapped);
    return copy;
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
  public Field field() {
    return maximand.space.field;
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
      if (weights[i] != 0) {
        Dense image = buffers.get(0, input.imageRows(), x.columns, field());
        maximand.space.multiply(input, x, image);
        y.rows(input.top(), input.top() + image.rows).add(weights[i], image);
      } else if (rowWeights[i] != null) {
        RowMap map = input.rowMap().orElseThrow();
        Dense image = buffers.get(1, map.rows(), x.columns, field());
        map.apply(x, image);
        map.addTransposed(image.combineRows(0, 1, rowWeights[i], image), 1, y);
      }
    }
    for (Mapped term : mapped) {
      term.map.addTransposed(term.middle.times(term.map.times(x)).scale(term.weight), 1, y);
    }
    for (Outer outer : outers) {
      Products.multiply(1, outer.left, outer.middle.times(outer.right.transposeTimes(x)), 1, y);
    }
  }

  @Override
  public Dense toDense() {
    Dense h = maximand.space.square();
    for (int i = 0; i < weights.length; i++) {
      Input input = maximand.space.inputs.get(i);
      if (weights[i] != 0) {
        Dense entries = input.operator().orElseThrow().entries();
        h.window(input.top(), input.top(), entries.rows, entries.rows).add(weights[i], entries);
      } else if (rowWeights[i] != null) {
        addRows(input.rowMap().orElseThrow(), rowWeights[i], h);
      }
    }
    for (Mapped term : mapped) {
      term.map.addTransposed(term.middle.times(entriesOf(term.map)).scale(term.weight), 1, h);
    }
    for (Outer outer : outers) {
      Products.multiply(1, outer.left.times(outer.middle), outer.right.transpose(), 1, h);
    }
    return h;
  }

  /** The input of which this is a multiple, if there is one. */
  public OptionalInt loneOperator() {
    int[] used =
        IntStream.range(0, weights.length)
            .filter(i -> weights[i] != 0 || rowWeights[i] != null)
            .toArray();
    return used.length == 1 && rowWeights[used[0]] == null && outers.isEmpty() && mapped.isEmpty()
        ? OptionalInt.of(used[0])
        : OptionalInt.empty();
  }

  /** The weight of an operator input. */
  public double weight(int input) {
    return weights[input];
  }

  /** The entries, if every term is sparse. */
  public Optional<Csr> toSparse() {
    List<Csr> terms = new ArrayList<>(List.of(SparseAlgebra.ofDiagonal(new double[order()])));
    List<Double> factors = new ArrayList<>(List.of(0.0));
    for (int i = 0; i < weights.length; i++) {
      Input input = maximand.space.inputs.get(i);
      if (input.operator().map(Symmetric::operator).orElse(null)
          instanceof Operator.Sparse sparse) {
        terms.add(sparse.entries());
        factors.add(weights[i]);
      } else if (rowWeights[i] != null && input.rowMap().orElseThrow() instanceof RowMap.Identity) {
        terms.add(SparseAlgebra.ofDiagonal(rowWeights[i]));
        factors.add(1.0);
      } else if (weights[i] != 0 || rowWeights[i] != null) {
        return Optional.empty();
      }
    }
    return outers.isEmpty() && mapped.isEmpty()
        ? Optional.of(SparseAlgebra.sum(terms, factors))
        : Optional.empty();
  }

  private void addRows(RowMap map, double[] diagonal, Dense h) {
    if (map instanceof RowMap.Identity) {
      for (int i = 0; i < diagonal.length; i++) {
        h.addToReal(i, i, diagonal[i]);
      }
      return;
    }
    Dense entries = entriesOf(map);
    map.addTransposed(buffers.like(1, entries).combineRows(0, 1, diagonal, entries), 1, h);
  }

  private Dense entriesOf(RowMap map) {
    return map instanceof RowMap.Full full
        ? full.entries()
        : map.times(Dense.identity(order(), order()));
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
      if (maximand.space.inputs.get(index).operator().isEmpty()) {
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
      addAnyOuter(parameter, middle);
    }

    @Override
    public void addOuter(String parameter, ComplexMatrix middle) {
      addAnyOuter(parameter, middle);
    }

    private void addAnyOuter(String parameter, Operand middle) {
      Dense d = maximand.space.inputs.get(leaf.input(parameter)).block().orElse(null);
      if (d != null) {
        Dense checked = Plugins.checked(leaf.who, middle, d.columns, d.columns, field());
        outers.add(new Outer(d, checked.copy().scale(weight), d));
      } else {
        addAnyShiftedOuter(parameter, 0, middle);
      }
    }

    @Override
    public void addShiftedOuter(String parameter, double delta, Matrix middle) {
      addAnyShiftedOuter(parameter, delta, middle);
    }

    @Override
    public void addShiftedOuter(String parameter, double delta, ComplexMatrix middle) {
      addAnyShiftedOuter(parameter, delta, middle);
    }

    private void addAnyShiftedOuter(String parameter, double delta, Operand middle) {
      Dense side = at.image(operator(parameter));
      if (Plugins.requireFinite(leaf.who, delta) != 0) {
        side =
            bufferTaken ? side.copy() : shifted.like(maximand.leaves.indexOf(leaf), side).set(side);
        side.add(-delta, at.mx);
        bufferTaken = true;
      }
      Dense ordered = maximand.square();
      Indexing.addToPrincipal(
          weight,
          Plugins.checked(leaf.who, middle, maximand.k, maximand.k, field()),
          leaf.columns(maximand.k),
          ordered);
      outers.add(new Outer(side, ordered, side));
    }

    @Override
    public void addMapped(String parameter, SymmetricOperator middle) {
      RowMap map = maximand.space.inputs.get(leaf.input(parameter)).rowMap().orElse(null);
      if (map == null || middle.order() != map.rows()) {
        throw new PluginException(
            leaf.who
                + " gave an operator of order "
                + middle.order()
                + " for "
                + parameter
                + ", which is no row map of that height");
      }
      if (middle.isComplex() && field() == Field.REAL) {
        throw new PluginException(
            leaf.who + " gave a complex operator for " + parameter + " in a real problem");
      }
      try {
        mapped.add(
            new Mapped(map, weight, Operands.symmetric("H(P)", middle, Factoring.NONE).operator()));
      } catch (InvalidInputException e) {
        throw new PluginException(leaf.who + ": its " + e.getMessage(), e);
      }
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
