package org.stiefel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.Approach;
import org.stiefel.Explanation;
import org.stiefel.Guarantee;
import org.stiefel.Inputs;
import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.spi.Composition;
import org.stiefel.spi.Curvature;
import org.stiefel.spi.Monotonicity;

/** Verdicts for the paper's cases and for their nearest neighbours that it does not cover. */
class GuaranteesTest {
  private static final Stiefel STIEFEL = Stiefel.load();
  private static final Matrices MATRICES = new Matrices(1);

  /** A, B and C are definite, S is indefinite; D and E have four columns, F and G have two. */
  private static final Inputs INPUTS =
      Inputs.none()
          .with("A", MATRICES.definite(12))
          .with("B", MATRICES.definite(12))
          .with("C", MATRICES.definite(12))
          .with("S", MATRICES.symmetric(12))
          .with("D", MATRICES.general(12, 4))
          .with("E", MATRICES.general(12, 4))
          .with("F", MATRICES.general(12, 2))
          .with("G", MATRICES.general(12, 2))
          .with("low", MATRICES.ofRank(12, 8))
          .with("enough", MATRICES.ofRank(12, 9));

  private static Explanation explain(String formula) {
    return STIEFEL.explain(Problem.maximize(STIEFEL.parse(formula, INPUTS)).rows(12).columns(4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          quad(S) + lin(D)                                        | T1a | T1a
          lin(D) - 2*lin(E) - quad(A)                             | T1a | T1a
          norm(quad(A), quad(B))                                  | T1a | T1a
          norm(quad(S), quad(B))                                  | no  | T1a
          quad(A) + lin(D, s=1.5)                                 | T1a | T1a
          quad(A) + lin(D, s=1.5) + lin(E)                        | no  | no
          quad(A, cols=1:3) + lin(F, cols=3:4)                    | T1, | T4
          frobquad(A, cols=1:2) + froblin(D, cols=2:4)            | T2, | T4
          frobquad(S)                                             | no  | T2a
          frobquad(S, cols=1:2)                                   | no  | no
          frobquad(A) - froblin(D)                                | no  | T2a
          frobquad(A) - frobquad(B)                               | no  | no
          quad(A, m=3, s=1.5) + lin(D, m=2)                       | T3a | T3a
          quad(S, m=3)                                            | no  | no
          lin(F, m=3, cols=1:2) - lin(G, cols=3:4)                | T3, | T4
          lin(F, m=2, cols=1:2) + quad(A, cols=2:3)               | no  | no
          lin(D, m=2) + lin(E, m=2)                               | no  | no
          frobquad(A, cols=1:2) + quad(S)^2                       | no  | T4
          quad(S) + quadform(density(), A) + sum(density()^(4/3)) | no  | T1a
          quad(S) - invquadform(density(), A)                     | no  | no
          quad(A) - log(quad(B))                                  | T1a | T1a
          quad(A) / quad(B) + quad(C)                             | no  | no
          (quad(A) + lin(D)) / quad(B)^3                          | no  | no
          frobquad(A) / quad(B)                                   | no  | no
          lin(D)^2 / quad(B)                                      | T1a | T1a
          (quad(S) + lin(D))^2 / quad(B)^0.6                      | no  | T1a
          3*((quad(S) + lin(D)) / sqrt(quad(B)))^2                | no  | T1a
          (quad(S) + lin(D))^2 / quad(B)^1.2                      | no  | no
          quad(A)^3 / quad(B)^2                                   | T1a | T1a
          quad(S)^3 / quad(B)^2                                   | no  | no
          -lin(D)^2 / quad(B)                                     | no  | no
          quad(A) * quad(B)                                       | no  | no
          """)
  void verdictsFollowThePaper(String formula, String npdo, String nepv) {
    Explanation explanation = explain(formula);
    Map.of(Approach.NPDO, npdo, Approach.NEPV, nepv)
        .forEach(
            (approach, expected) -> {
              Guarantee guarantee = explanation.guarantee(approach);
              assertThat(guarantee.holds()).as("%s", guarantee).isEqualTo(!expected.equals("no"));
              assertThat(guarantee.reason()).contains(expected);
            });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "quad(S) / quad(B)",
        "quad(A) / quad(enough)",
        "lin(D) / sqrt(quad(B))",
        "quad(B)^-0.5 * lin(D)",
        "lin(D) * (1 / quad(B))^0.5",
        "ratio(quad(A) + lin(D), quad(B), theta=0.3)",
        "3 * (quad(A) + lin(D)) / (2 * quad(B))^0.7 + 1",
        "quad(A) / quad(B) + lin(D) / quad(B)",
        "quad(A) / sqrt(quad(B)) / sqrt(quad(B))",
        "quad(A) / (quad(low) + 0.1 * quad(C))",
      })
  void theRatioTheoremAppliesHoweverTheRatioIsWritten(String formula) {
    Guarantee guarantee = explain(formula).guarantee();
    assertThat(guarantee.holds()).isTrue();
    assertThat(guarantee.reason()).contains("θ-ratio");
  }

  @Test
  void aFailureNamesTheSmallestSubExpression() {
    assertThat(explain("exp(quad(A) + lin(D) - frobquad(B))").guarantee().reason())
        .contains(": frobquad(B) is only convex");
  }

  @Test
  void theReportShowsConstantsSetsRulesAndConditions() {
    Explanation explanation = explain("quad(A, m=3, s=2) + lin(D, m=2)");
    assertThat(explanation.toString())
        .contains(
            "NPDo: α = 1, β = 5, γ = 6",
            "NEPv: α = 2, β = 10, γ = 12",
            "ℙ: PᵀD ⪰ 0",
            "A is positive definite",
            "Theorem 8.1");
    assertThat(explanation.omega(Approach.NEPV)).hasValue(0.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          quad(A) / quad(low)                | rank above n − k = 8
          quad(A) / quad(S)                  | S to be positive semidefinite
          quad(A) / lin(D)                   | can vanish or change sign
          quad(A) / (quad(B) - quad(C))      | can vanish or change sign
          quad(A) / froblin(F)               | can vanish
          sum(1 / density())                 | entries that can vanish
          invquadform(density(), S)          | S must be positive definite
          """)
  void illPosedProblemsAreRefused(String formula, String message) {
    assertThatThrownBy(() -> explain(formula))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aDenominatorThatOnlyLooksUnsafeIsAccepted() {
    Problem problem = Problem.maximize(STIEFEL.parse("quad(A) / (lin(D) + 100)", INPUTS));
    assertThat(STIEFEL.solve(problem).status()).isEqualTo(Status.CONVERGED);
  }

  @Test
  void aNumeratorThatStaysNegativeLosesTheGuarantee() {
    Result result =
        STIEFEL.solve(
            Problem.maximize(STIEFEL.parse("-quad(A) / sqrt(quad(B))", INPUTS)).columns(2));
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.guarantee().holds()).isFalse();
    assertThat(result.guarantee().reason()).contains("numerator ≥ 0");
  }

  @Test
  void aUsersCompositionIsTrustedAsFarAsItDeclares() {
    Objective trace = STIEFEL.parse("quad(S)", INPUTS);
    Function<Curvature, Explanation> cosh =
        curvature ->
            STIEFEL.explain(
                Problem.maximize(
                        Objective.compose(
                            "cosh",
                            Composition.of(
                                x -> Math.cosh(x[0]),
                                x -> new double[] {Math.sinh(x[0])},
                                curvature,
                                Monotonicity.UNKNOWN),
                            trace))
                    .columns(2));
    assertThat(cosh.apply(Curvature.CONVEX).guarantee().holds()).isTrue();
    assertThat(cosh.apply(Curvature.UNKNOWN).guarantee().holds()).isFalse();
  }
}
