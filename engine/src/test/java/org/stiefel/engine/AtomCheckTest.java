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

  private static Matrix skew(int k) {
    return Matrix.of(k, k, (i, j) -> i - j);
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
            atom -> atom.matrix = (at, out) -> out.addOuter("A", skew(at.core("A").rows()))),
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
  void anAtomThatThrowsGetsAVerdictToo() {
    AtomVerdict verdict =
        Stiefel.check(TestAtom.with(atom -> atom.value = at -> at.core("B").trace()));
    assertThat(verdict.toString()).contains("FAILED evaluation", "refers to 'B'");
  }
}
