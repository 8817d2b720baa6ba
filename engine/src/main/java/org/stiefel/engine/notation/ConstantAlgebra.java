package org.stiefel.engine.notation;

import java.util.List;
import org.stiefel.engine.linear.Lazy;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.SparseAlgebra;
import org.stiefel.engine.tape.Linear;
import org.stiefel.engine.tape.Linears;
import org.stiefel.internal.Storage;
import org.stiefel.internal.Structured;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.kernel.Products;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SymmetricOperator;

/**
 * Arithmetic on constants that keeps sparse ones sparse. Each {@code what} names the result, in
 * case it does not fit.
 */
final class ConstantAlgebra {
  private ConstantAlgebra() {}

  static Operand identity(int order) {
    return diagonal(Linears.ones(order, 1));
  }

  /** The diagonal matrix of a column. */
  static Operand diagonal(Dense column) {
    Csr real = SparseAlgebra.ofDiagonal(column.real().data);
    return Storage.operand(
        column.isComplex() ? real.with(real.values, column.imaginary().data) : real);
  }

  static boolean isSparse(Operand x) {
    return Storage.ifSparse(x).isPresent();
  }

  static boolean isDense(Operand x) {
    return x instanceof Matrix || x instanceof ComplexMatrix;
  }

  /** The numbers that are stored, or for an operator a guess at its cost. */
  static double entries(Operand x) {
    if (isSparse(x)) {
      return (double) Operator.Sparse.SLOWDOWN * csr(x).entries();
    }
    return x instanceof SymmetricOperator operator
        ? new Operator.Callback("", operator).cost()
        : (double) x.rows() * x.columns();
  }

  private static Csr csr(Operand sparse) {
    return Storage.ifSparse(sparse).orElseThrow();
  }

  static Dense dense(Object what, Operand x) {
    if (!isDense(x)) {
      Room.require(what, x.rows(), x.columns());
    }
    return x instanceof SymmetricOperator operator
        ? new Operator.Callback(what.toString(), operator).toDense()
        : Storage.entries(x);
  }

  static Operand transpose(Operand x) {
    if (isSparse(x)) {
      return Storage.operand(csr(x).transpose());
    }
    return isDense(x) ? Storage.operand(Storage.entries(x).transpose()) : x;
  }

  /** A sparse matrix times the number in a 1×1 matrix. */
  static Csr times(Dense number, Csr a) {
    Dense entries = number.times(a.stored());
    return a.with(entries.real().data, entries.isComplex() ? entries.imaginary().data : null);
  }

  /** Σ weights[i] · terms[i], for terms of one shape. */
  static Operand sum(Object what, List<Operand> terms, List<Double> weights) {
    if (terms.stream().allMatch(ConstantAlgebra::isSparse)) {
      return Storage.operand(
          SparseAlgebra.sum(terms.stream().map(ConstantAlgebra::csr).toList(), weights));
    }
    if (terms.stream().allMatch(SymmetricOperator.class::isInstance)) {
      return new Structured.Combination(
          terms.stream().map(SymmetricOperator.class::cast).toList(), weights);
    }
    Room.require(what, terms.get(0).rows(), terms.get(0).columns());
    Dense sum = field(terms).zeros(terms.get(0).rows(), terms.get(0).columns());
    for (int i = 0; i < terms.size(); i++) {
      sum.add(weights.get(i), dense(what, terms.get(i)));
    }
    return Storage.operand(sum);
  }

  /** The field that holds all of these. */
  static Field field(List<Operand> matrices) {
    return matrices.stream().map(Storage::field).reduce(Field.REAL, Field::with);
  }

  /** ab, or aᵀb. */
  static Operand product(Object what, Operand a, boolean transposed, Operand b) {
    if (transposed && !(isDense(a) && isDense(b))) {
      return product(what, transpose(a), false, b);
    }
    int rows = transposed ? a.columns() : a.rows();
    if (isSparse(a) && isSparse(b)) {
      return product(what, csr(a), csr(b));
    }
    Room.require(what, rows, b.columns());
    if (isDense(a) && isDense(b)) {
      Dense left = Storage.entries(a);
      Dense right = Storage.entries(b);
      if (!transposed) {
        return Storage.operand(left.times(right));
      }
      return Storage.operand(left.equals(right) ? Products.gram(left) : left.transposeTimes(right));
    }
    if (isDense(a)) {
      return transpose(product(what, transpose(b), false, transpose(a)));
    }
    Dense result = field(List.of(a, b)).zeros(rows, b.columns());
    map(what.toString(), a).push(dense(what, b), 0, result);
    return Storage.operand(result);
  }

  private static Operand product(Object what, Csr a, Csr b) {
    double products = 0;
    for (int e = 0; e < a.entries(); e++) {
      products += b.starts[a.indices[e] + 1] - b.starts[a.indices[e]];
    }
    double entries = Math.min(products, (double) a.rows * b.columns);
    if (entries > Dense.MAX_ENTRIES || !Room.holds(2 * entries)) {
      Room.require(what, new Shape(a.rows, b.columns, false), 2 * entries);
    }
    return Storage.operand(SparseAlgebra.product(a, b));
  }

  /** tr(aᵀb), as a 1×1 matrix. */
  static Dense dot(Object what, Operand a, Operand b) {
    if (!isSparse(a)) {
      return isSparse(b) ? dot(what, b, a).conjugate() : dot(dense(what, a), dense(what, b));
    }
    Csr pattern = csr(a);
    Csr sparse = isSparse(b) ? csr(b) : null;
    Dense other = sparse == null ? dense(what, b) : sparse.stored();
    Dense matching = other.field().zeros(1, pattern.entries());
    for (int i = 0; i < pattern.rows; i++) {
      for (int e = pattern.starts[i]; e < pattern.starts[i + 1]; e++) {
        int row = sparse == null ? i : 0;
        int column = sparse == null ? pattern.indices[e] : sparse.find(i, pattern.indices[e]);
        if (column >= 0) {
          matching.set(0, e, other.real(row, column), other.imaginary(row, column));
        }
      }
    }
    return dot(pattern.stored(), matching);
  }

  private static Dense dot(Dense a, Dense b) {
    Dense sum = a.field().with(b.field()).zeros(1, 1);
    boolean real = !sum.isComplex() || a.equals(b);
    sum.set(0, 0, a.dot(b), real ? 0 : a.real().dot(b.imaginary()) - a.imaginary().dot(b.real()));
    return sum;
  }

  /** The product with a matrix that is sparse or an operator. */
  static Linear map(String name, Operand matrix) {
    if (matrix instanceof SymmetricOperator operator) {
      return new Applied(new Operator.Callback(name, operator));
    }
    Csr entries = csr(matrix);
    return new Sparse(entries, new Lazy<>(entries::transpose));
  }

  private record Sparse(Csr entries, Lazy<Csr> transposed) implements Linear {
    @Override
    public void push(Dense x, double keep, Dense out) {
      entries.multiply(1, x, keep, out);
    }

    @Override
    public void pull(Dense g, double keep, Dense out) {
      transposed.get().multiply(1, g, keep, out);
    }
  }

  private record Applied(Operator operator) implements Linear {
    @Override
    public void push(Dense x, double keep, Dense out) {
      out.combine(keep, 1, operator.times(x));
    }

    @Override
    public void pull(Dense g, double keep, Dense out) {
      push(g, keep, out);
    }
  }
}
