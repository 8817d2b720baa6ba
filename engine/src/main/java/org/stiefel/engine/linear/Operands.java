package org.stiefel.engine.linear;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.Named;
import org.stiefel.internal.Storage;
import org.stiefel.internal.Structured;
import org.stiefel.internal.Text;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.kernel.Products;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SymmetricOperator;

/** Checks users' matrices and turns them into the engine's operators, blocks and row maps. */
public final class Operands {
  /** Asymmetry up to this share of the largest entry is rounding, even in single precision. */
  private static final double ROUNDING = 2e-7;

  /** Asymmetry that a probe cannot tell from its own rounding. */
  private static final double PROBE_NOISE = 2e-14;

  private Operands() {}

  /** The operand without the wrappers that only name it or call it an operator. */
  public static Operand bare(Operand operand) {
    if (operand instanceof Named named) {
      return bare(named.operand());
    }
    if (operand instanceof Checked checked) {
      return bare(checked.source());
    }
    return operand instanceof Structured.Stored stored ? bare(stored.matrix()) : operand;
  }

  /** The name that the user gave an operand, if any. */
  public static Optional<String> name(Operand operand) {
    if (operand instanceof Structured.Stored stored) {
      return name(stored.matrix());
    }
    if (operand instanceof Checked checked) {
      return Optional.of(checked.matrix().name());
    }
    return operand instanceof Named named ? Optional.of(named.name()) : Optional.empty();
  }

  /** The operator with this product, which is given blocks of this field. */
  public static SymmetricOperator callback(int order, Field field, UnaryOperator<Dense> product) {
    return field == Field.REAL
        ? SymmetricOperator.of(order, x -> Storage.matrix(product.apply(Storage.dense(x))))
        : SymmetricOperator.hermitian(
            order, x -> Storage.complex(product.apply(Storage.entries(x))));
  }

  /** A finite dense block. */
  public static Dense block(String name, Operand operand) {
    Dense dense = Storage.entries(operand);
    if (!Double.isFinite(dense.dot(dense))) {
      requireFinite(name, dense);
    }
    return dense;
  }

  /** Refuses a stored matrix with an entry that is not finite. */
  public static void requireFinite(String name, Operand operand) {
    Storage.ifSparse(bare(operand)).ifPresent(sparse -> requireFinite(name, sparse));
    Storage.ifDense(bare(operand)).ifPresent(dense -> block(name, operand));
  }

  /** A finite row map. */
  public static RowMap rowMap(String name, Operand operand) {
    Csr sparse = Storage.ifSparse(bare(operand)).orElse(null);
    if (sparse != null) {
      requireFinite(name, sparse);
      return new RowMap.Sparse(sparse, sparse.transpose());
    }
    return new RowMap.Full(block(name, operand));
  }

  /**
   * A finite symmetric operator. One product with a random block tests both properties; only if it
   * looks wrong are the entries searched, to name the culprit or to average rounding away.
   */
  public static Symmetric symmetric(String name, Operand operand, Factoring factoring) {
    return operand instanceof Checked checked
        ? checked.matrix()
        : check(name, operand, factoring, false).orElseThrow();
  }

  /** The same; but empty, and no refusal, for a stored matrix that is not symmetric. */
  public static Optional<Symmetric> ifSymmetric(String name, Operand operand, Factoring factoring) {
    return check(name, operand, factoring, true);
  }

  /** Whether a square matrix differs from its transpose by more than rounding. */
  public static boolean isUnsymmetric(Operand operand) {
    Csr a = Storage.ifSparse(operand).orElse(null);
    if (a != null) {
      return largest(SparseAlgebra.sum(List.of(a, a.transpose()), List.of(1.0, -1.0)))
          > ROUNDING * largest(a);
    }
    return Storage.ifDense(operand)
        .filter(dense -> dense.asymmetry() > ROUNDING * dense.maxAbs())
        .isPresent();
  }

  private static double largest(Csr a) {
    return a.stored().maxAbs();
  }

  private static Optional<Symmetric> check(
      String name, Operand operand, Factoring factoring, boolean lenient) {
    Operand bare = bare(operand);
    if (bare.rows() != bare.columns()) {
      throw new InvalidInputException(
          name + " is " + bare.rows() + "×" + bare.columns() + ", but must be square");
    }
    if (bare.rows() < 1) {
      throw new InvalidInputException(name + " is empty");
    }
    Operator operator = operator(name, bare, factoring);
    Survey survey = Survey.of(operator);
    if (!(survey.asymmetry() <= PROBE_NOISE)) {
      if (lenient && isUnsymmetric(bare)) {
        return Optional.empty();
      }
      Dense dense = Storage.ifDense(bare).orElse(null);
      Csr sparse = Storage.ifSparse(bare).orElse(null);
      if (dense != null) {
        operator =
            new Operator.Full(
                Symmetrization.of(name, block(name, bare), ROUNDING * dense.maxAbs()));
      } else if (sparse != null) {
        requireFinite(name, sparse);
        operator = new Operator.Sparse(Symmetrization.of(name, sparse, ROUNDING * largest(sparse)));
      } else if (!(survey.asymmetry() <= ROUNDING)) {
        throw Symmetrization.refusal(name, operator.field());
      }
    }
    if (!Double.isFinite(survey.sizes().typical())) {
      throw new InvalidInputException(name + " overflows the range of doubles; scale it");
    }
    return Optional.of(
        new Symmetric(name, operator, survey.sizes(), knownLowerBound(name, bare), factoring));
  }

