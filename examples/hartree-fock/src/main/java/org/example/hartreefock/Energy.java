package org.example.hartreefock;

import static org.example.hartreefock.Rhf.H;
import static org.example.hartreefock.Rhf.ORBITALS;

import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;
import org.stiefel.spi.Cores;
import org.stiefel.spi.Declaration;
import org.stiefel.spi.Derivative;
import org.stiefel.spi.NepvMatrix;
import org.stiefel.spi.ScalarAtom;

/** E = 2·tr(PᵀhP) + tr(PᵀGP), where G = 2J − K depends on P. The Fock matrix is F = h + G. */
record Energy(Repulsion repulsion) implements ScalarAtom {
  /** The type under which G is shared. */
  private record TwoElectron(Matrix g) {}

  /**
   * No bound is known, so steps are safeguarded. Building G takes n⁴ steps, against n³ for F's
   * eigenvectors.
   */
  @Override
  public Declaration declaration() {
    return Declaration.none().rotationInvariant().withNepvMatrix().withDearEvaluations();
  }

  @Override
  public double value(Cores at) {
    Matrix p = at.core(ORBITALS);
    return 2 * at.core(H).trace() + p.dot(twoElectron(at).times(p));
  }

  /** The second term is quartic in P, so its gradient is 4GP. */
  @Override
  public void differentiate(Cores at, Derivative out) {
    Matrix p = at.core(ORBITALS);
    out.add(H, Matrix.identity(p.columns()).times(2));
    out.add(ORBITALS, twoElectron(at).times(p).times(4));
  }

  /** H(P) = 4F, since H(P)·P must be the gradient 4FP. */
  @Override
  public void addNepvMatrix(Cores at, NepvMatrix out) {
    out.addOperator(H, 4);
    out.addMapped(ORBITALS, SymmetricOperator.of(twoElectron(at).times(4)));
  }

  /** G, which is built once at each point, by whichever method asks first. */
  private Matrix twoElectron(Cores at) {
    return at.shared(
            TwoElectron.class, () -> new TwoElectron(repulsion.twoElectron(at.core(ORBITALS))))
        .g();
  }
}
