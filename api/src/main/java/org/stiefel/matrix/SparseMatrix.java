package org.stiefel.matrix;

import java.util.Arrays;
import java.util.Objects;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;

/** An immutable sparse matrix of doubles. Indices count from 0. */
public final class SparseMatrix implements Operand {
  final Csr csr;

  SparseMatrix(Csr csr) {
    this.csr = csr;
  }

  /** Receives the stored entries of a sparse matrix. */
  @FunctionalInterface
  public interface EntryConsumer {
    /** Receives one entry. */
    void accept(int row, int column, double value);
  }

  /** Starts a matrix of this shape. */
  public static Builder builder(int rows, int columns) {
    return new Builder(rows, columns);
  }

  @Override
  public int rows() {
    return csr.rows;
  }

  @Override
  public int columns() {
    return csr.columns;
  }

  /** The number of stored entries. */
  public int entryCount() {
    return csr.entries();
  }

  /** One entry; 0 if it is not stored. */
  public double get(int row, int column) {
    return csr.get(Objects.checkIndex(row, rows()), Objects.checkIndex(column, columns()));
  }

  /** Visits the stored entries row by row, each row from left to right. */
  public void forEach(EntryConsumer consumer) {
    for (int i = 0; i < csr.rows; i++) {
      for (int e = csr.starts[i]; e < csr.starts[i + 1]; e++) {
        consumer.accept(i, csr.indices[e], csr.values[e]);
      }
    }
  }

  @Override
  public Matrix times(Matrix x) {
    return new Matrix(csr.multiply(1, Storage.dense(x), 0, new Dense(rows(), x.columns())));
  }

  /** Returns thisᵀ. */
  public SparseMatrix transpose() {
    return new SparseMatrix(csr.transpose());
  }

  @Override
  public Matrix toDense() {
    return new Matrix(csr.toDense());
  }

  @Override
  public String toString() {
    return rows() + "×" + columns() + " sparse matrix with " + entryCount() + " entries";
  }

  /** Collects entries in any order. Entries in the same place are added up. */
  public static final class Builder {
    private final int rows;
    private final int columns;
    private int[] row = new int[16];
    private int[] column = new int[16];
    private double[] value = new double[16];
    private int count;

    private Builder(int rows, int columns) {
      if (rows < 0 || columns < 0 || Math.max(rows, columns) >= Dense.MAX_ENTRIES) {
        throw new InvalidInputException("a sparse matrix cannot be " + rows + "×" + columns);
      }
      this.rows = rows;
      this.columns = columns;
    }

    /** Adds {@code entry} at row i and column j. */
    public Builder add(int i, int j, double entry) {
      if (i < 0 || i >= rows || j < 0 || j >= columns) {
        throw new InvalidInputException(
            "the entry (" + i + ", " + j + ") lies outside a " + rows + "×" + columns + " matrix");
      }
      if (count == value.length) {
        int capacity = (int) Math.min(Dense.MAX_ENTRIES, 3L * count / 2);
        if (capacity == count) {
          throw new InvalidInputException("a sparse matrix holds at most " + count + " entries");
        }
        row = Arrays.copyOf(row, capacity);
        column = Arrays.copyOf(column, capacity);
        value = Arrays.copyOf(value, capacity);
      }
      row[count] = i;
      column[count] = j;
      value[count++] = entry;
      return this;
    }

    /** The matrix of the entries so far. */
    public SparseMatrix build() {
      return new SparseMatrix(Csr.assemble(rows, columns, count, row, column, value));
    }
  }
}
