package org.stiefel.engine.linear;

import java.util.List;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.Text;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;

/** Averages the rounding out of a symmetric or Hermitian matrix, and refuses any other. */
record Symmetrization(String name, Field field, double allowed) {
  /**
   * The symmetric part of a finite matrix whose entries may differ from their mirrors by so much.
   */
  static Dense of(String name, Dense a, double allowed) {
    Symmetrization test = new Symmetrization(name, a.field(), allowed);
    for (int i = 0; i < a.rows; i++) {
      for (int j = 0; j <= i; j++) {
        test.require(i, j, a.real(i, j), a.imaginary(i, j), a.real(j, i), a.imaginary(j, i));
      }
    }
    return a.copy().symmetrize();
  }

  static Csr of(String name, Csr a, double allowed) {
    Symmetrization test = new Symmetrization(name, a.field(), allowed);
    for (int i = 0; i < a.rows; i++) {
      for (int e = a.starts[i]; e < a.starts[i + 1]; e++) {
        int j = a.indices[e];
        int mirror = a.find(j, i);
        test.require(
            i, j, a.values[e], a.imaginary(e), a.get(j, i), mirror < 0 ? 0 : a.imaginary(mirror));
      }
    }
    return SparseAlgebra.sum(List.of(a, a.transpose()), List.of(0.5, 0.5));
  }

  /** The refusal of an operator whose entries are not known. */
  static InvalidInputException refusal(String name, Field field) {
    String wording =
        field == Field.REAL
            ? "%1$s is not symmetric: xᵀ%1$sy and yᵀ%1$sx differ for random x and y"
            : "%1$s is not Hermitian: xᴴ%1$sy and the conjugate of yᴴ%1$sx differ for random x and"
                + " y";
    return new InvalidInputException(wording.formatted(name));
  }

  private void require(
      int i, int j, double real, double imaginary, double mirrorReal, double mirrorImaginary) {
    if (Math.max(Math.abs(real - mirrorReal), Math.abs(imaginary + mirrorImaginary)) <= allowed) {
      return;
    }
    String kind = field == Field.REAL ? "symmetric" : "Hermitian";
    String conflict =
        i == j
            ? "the diagonal must be real"
            : Operands.place(j, i)
                + " holds "
                + Text.complex(mirrorReal, mirrorImaginary)
                + (field == Field.REAL ? "" : ", which is not its conjugate");
    throw new InvalidInputException(
        "%1$s is not %2$s: %3$s holds %4$s, but %5$s. If you mean its %2$s part, pass (%1$s + %1$s%6$s)/2"
            .formatted(
                name,
                kind,
                Operands.place(i, j),
                Text.complex(real, imaginary),
                conflict,
                field == Field.REAL ? "ᵀ" : "ᴴ"));
  }
}
