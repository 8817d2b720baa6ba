package org.stiefel.bench;

import java.util.List;
import java.util.Optional;
import org.ojalgo.matrix.decomposition.Cholesky;
import org.ojalgo.matrix.decomposition.Eigenvalue;
import org.ojalgo.matrix.decomposition.LDL;
import org.ojalgo.matrix.decomposition.QR;
import org.ojalgo.matrix.decomposition.SingularValue;
import org.ojalgo.matrix.store.R064Store;
import org.ojalgo.structure.Access2D;
import org.stiefel.kernel.Dense;

/**
 * The counterparts of our dense factorizations, with conversion from and to our storage.
 *
 * <p>ojAlgo has most factorizations twice: "raw" on arrays of rows, and "dense" on one array and
 * its own threads. Its factories choose by a typical shape, so a made-up shape selects either.
 */
record OjAlgo(boolean dense) {
  Dense solve(Dense a, Dense b) {
    Cholesky<Double> cholesky = dense ? Cholesky.R064.make(33, 33) : Cholesky.R064.make(1, 1);
    require(cholesky.decompose(symmetric(a)));
    return back(cholesky.getSolution(general(b)));
  }

  /** LDL, which pivots on the diagonal, has one form only. */
  int[] pivots(Dense a) {
    LDL<Double> ldl = LDL.R064.make(a.rows, a.rows);
    require(ldl.decompose(symmetric(a)));
    return ldl.getPivotOrder();
  }

  List<Object> eigen(Dense a) {
    Eigenvalue<Double> eigen = newEigenvalue();
    require(eigen.decompose(symmetric(a)));
    return List.of(values(eigen, a.rows), back(eigen.getV()));
  }

  double[] eigenvalues(Dense a) {
    Eigenvalue<Double> eigen = newEigenvalue();
    require(eigen.computeValuesOnly(symmetric(a)));
    return values(eigen, a.rows);
  }

  List<Object> svd(Dense a) {
    SingularValue<Double> svd = decompose(a);
    double[] values = new double[a.columns];
    svd.getSingularValues(values);
    return List.of(back(svd.getU()), values, back(svd.getV()));
  }

  Dense polar(Dense a) {
    SingularValue<Double> svd = decompose(a);
    return back(svd.getU()).timesTranspose(back(svd.getV()));
  }

  Dense triangle(Dense a) {
    return back(qr(a).getR());
  }

  Dense basis(Dense a) {
    return back(qr(a).getQ());
  }

  private Eigenvalue<Double> newEigenvalue() {
    return Eigenvalue.R064.make(dense ? 8193 : 1, true);
  }

  private SingularValue<Double> decompose(Dense a) {
    SingularValue<Double> svd =
        dense ? SingularValue.R064.make(1025, 1025) : SingularValue.R064.make(1, 1);
    require(svd.decompose(general(a)));
    return svd;
  }

  private QR<Double> qr(Dense a) {
    QR<Double> qr = dense ? QR.R064.make(1, 1) : QR.R064.make(65, 65);
    require(qr.decompose(general(a)));
    return qr;
  }

  private static double[] values(Eigenvalue<Double> eigen, int order) {
    double[] values = new double[order];
    eigen.getEigenvalues(values, Optional.empty());
    return values;
  }

  /** No copy is needed: the rows of a symmetric matrix are its columns. */
  private static R064Store symmetric(Dense a) {
    return R064Store.wrap(a.data, a.rows);
  }

  private static R064Store general(Dense a) {
    return R064Store.wrap(a.transpose().data, a.rows);
  }

  private static Dense back(Access2D<?> a) {
    Dense copy = new Dense(a.getRowDim(), a.getColDim());
    for (int i = 0; i < copy.rows; i++) {
      for (int j = 0; j < copy.columns; j++) {
        copy.set(i, j, a.doubleValue(i, j));
      }
    }
    return copy;
  }

  static void require(boolean succeeded) {
    if (!succeeded) {
      throw new ArithmeticException("ojAlgo could not factor the matrix");
    }
  }
}
