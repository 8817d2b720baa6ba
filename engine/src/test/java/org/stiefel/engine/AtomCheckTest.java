package org.stiefel.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.stiefel.matrix.Matrix;
import org.stiefel.spi.AtomicFunction;
import org.stiefel.spi.Bound;
import org.stiefel.spi.Declaration;
import org.stiefel.spi.Parameter;
import org.stiefel.spi.Sign;

/** The built-in atoms pass every check, and every check can fail. */
class AtomCheckTest {
  static List<AtomicFunction> builtIn() {
    return Stiefel.load().services(AtomicFunction.class);
  }

  @ParameterizedTest
  @MethodSource("builtIn")
  void builtInAtomsPass(AtomicFunction atom) {
    AtomVerdict verdict = Stiefel.check(atom);
    assertThat(verdict.failures()).isEmpty();
    assertThat(verdict.findings())
        .extracting(AtomVerdict.Finding::check)
        .contains("gradient", "NPDo γ", "NPDo bound");
  }

  private static Arguments fault(String check, Consumer<TestAtom> fault) {
    return Arguments.of(check, TestAtom.with(fault));
  }

  /** A skew matrix in the inverse units of the core. */
  private static Matrix skew(Matrix core) {
    return Matrix.of(core.rows(), core.rows(), (i, j) -> (i - j) / core.norm());
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        fault(
            "gradient",
            atom -> atom.derivative = core -> Matrix.identity(core.rows()).times(1.001)),
        fault("NPDo γ", atom -> atom.declaration = Declaration.npdo(Bound.inequality(1, 2))),
        fault(
            "NPDo bound", atom -> atom.declaration = Declaration.npdo(Bound.inequality(0.5, 1.5))),
        fault("NPDo bound", atom -> atom.declaration = Declaration.npdo(Bound.inequality(1, 1))),
        fault("NPDo equality", atom -> atom.declaration = Declaration.npdo(Bound.equality(1, 1))),
        fault(
            "NEPv γ", atom -> atom.declaration = Declaration.none().withNepv(Bound.equality(1, 0))),
        fault(
            "NEPv bound",
            atom -> atom.declaration = Declaration.none().withNepv(Bound.inequality(1, 1))),
        fault("H guiding equation", atom -> atom.matrix = (at, out) -> out.addOperator("A", 1)),
        fault(
            "H symmetric",
            atom -> atom.matrix = (at, out) -> out.addOuter("A", skew(at.core("A")))),
        fault("sign", atom -> atom.sign = Sign.NONNEGATIVE),
        fault("rotation invariance", atom -> atom.value = at -> at.core("A").get(0, 0)),
        fault(
            "reduced inputs", atom -> atom.value = at -> at.core("A").trace() + at.lowerBound("A")),
        fault(
            "NPDo shift",
            atom -> {
              atom.declaration =
                  Declaration.npdo(
                      Bound.inequality(1, 3).requiring(Bound.Requirement.SEMIDEFINITE_AFTER_SHIFT));
              atom.value = at -> at.core("A").dot(at.core("A"));
              atom.derivative = core -> core.times(2);
            }),
        fault(
            "Q rule",
            atom -> {
              atom.parameters = List.of(Parameter.matchingBlock("A"));
              atom.declaration = Declaration.npdo(Bound.equality(1, 0)).alignedTo("A");
              atom.value = at -> -at.core("A").trace();
              atom.derivative = core -> Matrix.identity(core.rows()).times(-1);
            }));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void eachCheckFindsItsFaultAndShowsBothSides(String check, TestAtom atom) {
    assertThat(Stiefel.check(atom).failures())
        .filteredOn(finding -> finding.check().equals(check))
        .singleElement()
        .satisfies(
            finding ->
                assertThat(finding.detail()).matches("seed \\d+: .* = \\S+ should be .* = \\S+"));
  }

  @Test
  void theSoundTestAtomPasses() {
    assertThat(Stiefel.check(new TestAtom()).failures()).isEmpty();
  }

  @Test
  void aMatrixWithoutABoundNeedOnlyBeSymmetricAndGuide() {
    TestAtom atom = TestAtom.with(sound -> sound.declaration = Declaration.none().withNepvMatrix());
    assertThat(Stiefel.check(atom).passed()).isTrue();
    assertThat(Stiefel.check(atom).findings())
        .extracting(AtomVerdict.Finding::check)
        .containsExactly("gradient", "reduced inputs", "sign", "H symmetric", "H guiding equation");
    atom.matrix = (at, out) -> out.addOperator("A", 1);
    assertThat(Stiefel.check(atom).failures())
        .extracting(AtomVerdict.Finding::check)
        .containsExactly("H guiding equation");
  }

  /** The sound atom, except that it refuses any other number of columns. */
  private static TestAtom onlyFor(int k) {
    return TestAtom.with(atom -> atom.value = at -> at.core("A").times(Matrix.identity(k)).trace());
  }

  @Test
  void anAtomThatNeedsItsOwnInputsIsNotCalledWrong() {
    TestAtom withArray =
        TestAtom.with(
            atom -> atom.parameters = List.of(Parameter.operator("A"), Parameter.array("T")));
    for (TestAtom atom : List.of(withArray, onlyFor(7))) {
      AtomVerdict verdict = Stiefel.check(atom);
      assertThat(verdict.passed()).isFalse();
      assertThat(verdict.failures()).isEmpty();
      assertThat(verdict.toString())
          .startsWith("suspect: not checked")
          .contains("stiefel check suspect A=FILE", "check(Problem)");
    }
  }

  @Test
  void anAtomIsCheckedOnTheShapesThatItAccepts() {
    AtomVerdict verdict = Stiefel.check(onlyFor(2));
    assertThat(verdict.passed()).isTrue();
    assertThat(verdict.omissions())
        .singleElement()
        .asString()
        .matches("it refuses \\d+ of the 24 .*");
  }

  @Test
  void anAtomThatThrowsGetsAVerdictToo() {
    AtomVerdict verdict =
        Stiefel.check(TestAtom.with(atom -> atom.value = at -> at.core("B").trace()));
    assertThat(verdict.toString()).contains("FAILED evaluation", "refers to 'B'");
  }
}
