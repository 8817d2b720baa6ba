package org.stiefel.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.stiefel.kernel.Field.COMPLEX;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ComplexFactorizationsTest {
  private final SplittableRandom random = new SplittableRandom(2);

  private static double departure(Dense q) {
    return Products.gram(q).addDiagonal(-1).maxAbs();
  }

  private Dense unitary(int rows, int columns) {
    return Polar.of(COMPLEX.random(rows, columns, random));
  }

  private static void assertDecomposes(Dense a, Eigen eigen) {
    double size = Math.max(a.norm(), Double.MIN_NORMAL);
    double[] twice = Eigen.valuesOf(RealForm.of(a));
    for (int j = 0; j < a.rows; j++) {
      assertThat(eigen.values[j] / size).isCloseTo(twice[2 * j] / size, within(1e-14));
    }
    assertThat(departure(eigen.vectors)).isLessThan(1e-13);
    Dense residual =
        a.times(eigen.vectors).add(-1, eigen.vectors.copy().scaleColumns(eigen.values));
    assertThat(residual.maxAbs() / size).isLessThan(1e-14);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 16, 17, 33, 49, 150})
  void hermitianMatricesAreDecomposed(int n) {
    Dense full = COMPLEX.random(n, n, random).symmetrize();
    Dense clustered = unitary(n, (n + 1) / 2);
    List<Dense> matrices =
        List.of(
            full,
            full.copy().scale(1e200),
            full.copy().scale(1e-200),
            full.real().in(COMPLEX),
            clustered.timesTranspose(clustered).symmetrize(),
            COMPLEX.identity(n, n),
            COMPLEX.zeros(n, n));
    for (Dense a : matrices) {
      assertDecomposes(a, Eigen.of(a));
      assertDecomposes(a, Eigen.top(a, n / 3));
    }
  }

  @Test
  void gradedEigenvaluesKeepTheirDigits() {
    int n = 12;
    double[] units = IntStream.range(0, n).mapToDouble(i -> Math.pow(10, i * 5 % n - 6)).toArray();
    Dense a = Products.gram(COMPLEX.random(3 * n, n, random).scaleColumns(units));
    double logs = Arrays.stream(Eigen.ofGraded(a).values).map(Math::log).sum();
    double[] pivots = Cholesky.overwrite(a).orElseThrow().pivots();
    assertThat(logs).isCloseTo(2 * Arrays.stream(pivots).map(Math::log).sum(), within(1e-8));
  }

  @ParameterizedTest
  @CsvSource({"1,1,0", "9,4,0", "40,40,12", "60,20,18", "30,30,400"})
  void polarFactorsAndSingularValues(int rows, int columns, double decades) {
    double[] values =
        IntStream.range(0, columns)
            .mapToDouble(j -> Math.pow(10, -decades * j / columns))
            .toArray();
    Dense a = unitary(rows, columns).scaleColumns(values).times(unitary(columns, columns));
    Dense q = Polar.of(a);
    assertThat(departure(q)).isLessThan(1e-13);
    assertThat(q.transposeTimes(a).asymmetry()).isLessThan(1e-12);
    assertThat(q.dot(a)).isCloseTo(Arrays.stream(values).sum(), within(1e-12));
    Svd svd = new Svd(a);
    assertThat(svd.values).containsExactly(values, within(1e-13));
    assertThat(departure(svd.left)).isLessThan(1e-12);
    assertThat(svd.left.scaleColumns(values).timesTranspose(svd.right).add(-1, a).maxAbs())
        .isLessThan(1e-13);
  }

  @ParameterizedTest
  @CsvSource({"1,1", "11,3", "70,60", "300,5"})
  void choleskySolves(int n, int columns) {
    for (Field field : Field.values()) {
      Dense a = Products.gram(field.random(2 * n, n, random));
      Dense x = COMPLEX.random(n, columns, random);
      Dense solved = Cholesky.overwrite(a.copy()).orElseThrow().solve(a.times(x));
      assertThat(solved.add(-1, x).maxAbs()).isLessThan(1e-12);
    }
    Dense tall = COMPLEX.random(2 * n, n, random);
    assertThat(departure(Cholesky.overwrite(Products.gram(tall)).orElseThrow().solveRight(tall)))
        .isLessThan(1e-13);
  }

  @Test
  void luSolvesAndFindsTheDeterminant() {
    Dense q = unitary(7, 7);
    Dense scaled = q.transpose();
    Rows.scale(scaled, 3, 2 * Math.cos(2.5), 2 * Math.sin(2.5), 0);
    Dense a = q.times(scaled);
    Lu lu = Lu.of(a).orElseThrow();
    assertThat(lu.argument()).isCloseTo(2.5, within(1e-13));
    assertThat(Arrays.stream(lu.pivots()).reduce(1, (x, y) -> x * y)).isCloseTo(2, within(1e-13));
    assertThat(lu.solve(a.copy()).addDiagonal(-1).maxAbs()).isLessThan(1e-13);
  }

  /** A square lattice in a magnetic field, with this number on its diagonal. */
  private static Csr lattice(int side, double diagonal) {
    int n = side * side;
    Dense a = COMPLEX.identity(n, n).scale(diagonal);
    for (int i = 0; i + 1 < n; i++) {
      a.set(i, i + 1, -Math.cos(0.3 * (i / side)), -Math.sin(0.3 * (i / side)));
      if (i + side < n) {
        a.set(i, i + side, -1, 0);
      }
    }
    a.mirrorUpper();
    int[] stored = IntStream.range(0, n * n).filter(e -> a.modulus(e / n, e % n) > 0).toArray();
    Csr real =
        Csr.assemble(
            n,
            n,
            stored.length,
            Arrays.stream(stored).map(e -> e / n).toArray(),
            Arrays.stream(stored).map(e -> e % n).toArray(),
            Arrays.stream(stored).mapToDouble(e -> a.real(e / n, e % n)).toArray());
    return real.with(
        real.values, Arrays.stream(stored).mapToDouble(e -> a.imaginary(e / n, e % n)).toArray());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5, 60})
  void sparseFactorsSolveAndCountNegativeEigenvalues(int columns) {
    Csr definite = lattice(15, 4.1);
    Csr indefinite = lattice(15, 2.9);
    Elimination plan = Elimination.of(definite, 1e12, Long.MAX_VALUE).orElseThrow();
    Factor signed = plan.signed(indefinite).orElseThrow();
    assertThat(plan.cholesky(indefinite)).isEmpty();
    assertThat((long) signed.negatives())
        .isPositive()
        .isEqualTo(
            Arrays.stream(Eigen.valuesOf(indefinite.toDense())).filter(value -> value < 0).count());
    Dense x = RealForm.window(COMPLEX, definite.rows, columns, random);
    assertThat(signed.solve(indefinite.toDense().times(x)).add(-1, x).maxAbs()).isLessThan(1e-9);
    Elimination realPlan = Elimination.of(definite.real(), 1e12, Long.MAX_VALUE).orElseThrow();
    for (Factor factor :
        List.of(
            plan.cholesky(definite.real()).orElseThrow(),
            realPlan.cholesky(definite.real()).orElseThrow())) {
      assertThat(factor.solve(definite.real().toDense().times(x)).add(-1, x).maxAbs())
          .isLessThan(1e-12);
    }
  }
}
