package org.stiefel.internal;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.ComplexSparseMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SparseMatrix;

/** Passes between the immutable public matrices and their storage, without copying. */
public final class Storage {

  static {
    Matrix.zeros(0, 0); // Initializing Matrix registers its Access.
  }

  private Storage() {}

  /** What only the package of the public matrices can do. */
  public interface Access {
    Dense dense(Matrix matrix);

    Dense dense(ComplexMatrix matrix);

    Csr csr(SparseMatrix matrix);

    Csr csr(ComplexSparseMatrix matrix);

    ComplexMatrix complex(Dense dense);

    ComplexSparseMatrix complex(Csr csr);

    Matrix matrix(Dense dense);

    SparseMatrix matrix(Csr csr);

    Operand flat(NdArray array);

    NdArray array(int[] shape, Operand flat, boolean stackedLast);

    boolean isStackedLast(NdArray array);

    /** Called once, by {@link Matrix}. */
    static void register(Access access) {
      Holder.access = access;
    }
  }

  /** Apart from Storage, so that Matrix can initialize without it. */
  private static final class Holder {
    static volatile @Nullable Access access;

    private Holder() {}
  }

  private static Access access() {
    return Objects.requireNonNull(Holder.access);
  }

  /** The matrix's own entries, which the caller must not change. */
  public static Dense dense(Matrix matrix) {
    return access().dense(matrix);
  }

  /** The same; they may be real. */
  public static Dense dense(ComplexMatrix matrix) {
    return access().dense(matrix);
  }

  /** All entries of any operand, in its field. The caller must not change them. */
  public static Dense entries(Operand operand) {
    return dense(operand.toComplex()).in(field(operand));
  }

  /** Its own entries, if it is a dense matrix of either field. */
  public static Optional<Dense> ifDense(Operand operand) {
    return operand instanceof Matrix || operand instanceof ComplexMatrix
        ? Optional.of(entries(operand))
        : Optional.empty();
  }

  /** Its own entries, if it is a sparse matrix of either field. */
  public static Optional<Csr> ifSparse(Operand operand) {
    if (operand instanceof ComplexSparseMatrix complex) {
      return Optional.of(access().csr(complex));
    }
    return operand instanceof SparseMatrix real ? Optional.of(csr(real)) : Optional.empty();
  }

  public static Field field(Operand operand) {
    return operand.isComplex() ? Field.COMPLEX : Field.REAL;
  }

  /** Returns operand · x, in whichever field that needs. */
  public static Dense times(Operand operand, Dense x) {
    return dense(operand.times(complex(x))).in(field(operand));
  }

  /** Returns operandᴴ · x, for a dense or sparse matrix or a symmetric operator. */
  public static Dense adjointTimes(Operand operand, Dense x) {
    if (operand instanceof Named named) {
      return adjointTimes(named.operand(), x);
    }
    return ifDense(operand)
        .map(dense -> dense.transposeTimes(x))
        .orElseGet(
            () ->
                times(
                    ifSparse(operand).map(sparse -> operand(sparse.transpose())).orElse(operand),
                    x));
  }

  /** The matrix's own entries, which the caller must not change. */
  public static Csr csr(SparseMatrix matrix) {
    return access().csr(matrix);
  }

  /** A matrix over these entries, which must not change while anyone else can see it. */
  public static Matrix matrix(Dense dense) {
    if (dense.isComplex()) {
      throw notReal();
    }
    return access().matrix(dense);
  }

  /** A matrix over these entries, which must not change afterward. */
  public static SparseMatrix matrix(Csr csr) {
    if (csr.field() == Field.COMPLEX) {
      throw notReal();
    }
    return access().matrix(csr);
  }

  /** The same for entries of either field. */
  public static ComplexMatrix complex(Dense dense) {
    return access().complex(dense);
  }

  /** A real or a complex matrix over these entries, as they are. */
  public static Operand operand(Dense dense) {
    return dense.isComplex() ? complex(dense) : matrix(dense);
  }

  /** The same for sparse entries. */
  public static Operand operand(Csr csr) {
    return csr.field() == Field.COMPLEX ? access().complex(csr) : matrix(csr);
  }

  /** Refuses to give complex numbers to code that takes real ones. */
  public static InvalidInputException notReal() {
    return new InvalidInputException(
        "a complex matrix cannot be used where a real one is needed; in Java, use toComplex()");
  }

  /** An array's entries, with its first axis down the rows and the others, last fastest, across. */
  public static Operand flat(NdArray array) {
    return access().flat(array);
  }

  /** An array over entries that are laid out as in {@link #flat}; it keeps both arguments. */
  public static NdArray array(int[] shape, Operand flat) {
    return array(shape, flat, false);
  }

  /** The same; {@code stackedLast} if its last index counts its matrices, as in MATLAB. */
  public static NdArray array(int[] shape, Operand flat, boolean stackedLast) {
    return access().array(shape, flat, stackedLast);
  }

  /** Whether an array's last index counts its matrices, and not its first. */
  public static boolean isStackedLast(NdArray array) {
    return access().isStackedLast(array);
  }
}
