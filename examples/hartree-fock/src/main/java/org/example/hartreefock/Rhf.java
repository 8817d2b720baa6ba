package org.example.hartreefock;

import java.util.List;
import org.stiefel.spi.Arguments;
import org.stiefel.spi.Atom;
import org.stiefel.spi.AtomicFunction;
import org.stiefel.spi.Parameter;

/**
 * The electronic energy of restricted Hartree–Fock theory, for a closed shell. The columns of P are
 * the doubly occupied orbitals, so minimize it with the overlap matrix as the metric.
 */
public final class Rhf implements AtomicFunction {
  /** The one-electron Hamiltonian. Its core is PᵀhP. */
  static final String H = "h";

  /** The two-electron integrals (pq|rs). They are plain data, and have no core. */
  static final String ERI = "eri";

  /**
   * A row map that users leave out. Its core is then the orbitals themselves, in the basis of the
   * integrals, in whichever coordinates a solver works.
   */
  static final String ORBITALS = "basis";

  @Override
  public String name() {
    return "rhf";
  }

  @Override
  public String description() {
    return "the closed-shell Hartree–Fock electronic energy; eri is in chemists' order";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        Parameter.operator(H), Parameter.array(ERI), Parameter.rowMapOrIdentity(ORBITALS));
  }

  @Override
  public Atom bind(Arguments arguments) {
    return new Energy(new Repulsion(arguments.array(ERI)));
  }
}