  private static double knownLowerBound(String name, Operand operand) {
    if (operand instanceof Structured.Combination sum) {
      double bound = 0;
      for (int i = 0; i < sum.terms().size(); i++) {
        double weight = sum.weights().get(i);
        bound +=
            weight > 0
                ? weight * knownLowerBound(name, bare(sum.terms().get(i)))
                : Double.NEGATIVE_INFINITY;
      }
      return bound;
    }
    Csr sparse = Storage.ifSparse(operand).orElse(null);
    if (sparse != null) {
      return SparseAlgebra.gershgorin(sparse, -1);
    }
    return operand instanceof SymmetricOperator operator
        ? Plugins.call("the operator " + name, operator::lowerBound)
            .orElse(Double.NEGATIVE_INFINITY)
        : Double.NEGATIVE_INFINITY;
  }

  private static Operator operator(String name, Operand operand, Factoring factoring) {
    Dense dense = Storage.ifDense(operand).orElse(null);
    if (dense != null) {
      return new Operator.Full(dense);
    }
    Csr sparse = Storage.ifSparse(operand).orElse(null);
    if (sparse != null) {
      Operator kept = new Operator.Sparse(sparse);
      return kept.cost() > (double) sparse.rows * sparse.rows
          ? new Operator.Full(kept.toDense())
          : kept;
    }
    if (operand instanceof Structured.Gram gram) {
      RowMap factor = rowMap(name, gram.factor());
      return factor instanceof RowMap.Full full && 2L * factor.rows() >= factor.columns()
          ? new Operator.Full(Products.gram(full.entries()))
          : new Operator.Gram(factor);
    }
    if (operand instanceof Structured.Combination sum) {
      if (!sum.weights().stream().allMatch(Double::isFinite)) {
        throw new InvalidInputException(name + " is scaled by a number that is not finite");
      }
      return combine(
          sum.terms().stream().map(term -> symmetric(name, term, factoring).operator()).toList(),
          sum.weights());
    }
    if (operand instanceof Structured.Embedded embedded) {
      return new Embedded(
          embedded.order(), embedded.top(), symmetric(name, embedded.block(), factoring));
    }
    return operand instanceof Structured.Cross cross
        ? new Cross(block(name, cross.c()))
        : new Operator.Callback(name, (SymmetricOperator) operand);
  }

  /** Σ weights[i] · terms[i], as one matrix where the terms are matrices. */
  public static Operator combine(List<Operator> terms, List<Double> weights) {
    if (terms.stream().allMatch(Operator.Sparse.class::isInstance)) {
      return new Operator.Sparse(
          SparseAlgebra.sum(
              terms.stream().map(term -> ((Operator.Sparse) term).entries()).toList(), weights));
    }
    if (terms.stream()
        .allMatch(term -> term instanceof Operator.Full || term instanceof Operator.Sparse)) {
      Operator unformed = new Operator.Sum(terms, weights);
      Dense sum = unformed.field().zeros(unformed.order(), unformed.order());
      for (int i = 0; i < terms.size(); i++) {
        sum.add(weights.get(i), terms.get(i).toDense());
      }
      return new Operator.Full(sum);
    }
    return new Operator.Sum(terms, weights);
  }

  private static void requireFinite(String name, Dense a) {
    for (int i = 0; i < a.rows; i++) {
      for (int j = 0; j < a.columns; j++) {
        requireFinite(name, i, j, a.real(i, j), a.imaginary(i, j));
      }
    }
  }

  private static void requireFinite(String name, Csr a) {
    for (int i = 0; i < a.rows; i++) {
      for (int e = a.starts[i]; e < a.starts[i + 1]; e++) {
        requireFinite(name, i, a.indices[e], a.values[e], a.imaginary(e));
      }
    }
  }

  private static void requireFinite(String name, int i, int j, double real, double imaginary) {
    if (!Double.isFinite(real) || !Double.isFinite(imaginary)) {
      throw new InvalidInputException(
          name
              + " holds "
              + Text.complex(real, imaginary)
              + " in "
              + place(i, j)
              + "; every entry must be finite");
    }
  }

  static String place(int i, int j) {
    return "row " + (i + 1) + ", column " + (j + 1);
  }
}
