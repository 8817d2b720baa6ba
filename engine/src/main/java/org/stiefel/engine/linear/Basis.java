package org.stiefel.engine.linear;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stiefel.kernel.Cholesky;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.kernel.Interruption;
import org.stiefel.kernel.Products;

/** A matrix W of a change of coordinates P = WZ. */
public sealed interface Basis {
  int columns();

  default Field field() {
    return Field.REAL;
  }

  /** Returns WZ. */
  Dense times(Dense z);

  /** Returns WᵀX. */
  Dense transposeTimes(Dense x);

  /** Returns WᵀX for an X so wide that the product must be open to interruption. */
  Dense transposeTimesWide(Dense x);

  /** Returns WᵀAW. */
  Operator congruent(Operator a);

  /** The block of W on its diagonal that has these rows. */
  default Basis part(int top, int rows) {
    return this;
  }

  /** The entries, which the caller must not change. */
  default Dense toDense() {
    return times(Dense.identity(columns(), columns()));
  }

  /** The change that changes nothing. */
  record Identity(int columns) implements Basis {
    @Override
    public Dense times(Dense z) {
      return z.copy();
    }

    @Override
    public Dense transposeTimes(Dense x) {
      return x.copy();
    }

    @Override
    public Dense transposeTimesWide(Dense x) {
      return x.copy();
    }

    @Override
    public Operator congruent(Operator a) {
      return a;
    }
  }

  /** A diagonal matrix. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Scaling(double[] factors) implements Basis {
    @Override
    public int columns() {
      return factors.length;
    }

    @Override
    public Dense times(Dense z) {
      Dense result = z.zerosLike();
      new Operator.Diagonal(factors).apply(z, result);
      return result;
    }

    @Override
    public Dense transposeTimes(Dense x) {
      return times(x);
    }

    @Override
    public Dense transposeTimesWide(Dense x) {
      return times(x);
    }

    @Override
    public Operator congruent(Operator a) {
      if (a instanceof Operator.Sparse sparse) {
        return new Operator.Sparse(
            SparseAlgebra.scaled(sparse.entries(), (i, j) -> factors[i] * factors[j]));
      }
      return a instanceof Operator.Full full
          ? new Operator.Full(times(full.entries()).scaleColumns(factors).symmetrize())
          : new Congruent(this, a);
    }
  }

  /**
   * A dense matrix.
   *
   * @param diagonal WᵀAW for the one operator A that there is, if W holds its eigenvectors
   */
  record Full(Dense entries, Operator.@Nullable Diagonal diagonal) implements Basis {
    public Full(Dense entries) {
      this(entries, null);
    }

    @Override
    public int columns() {
      return entries.columns;
    }

    @Override
    public Field field() {
      return entries.field();
    }

    @Override
    public Dense times(Dense z) {
      return entries.times(z);
    }

    @Override
    public Dense transposeTimes(Dense x) {
      return entries.transposeTimes(x);
    }

    @Override
    public Dense transposeTimesWide(Dense x) {
      return Products.interruptibly(entries.transpose(), x);
    }

    @Override
    public Operator congruent(Operator a) {
      if (diagonal != null) {
        return diagonal;
      }
      Dense image =
          a instanceof Operator.Full full
              ? Products.interruptibly(full.entries(), entries)
              : a.times(entries);
      return new Operator.Full(transposeTimesWide(image).symmetrize());
    }

    @Override
    public Dense toDense() {
      return entries;
    }
  }

  /** Π·U⁻¹, for the factor U of a metric whose rows were taken in this order. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Triangular(Cholesky factor, int[] order) implements Basis {
    /** The columns that are solved for between two polls. */
    private static final int SLICE = 768;

    @Override
    public int columns() {
      return order.length;
    }

    @Override
    public Field field() {
      return factor.field();
    }

    @Override
    public Dense times(Dense z) {
      int[] back = new int[order.length];
      IntStream.range(0, order.length).forEach(i -> back[order[i]] = i);
      return Indexing.rows(factor.solveUpper(z.copyIn(field())), back);
    }

    @Override
    public Dense transposeTimes(Dense x) {
      return factor.solveLower(Indexing.rows(x, order).in(field()));
    }

    @Override
    public Dense transposeTimesWide(Dense x) {
      Dense result = Indexing.rows(x, order).in(field());
      Interruption interruption = Interruption.forWork((double) x.rows * x.rows * x.columns);
      for (int from = 0; from < x.columns; from += SLICE) {
        interruption.poll();
        factor.solveLower(result.columns(from, Math.min(x.columns, from + SLICE)));
      }
      return result;
    }

    @Override
    public Operator congruent(Operator a) {
      return new Operator.Full(
          transposeTimesWide(transposeTimesWide(a.toDense()).transpose()).symmetrize());
    }
  }

  /** A block diagonal matrix of square parts, one for each unknown. */
  record Blocks(List<Basis> parts) implements Basis {
    /** The basis of these parts; a lone one is the basis itself. */
    public static Basis of(List<Basis> parts) {
      return parts.size() == 1 ? parts.get(0) : new Blocks(parts);
    }

    @Override
    public int columns() {
      return parts.stream().mapToInt(Basis::columns).sum();
    }

    @Override
    public Field field() {
      return parts.stream().map(Basis::field).reduce(Field.REAL, Field::with);
    }

    @Override
    public Dense times(Dense z) {
      return byParts(Basis::times, z);
    }

    @Override
    public Dense transposeTimes(Dense x) {
      return byParts(Basis::transposeTimes, x);
    }

    @Override
    public Dense transposeTimesWide(Dense x) {
      return byParts(Basis::transposeTimesWide, x);
    }

    private Dense byParts(BiFunction<Basis, Dense, Dense> product, Dense x) {
      Dense result = field().with(x.field()).zeros(x.rows, x.columns);
      int top = 0;
      for (Basis part : parts) {
        int bottom = top + part.columns();
        result.rows(top, bottom).set(product.apply(part, x.rows(top, bottom)));
        top = bottom;
      }
      return result;
    }

    /** A sparse or matrix-free operator stays as it is, between two products with W. */
    @Override
    public Operator congruent(Operator a) {
      if (a instanceof Cross cross) {
        Dense half = parts.get(0).transposeTimesWide(cross.c());
        return new Cross(parts.get(1).transposeTimesWide(half.transpose()).transpose());
      }
      if (a instanceof Operator.Full full) {
        return new Operator.Full(
            transposeTimesWide(transposeTimesWide(full.entries()).transpose()).symmetrize());
      }
      return new Congruent(this, a);
    }

    @Override
    public Basis part(int top, int rows) {
      int first = 0;
      for (Basis part : parts) {
        if (first == top && part.columns() == rows) {
          return part;
        }
        first += part.columns();
      }
      return this;
    }
  }

  /** WᵀAW, not formed. */
  record Congruent(Basis basis, Operator inner) implements Operator {
    @Override
    public int order() {
      return basis.columns();
    }

    @Override
    public double cost() {
      return inner.cost();
    }

    @Override
    public Field field() {
      return basis.field().with(inner.field());
    }

    @Override
    public void apply(Dense x, Dense y) {
      y.set(basis.transposeTimes(inner.times(basis.times(x))));
    }

    @Override
    public boolean isStored() {
      return inner.isStored();
    }
  }
}
