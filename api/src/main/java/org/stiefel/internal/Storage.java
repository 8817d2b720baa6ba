package org.stiefel.internal;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.stiefel.internal.kernel.Csr;
import org.stiefel.internal.kernel.Dense;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SparseMatrix;

/** Passes between the immutable public matrices and their storage, without copying. */
public final class Storage {

  static {
    Matrix.zeros(0, 0); // its initializer opens the door
  }

  private Storage() {}

  /** The door into the package of the public matrices. */
  public interface Access {
    Dense dense(Matrix matrix);

    Csr csr(SparseMatrix matrix);

    Matrix matrix(Dense dense);

    SparseMatrix matrix(Csr csr);

    /** Called once, by {@link Matrix}. */
    static void open(Access access) {
      Door.access = access;
    }
  }

  /** Apart from Storage, so that Matrix can initialize without it. */
  private static final class Door {
    static volatile @Nullable Access access;

    private Door() {}
  }

  private static Access access() {
    return Objects.requireNonNull(Door.access);
  }

  /** The matrix's own entries, which the caller must not change. */
  public static Dense dense(Matrix matrix) {
    return access().dense(matrix);
  }

  /** The matrix's own entries, which the caller must not change. */
  public static Csr csr(SparseMatrix matrix) {
    return access().csr(matrix);
  }

  /** A matrix over these entries, which must not change while anyone else can see it. */
  public static Matrix matrix(Dense dense) {
    return access().matrix(dense);
  }

  /** A matrix over these entries, which must not change afterward. */
  public static SparseMatrix matrix(Csr csr) {
    return access().matrix(csr);
  }
}
