package org.stiefel.engine.linear;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.matrix.ComplexSparseMatrix;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SparseMatrix;

/** Consecutive blocks of rows, and the parts that they cut from a symmetric matrix. */
public final class Partition {
  private final int[] tops;

  /** Blocks of these positive sizes, from the top. */
  public Partition(List<Integer> sizes) {
    tops = new int[sizes.size() + 1];
    for (int i = 0; i < sizes.size(); i++) {
      tops[i + 1] = tops[i] + sizes.get(i);
    }
  }

  /** The first row of a block. */
  public int top(int block) {
    return tops[block];
  }

  /** The block on the diagonal that belongs to these rows, unless it is zero. */
  public Optional<Symmetric> own(Symmetric a, int block) {
    int top = tops[block];
    int size = tops[block + 1] - top;
    Operator whole = a.operator();
    if (whole instanceof Embedded embedded) {
      return Optional.of(embedded.block()).filter(inner -> embedded.top() == top);
    }
    if (whole instanceof Cross) {
      return Optional.empty();
    }
    Operand part;
    if (whole instanceof Operator.Full full) {
      part = Storage.operand(full.entries().window(top, top, size, size).copy());
    } else if (whole instanceof Operator.Sparse sparse) {
      part = byParts(sparse.entries(), entries -> within(entries, top, size));
    } else {
      part = Operands.callback(size, a.field(), x -> padded(whole, x, top).rows(top, top + size));
    }
    return unlessZero(a, Integer.toString(block + 1), part);
  }

  /** All that lies outside the blocks on the diagonal, unless it is zero. */
  public Optional<Symmetric> coupling(Symmetric a) {
    Operator whole = a.operator();
    if (whole instanceof Embedded || whole instanceof Cross) {
      return Optional.of(a).filter(cross -> whole instanceof Cross);
    }
    Operand part;
    if (whole instanceof Operator.Full full) {
      Dense entries = full.entries().copy();
      for (int i = 0; i + 1 < tops.length; i++) {
        entries.rows(tops[i], tops[i + 1]).columns(tops[i], tops[i + 1]).clear();
      }
      part = Storage.operand(entries);
    } else if (whole instanceof Operator.Sparse sparse) {
      part = byParts(sparse.entries(), this::between);
    } else {
      part = Operands.callback(a.order(), a.field(), x -> between(whole, x));
    }
    return unlessZero(a, "between", part);
  }

  private static Optional<Symmetric> unlessZero(Symmetric whole, String which, Operand part) {
    return Optional.of(
            Operands.symmetric(whole.name() + "[" + which + "]", part, whole.factoring()))
        .filter(matrix -> matrix.sizes().typical() > 0);
  }

  private static Operand byParts(Csr a, Function<Csr, SparseMatrix> cut) {
    return a.field() == Field.REAL
        ? cut.apply(a)
        : ComplexSparseMatrix.of(cut.apply(a.real()), cut.apply(a.imaginary()));
  }

  private static SparseMatrix within(Csr a, int top, int size) {
    SparseMatrix.Builder block = SparseMatrix.builder(size, size);
    for (int i = 0; i < size; i++) {
      for (int e = a.starts[top + i]; e < a.starts[top + i + 1]; e++) {
        int j = a.indices[e] - top;
        if (j >= 0 && j < size) {
          block.add(i, j, a.values[e]);
        }
      }
    }
    return block.build();
  }

  private SparseMatrix between(Csr a) {
    SparseMatrix.Builder rest = SparseMatrix.builder(a.rows, a.rows);
    for (int block = 0; block + 1 < tops.length; block++) {
      for (int i = tops[block]; i < tops[block + 1]; i++) {
        for (int e = a.starts[i]; e < a.starts[i + 1]; e++) {
          if (a.indices[e] < tops[block] || a.indices[e] >= tops[block + 1]) {
            rest.add(i, a.indices[e], a.values[e]);
          }
        }
      }
    }
    return rest.build();
  }

  /** One product for each block, since subtracting large blocks would leave their rounding. */
  private Dense between(Operator a, Dense x) {
    Dense sum = x.zerosLike();
    for (int i = 0; i + 1 < tops.length; i++) {
      Dense image = padded(a, x.rows(tops[i], tops[i + 1]), tops[i]);
      image.rows(tops[i], tops[i + 1]).clear();
      sum.add(1, image);
    }
    return sum;
  }

  /** The product with a block that is zero but for these rows. */
  private static Dense padded(Operator a, Dense rows, int top) {
    Dense x = rows.field().zeros(a.order(), rows.columns);
    x.rows(top, top + rows.rows).set(rows);
    return a.times(x);
  }
}
