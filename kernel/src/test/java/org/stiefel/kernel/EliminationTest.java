package org.stiefel.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ojalgo.matrix.decomposition.Eigenvalue;

class EliminationTest {
  private final SplittableRandom random = new SplittableRandom(5);

  private static Elimination analyse(Csr a) {
    return Elimination.of(a, Double.POSITIVE_INFINITY, Long.MAX_VALUE).orElseThrow();
  }

  private static Factor cholesky(Csr a) {
    return analyse(a).cholesky(a).orElseThrow();
  }

  /** The error in recovering a random X from AX. */
  private double error(Csr a, Factor factor, int columns) {
    Dense x = Dense.random(a.rows, columns, random);
    return factor.solve(a.multiply(1, x, 0, new Dense(a.rows, columns))).add(-1, x).maxAbs();
  }

  private double[] scalesOverTwelveDecades(int n) {
    return random.doubles(n, -6, 6).map(power -> Math.pow(10, power)).toArray();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7, 8, 9, 16, 17, 30, 49, 100})
  void solvesInAWindowAsTheDenseFactorDoes(int k) {
    Csr a = Patterns.random(700, 3000, 1, random).build();
    Dense whole = Dense.random(702, k + 3, random);
    Dense expected = whole.copy();
    Cholesky.overwrite(a.toDense()).orElseThrow().solve(expected.window(1, 2, 700, k));
    Dense window = whole.window(1, 2, 700, k);
    assertThat(cholesky(a).solve(window)).isSameAs(window);
    assertThat(whole.add(-1, expected).maxAbs()).isLessThan(1e-13);
  }

  @Test
  void solvesGraphsOfEveryDensityFromDiagonalToFull() {
    for (int trial = 0; trial < 240; trial++) {
      int n = 1 + random.nextInt(trial < 200 ? 40 : 1200);
      int edges = random.nextInt(1 + n * (1 + trial % 7));
      Csr a = Patterns.random(n, edges, 1 + trial % 5 * 3, random).build();
      assertThat(error(a, cholesky(a), 1 + trial % 19)).isLessThan(1e-11);
    }
  }

  @Test
  void longChainsDiagonalsAndArrowsCostLinearWork() {
    int n = 200_000;
    Patterns arrow = new Patterns(n).shift(1);
    for (int i = 0; i < n; i++) {
      arrow.spring(i, 0, 1).spring(i, n / 2, 1);
    }
    for (Patterns pattern : List.of(Patterns.grid(n).shift(1), new Patterns(n).shift(3), arrow)) {
      Csr a = pattern.build();
      Elimination elimination = Elimination.of(a, 50.0 * n, 300L * n).orElseThrow();
      assertThat(error(a, elimination.cholesky(a).orElseThrow(), 2)).isLessThan(1e-8);
    }
  }

  @Test
  void hubsAreOrderedAmongThemselves() {
    int hubs = 300;
    int n = hubs * 151;
    Patterns stars = new Patterns(n).shift(1);
    for (int i = 1; i < n; i++) {
      stars.spring(i, i < hubs ? (i - 1) / 2 : i % hubs, 1);
    }
    Csr a = stars.build();
    assertThat(analyse(a).multiplyAdds()).isLessThan(10.0 * n);
    assertThat(error(a, cholesky(a), 3)).isLessThan(1e-11);
  }

  @Test
  void solvesWithSeveralUnknownsAtEachNode() {
    Csr nodes = Patterns.random(300, 900, 12, random).build();
    Patterns blocks = new Patterns(3 * nodes.rows);
    for (int i = 0; i < nodes.rows; i++) {
      for (int e = nodes.starts[i]; e < nodes.starts[i + 1]; e++) {
        for (int entry = 0; entry < 9; entry++) {
          double value = nodes.values[e] * (entry % 4 == 0 ? 2 : 1);
          blocks.oneSided(3 * i + entry / 3, 3 * nodes.indices[e] + entry % 3, value);
        }
      }
    }
    Csr a = blocks.build();
    assertThat(error(a, cholesky(a), 12)).isLessThan(1e-11);
  }

  @Test
  void anExpanderIsRefusedAfterLittleWork() {
    // Polls come at even intervals of work, so they count it.
    Csr a = Patterns.random(50_000, 200_000, 1, random).build();
    AtomicInteger polls = new AtomicInteger();
    assertThat(
            Interruption.when(
                () -> polls.incrementAndGet() > 100, () -> Elimination.of(a, 1e10, Long.MAX_VALUE)))
        .isEmpty();
  }

  @Test
  void fillIsNearThatOfNestedDissection() {
    // George's bound for a square mesh is (31/4) n log₂ side; a band would hold n · side.
    assertThat(analyse(Patterns.grid(128, 128).build()).solveCost() / 2)
        .isLessThan(31.0 / 4 * 128 * 128 * 7);
  }

  @Test
  void dissectionFitsACubeIntoABudgetThatMinimumDegreeExceeds() {
    Csr a = Patterns.grid(24, 24, 24).build();
    Allowance unlimited = new Allowance(Double.POSITIVE_INFINITY, Long.MAX_VALUE);
    AssemblyTree greedy =
        MinimumDegree.order(Adjacency.of(a), new int[a.rows], unlimited, Interruption.forWork(0))
            .orElseThrow();
    Elimination elimination =
        Elimination.of(a, 0.9 * greedy.multiplyAdds, Long.MAX_VALUE).orElseThrow();
    assertThat(error(a, elimination.cholesky(a).orElseThrow(), 20)).isLessThan(1e-12);
  }

  @Test
  void limitsAreKept() {
    Csr a = Patterns.grid(30, 30).build();
    Elimination free = analyse(a);
    assertThat(Elimination.of(a, free.multiplyAdds(), free.bytes())).isPresent();
    assertThat(Elimination.of(a, free.multiplyAdds() / 2, Long.MAX_VALUE)).isEmpty();
    assertThat(Elimination.of(a, 1e30, free.bytes() / 2)).isEmpty();
  }

  @Test
  void aFullMatrixCostsWhatTheDenseFactorDoes() {
    Csr a = Patterns.random(30, 20_000, 1, random).build();
    assertThat(analyse(a).multiplyAdds()).isEqualTo(30.0 * 31 * 32 / 6);
    assertThat(analyse(a).solveCost()).isEqualTo(30.0 * 31);
  }

  @Test
  void oneAnalysisServesPartsOfItsPatternButNoOther() {
    Elimination elimination = analyse(Patterns.grid(20, 20).oneSided(3, 377, 0).build());
    Csr diagonal = new Patterns(400).shift(2).build();
    assertThat(error(diagonal, elimination.cholesky(diagonal).orElseThrow(), 4)).isLessThan(1e-15);
    Csr linked = Patterns.grid(20, 20).spring(3, 377, 1).build();
    assertThat(error(linked, elimination.cholesky(linked).orElseThrow(), 4)).isLessThan(1e-12);
    assertThatThrownBy(() -> analyse(diagonal).cholesky(linked))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> elimination.signed(Patterns.grid(5).build()))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> cholesky(diagonal).solve(new Dense(5, 1)))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void scalingAndPenaltiesDoNoHarm() {
    Csr a = Patterns.grid(25, 25).add(0, 0, 1e20).add(312, 312, 1e20).build();
    double[] scales = scalesOverTwelveDecades(a.rows);
    Csr scaled = Patterns.scaled(a, scales);
    Dense x = Dense.random(a.rows, 5, random);
    Elimination elimination = analyse(a);
    for (var factor : List.of(elimination.cholesky(scaled), elimination.signed(scaled))) {
      Dense b = a.multiply(1, x, 0, x.copy());
      factor.orElseThrow().solve(b.combineRows(0, 1, scales, b));
      assertThat(b.combineRows(0, 1, scales, b).add(-1, x).maxAbs()).isLessThan(1e-12);
    }
  }

  @Test
  void choleskyFindsTheEndOfTheSpectrum() {
    double least = Patterns.gridSpectrum(60, 50)[0];
    Elimination elimination = analyse(Patterns.grid(60, 50).build());
    assertThat(elimination.cholesky(Patterns.grid(60, 50).shift(-least * (1 - 1e-8)).build()))
        .hasValueSatisfying(factor -> assertThat(factor.negatives()).isZero());
    assertThat(elimination.cholesky(Patterns.grid(60, 50).shift(-least * (1 + 1e-8)).build()))
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY})
  void entriesThatAreNotFiniteAreRefused(double value) {
    for (int column : new int[] {40, 41}) {
      Csr a = Patterns.grid(9, 9).add(40, column, value).build();
      assertThat(analyse(a).cholesky(a)).isEmpty();
      assertThat(analyse(a).signed(a)).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({"40,31,1", "41,41,1", "11,11,11"})
  void inertiaIsRightNextToEigenvalues(int nx, int ny, int nz) {
    int[] sides = nz == 1 ? new int[] {nx, ny} : new int[] {nx, ny, nz};
    double[] spectrum = Patterns.gridSpectrum(sides);
    Elimination elimination = analyse(Patterns.grid(sides).build());
    for (int j = 0; j < 100; j += 3) {
      double shift = spectrum[j] * (j % 2 == 0 ? 1 + 1e-7 : 1 - 1e-7);
      Csr a = Patterns.grid(sides).shift(-shift).build();
      Csr scaled = Patterns.scaled(a, scalesOverTwelveDecades(a.rows));
      assertThat(elimination.signed(scaled).orElseThrow().negatives())
          .isEqualTo(IntStream.range(0, a.rows).filter(i -> spectrum[i] < shift).count());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 30, 500})
  void indefiniteMatricesHaveTheInertiaThatOjAlgoFinds(int n) {
    Csr a = Patterns.random(n, 6 * n, 2, random).shift(-9.3).build();
    Eigenvalue<Double> reference = Eigenvalue.R064.make(true);
    reference.computeValuesOnly(Patterns.toOjAlgo(a.toDense()));
    Factor factor = analyse(a).signed(a).orElseThrow();
    assertThat(factor.negatives())
        .isEqualTo(reference.getEigenvalues().stream().filter(z -> z.getReal() < 0).count());
    assertThat(error(a, factor, 1)).isLessThan(1e-8);
    assertThat(error(a, factor, 21)).isLessThan(1e-8);
  }

  @Test
  void aMissingDiagonalEntryFailsOnlyAsAZeroPivot() {
    Patterns constrained = new Patterns(201);
    for (int i = 0; i < 200; i++) {
      constrained.add(i, i, 1).add(i, 200, 1);
    }
    Csr a = constrained.build();
    assertThat(analyse(a).cholesky(a)).isEmpty();
    assertThat(analyse(a).signed(a).orElseThrow().negatives()).isOne();
    for (Csr singular : List.of(new Patterns(2).add(0, 1, 1).build(), new Patterns(1).build())) {
      assertThat(analyse(singular).signed(singular)).isEmpty();
    }
  }

  @Test
  void growthIsRefusedAtAnyScale() {
    Csr a = new Patterns(3).shift(1e-13).add(0, 1, 1).add(0, 2, 1).add(1, 2, 1).build();
    assertThat(analyse(a).signed(a)).isEmpty();
    assertThat(analyse(a).signed(Patterns.scaled(a, new double[] {1e9, 1, 1e-9}))).isEmpty();
  }

  @Test
  void resultsDependNeitherOnThreadsNorOnOtherSolves() {
    Csr a = Patterns.grid(18, 18, 18).shift(-0.5).build();
    Dense b = Dense.random(a.rows, 19, random);
    Supplier<Factor> factoring = () -> analyse(a).signed(a).orElseThrow();
    double[] alone = Parallel.limitedTo(1, () -> factoring.get().solve(b.copy()).data);
    Factor shared = factoring.get();
    shared.solve(new Dense(a.rows, 30).add(Double.NaN, new Dense(a.rows, 30)));
    assertThat(IntStream.range(0, 8).parallel().mapToObj(i -> shared.solve(b.copy()).data).toList())
        .allSatisfy(solution -> assertThat(solution).isEqualTo(alone));
  }

  @Test
  void analysisAndFactoringStopOnRequestButSolvesDoNot() {
    Csr a = Patterns.grid(16, 16, 16).build();
    Elimination elimination = analyse(a);
    List<Supplier<Object>> phases =
        List.of(() -> analyse(a), () -> elimination.cholesky(a), () -> elimination.signed(a));
    for (Supplier<Object> phase : phases) {
      AtomicInteger polls = new AtomicInteger();
      assertThatThrownBy(() -> Interruption.when(() -> polls.incrementAndGet() > 5, phase))
          .isInstanceOf(Interruption.Stopped.class);
    }
    Factor factor = elimination.cholesky(a).orElseThrow();
    assertThat(Interruption.when(() -> true, () -> error(a, factor, 40))).isLessThan(1e-12);
  }
}
