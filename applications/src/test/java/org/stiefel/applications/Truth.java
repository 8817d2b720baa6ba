package org.stiefel.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.offset;

import java.util.List;
import java.util.stream.IntStream;
import org.ojalgo.matrix.decomposition.Eigenvalue;
import org.ojalgo.matrix.decomposition.QR;
import org.stiefel.Result;
import org.stiefel.matrix.Matrix;

/** Textbook formulas, and ojAlgo's eigenvalues, which share no code with the estimators. */
final class Truth {
  private Truth() {}

  /** Each sample less the mean of its class. */
  static Matrix centred(Matrix x, List<String> labels) {
    return Matrix.of(
        x.rows(),
        x.columns(),
        (i, j) ->
            IntStream.range(0, x.rows())
                .filter(r -> labels.get(r).equals(labels.get(i)))
                .mapToDouble(r -> x.get(i, j) - x.get(r, j))
                .average()
                .orElseThrow());
  }

  static Matrix centred(Matrix x) {
    return centred(x, Samples.labels(x.rows(), 1));
  }

  static Matrix covariance(Matrix x, Matrix y) {
    return centred(x).transposeTimes(centred(y)).times(1.0 / x.rows());
  }

  static Matrix within(Matrix x, List<String> labels) {
    Matrix centred = centred(x, labels);
    return centred.transposeTimes(centred).times(1.0 / x.rows());
  }

  /** Largest first. */
  static double[] eigenvalues(Matrix a) {
    Eigenvalue<Double> decomposition = Eigenvalue.R064.make(true);
    decomposition.decompose(a.plus(a.transpose()).times(0.5).toOjAlgo());
    return decomposition.getEigenvalues().stream()
        .mapToDouble(value -> -value.getReal())
        .sorted()
        .map(value -> -value)
        .toArray();
  }

  /** Returns ‖PᵀP − I‖. */
  static double defect(Matrix p) {
    return p.transposeTimes(p).minus(Matrix.identity(p.columns())).norm();
  }

  /** An orthonormal basis of the centred columns. */
  static Matrix whitened(Matrix x) {
    QR<Double> qr = QR.R064.make();
    qr.decompose(centred(x).toOjAlgo());
    return Matrix.of(qr.getQ()).columns(0, x.columns());
  }

  /** The history must never get worse, beyond rounding, and end at the result. */
  static void assertMonotone(Result result, double sense) {
    double[] values = result.history().stream().mapToDouble(s -> sense * s.objective()).toArray();
    double slack = 1e-12 * Math.max(1, Math.abs(values[0]));
    for (int i = 1; i < values.length; i++) {
      assertThat(values[i]).isGreaterThanOrEqualTo(values[i - 1] - slack);
    }
    assertThat(values[values.length - 1]).isCloseTo(sense * result.objective(), offset(slack));
  }
}
