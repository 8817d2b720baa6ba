package org.stiefel.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.stiefel.applications.Samples.ENGINE;
import static org.stiefel.applications.Samples.definite;
import static org.stiefel.applications.Samples.normal;
import static org.stiefel.applications.Samples.sparse;
import static org.stiefel.applications.Samples.trace;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.Inputs;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.spi.Application;

/** Each service must converge, and report the value that its formula has at the result. */
class NamedProblemsTest {
  private final Matrix a = definite(12, 1);
  private final Matrix b = definite(12, 2);
  private final Matrix c = definite(12, 3);
  private final Matrix d = normal(12, 3, 4);
  private final Inputs onlyA = Inputs.none().with("A", a);
  private final Inputs pair = Inputs.none().with("A1", a).with("A2", b);

  private static Problem problem(String name, Inputs inputs) {
    return ENGINE.service(Application.class, name).problem(inputs);
  }

  private static Result check(String name, Inputs inputs, ToDoubleFunction<Matrix> formula) {
    Result result = ENGINE.solve(problem(name, inputs).columns(3));
    assertThat(result.status()).as(name).isEqualTo(Status.CONVERGED);
    assertThat(result.objective())
        .as(name)
        .isCloseTo(formula.applyAsDouble(result.point()), within(1e-10));
    return result;
  }

  private static double square(Matrix x) {
    return x.dot(x);
  }

  private static Matrix rho(Matrix p) {
    return Matrix.of(p.rows(), 1, (i, j) -> square(p.rows(i, i + 1)));
  }

  @Test
  void tracesAndRatios() {
    check("sep", onlyA, p -> trace(a, p));
    check("olda", onlyA.with("B", b), p -> trace(a, p) / trace(b, p));
    check("occa", Inputs.none().with("D", d).with("B", b), p -> p.dot(d) / Math.sqrt(trace(b, p)));
    check("mbsub", onlyA.with("D", d), p -> trace(a, p) + p.dot(d));
    check(
        "theta-tr",
        onlyA.with("B", b).with("D", d).with("theta", 0.3),
        p -> (trace(a, p) + p.dot(d)) / Math.pow(trace(b, p), 0.3));
    check("sumtr", onlyA.with("B", b).with("C", c), p -> trace(a, p) / trace(b, p) + trace(c, p));
  }

  @Test
  void seriesOfMatrices() {
    check(
        "sumct",
        pair.with("D1", d.columns(0, 1)).with("D2", d.columns(1, 3)),
        p -> trace(a, p.columns(0, 1)) + trace(b, p.columns(1, 3)) + p.dot(d));
    check("trcp", pair.with("phi", "norm"), p -> Math.hypot(trace(a, p), trace(b, p)));
    check(
        "umds",
        pair,
        p -> square(p.transposeTimes(a.times(p))) + square(p.transposeTimes(b.times(p))));
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 30})
  void procrustesReportsTheSquaredDistance(int rows) {
    Matrix design = normal(rows, 12, 5).map(x -> x > 0.5 ? x : 0);
    Matrix target = normal(rows, 3, 6).times(2);
    for (Operand form : List.of(design, sparse(design))) {
      Inputs inputs = Inputs.none().with("C", form).with("B", target);
      Result result = check("procrustes", inputs, p -> square(design.times(p).minus(target)));
      assertThat(result.objective()).isLessThanOrEqualTo(result.history().get(0).objective());
    }
  }

  @Test
  void kohnShamTerms() {
    assertThat(check("dft", onlyA.with("V", b), p -> trace(a, p)).eigenvalues()).hasSize(3);
    check("dft", onlyA.with("hartree", -1), p -> trace(a, p) - square(rho(p)) / 2);
    check(
        "dft",
        onlyA.with("V", b).with("hartree", 0.2).with("exchange", 0.1),
        p -> trace(a, p) + 0.1 * trace(b, rho(p)) + 0.1 * rho(p).map(x -> x * Math.cbrt(x)).sum());
    check(
        "dft",
        onlyA.with("L", sparse(Matrix.identity(12).times(4))).with("hartree", -2),
        p -> trace(a, p) - square(rho(p)) / 4);
  }

  @Test
  void wrongInputsAreNamed() {
    assertThatThrownBy(() -> problem("olda", onlyA)).hasMessageContaining("B is missing");
    assertThatThrownBy(() -> problem("olda", onlyA.with("b", b)))
        .hasMessage("unknown input 'b'; did you mean 'B'? olda takes A B");
    assertThatThrownBy(() -> problem("dft", onlyA.with("hartre", 1)))
        .hasMessageContaining("did you mean 'hartree'");
    assertThatThrownBy(() -> problem("dft", onlyA.with("V", b).with("L", b)))
        .hasMessageContaining("not both");
    assertThatThrownBy(() -> problem("sumct", pair.with("D1", d)))
        .hasMessageContaining("D2 is missing");
    assertThatThrownBy(() -> problem("umds", pair.with("A4", c))).hasMessageContaining("'A3'");
    assertThatThrownBy(() -> ENGINE.solve(TrCp.problem("nrom", List.of(a, b), 2)))
        .hasMessageContaining("'norm'");
    assertThatThrownBy(() -> Procrustes.problem(a, normal(5, 2, 1)))
        .hasMessageContaining("C has 12 rows and B has 5");
    assertThatThrownBy(() -> Procrustes.problem(a.map(x -> Double.NaN), d))
        .hasMessageStartingWith("C holds NaN");
  }
}
