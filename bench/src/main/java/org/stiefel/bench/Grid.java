package org.stiefel.bench;

import java.util.stream.IntStream;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SparseMatrix;
import org.stiefel.matrix.SymmetricOperator;

/** The race's harmonic trap on a square grid, with the five-point Laplacian. */
record Grid(int side) {
  int order() {
    return side * side;
  }

  double spacing() {
    return 16.0 / (side + 1);
  }

  private double diagonal(int i) {
    double x = -8 + spacing() * (Math.floorDiv(i, side) + 1);
    double y = -8 + spacing() * (i % side + 1);
    return -4 * coupling() + x * x / 2 + 1.3 * y * y / 2;
  }

  private double coupling() {
    return -0.5 / (spacing() * spacing());
  }

  SparseMatrix hamiltonian() {
    SparseMatrix.Builder builder = SparseMatrix.builder(order(), order());
    for (int i = 0; i < order(); i++) {
      builder.add(i, i, diagonal(i));
      if (i % side > 0) {
        builder.add(i, i - 1, coupling()).add(i - 1, i, coupling());
      }
      if (i >= side) {
        builder.add(i, i - side, coupling()).add(i - side, i, coupling());
      }
    }
    return builder.build();
  }

  /** The same operator as a stencil, with no stored matrix. */
  SymmetricOperator stencil() {
    double[] diagonal = IntStream.range(0, order()).mapToDouble(this::diagonal).toArray();
    double coupling = coupling();
    return SymmetricOperator.of(
        order(),
        x ->
            Matrix.of(
                order(),
                x.columns(),
                (i, j) -> diagonal[i] * x.get(i, j) + coupling * neighbours(x, i, j)));
  }

  private double neighbours(Matrix x, int i, int j) {
    return (i % side > 0 ? x.get(i - 1, j) : 0)
        + (i % side < side - 1 ? x.get(i + 1, j) : 0)
        + (i >= side ? x.get(i - side, j) : 0)
        + (i < order() - side ? x.get(i + side, j) : 0);
  }
}
