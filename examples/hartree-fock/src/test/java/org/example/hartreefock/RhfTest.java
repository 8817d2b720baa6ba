package org.example.hartreefock;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.example.hartreefock.Hydrogens.Place;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.engine.AtomVerdict;
import org.stiefel.engine.Stiefel;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.SymmetricOperator;
import org.stiefel.spi.SolverStrategy;

class RhfTest {
  private static final Stiefel STIEFEL = Stiefel.load();
  private static final Hydrogens H2 = new Hydrogens(List.of(new Place(0, 0), new Place(1.4, 0)));
  private static final Hydrogens RECTANGLE =
      new Hydrogens(
          List.of(new Place(0, 0), new Place(1.4, 0), new Place(0, 3), new Place(1.4, 3)));

  private static Problem groundState(Hydrogens molecule, Object eri) {
    return Problem.minimize(Objective.call("rhf", molecule.hamiltonian(), eri))
        .metric(SymmetricOperator.of(molecule.overlap()))
        .columns(molecule.nuclei().size() / 2);
  }

  @Test
  void keepsWhatItDeclares() {
    AtomVerdict verdict = STIEFEL.check(groundState(RECTANGLE, RECTANGLE.eri()));
    assertTrue(verdict.passed(), verdict::toString);
  }

  @Test
  void reproducesTheEnergyOfTheHydrogenMolecule() {
    Result result = STIEFEL.solve(groundState(H2, H2.eri()));
    assertEquals(Status.CONVERGED, result.status());
    assertEquals(-1.1167, result.objective() + H2.nuclearRepulsion(), 5e-5);
  }

  static List<String> solvers() {
    return STIEFEL.services(SolverStrategy.class).stream().map(SolverStrategy::name).toList();
  }

  /** In a rectangle symmetry fixes the orbitals, so their energy needs no iteration. */
  @ParameterizedTest
  @MethodSource("solvers")
  void findsTheTwoOrbitalsOfARectangle(String solver) {
    List<Matrix> orbitals = List.of(normalized(1, 1, 1, 1), normalized(1, 1, -1, -1));
    double energy = 0;
    for (Matrix i : orbitals) {
      energy += 2 * i.dot(RECTANGLE.hamiltonian().times(i));
      for (Matrix j : orbitals) {
        energy += 2 * integral(i, i, j, j) - integral(i, j, i, j);
      }
    }
    Matrix lopsided = Matrix.ofRowMajor(4, 2, 1, 0.3, 0.2, 0, -0.4, 1, 0, 0.1);

    Result result =
        STIEFEL.solve(
            groundState(RECTANGLE, RECTANGLE.eri()),
            Options.defaults().withSolver(solver).withStart(lopsided));

    assertEquals(Status.CONVERGED, result.status());
    assertEquals(energy, result.objective(), 1e-10);
  }

  private static Matrix normalized(double... coefficients) {
    Matrix c = Matrix.ofRowMajor(coefficients.length, 1, coefficients);
    return c.times(1 / Math.sqrt(c.dot(RECTANGLE.overlap().times(c))));
  }

  /** (ij|kl) over orbitals. */
  private static double integral(Matrix i, Matrix j, Matrix k, Matrix l) {
    return pair(i, j).dot(RECTANGLE.pairs().times(pair(k, l)));
  }

  private static Matrix pair(Matrix i, Matrix j) {
    return Matrix.ofRowMajor(i.rows() * j.rows(), 1, i.times(j.transpose()).toRowMajor());
  }

  @Test
  void refusesIntegralsThatDoNotFit() {
    assertRefused(H2.pairs(), "eri has the shape [4, 4]");
    assertRefused(RECTANGLE.eri(), "eri is for 4 basis functions, but the orbitals have 2");
    NdArray eri = H2.eri();
    double[] physicists =
        IntStream.range(0, 16)
            .mapToDouble(e -> eri.get(e / 8, e / 2 % 2, e / 4 % 2, e % 2))
            .toArray();
    assertRefused(NdArray.ofRowMajor(eri.shape(), physicists), "chemists' order");
  }

  private static void assertRefused(Object eri, String reason) {
    String message =
        assertThrows(InvalidInputException.class, () -> STIEFEL.solve(groundState(H2, eri)))
            .getMessage();
    assertTrue(message.contains(reason), message);
  }
}
