package org.stiefel.engine;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.stiefel.Inputs;
import org.stiefel.Problem;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.ComplexSparseMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SparseMatrix;

/** Draws a complex matrix formula together with its literal meaning, entry by entry. */
public final class RandomComplexFormula {
  private static final int N = 5;
  private static final int K = 3;

  public final Matrices matrices;
  private final ComplexMatrices complex;
  private final Random random;
  private final List<String> unknowns;
  private final Part root;
  private Inputs inputs = Inputs.none();

  /** A text with its value at the unknowns. */
  private record Part(String text, Function<Map<String, ComplexMatrix>, ComplexMatrix> value) {
    Part map(String form, UnaryOperator<ComplexMatrix> f) {
      return new Part(form.formatted(text), value.andThen(f));
    }

    Part with(String form, Part other, BinaryOperator<ComplexMatrix> f) {
      return new Part(
          form.formatted(text, other.text), at -> f.apply(value.apply(at), other.value.apply(at)));
    }

    Part times(Part other) {
      return with("(%s @ %s)", other, ComplexMatrix::times);
    }

    Part adjoint() {
      return map("%s.H", ComplexMatrix::adjoint);
    }

    Part turned() {
      return map("%s.T", x -> x.adjoint().conjugate());
    }

    Part real() {
      return map("real(%s)", x -> x.real().toComplex());
    }

    Part trace() {
      return map("trace(%s)", x -> number(x.real().trace(), x.imaginary().trace()));
    }

    Part sum() {
      return map("sum(%s)", x -> number(x.real().sum(), x.imaginary().sum()));
    }

    Part sumOfSquares() {
      return map("sumsq(%s)", x -> number(x.dot(x), 0));
    }

    Part entrywise(String form, DoubleBinaryOperator real, DoubleBinaryOperator imaginary) {
      return map(
          form,
          x ->
              ComplexMatrix.of(
                  Matrix.of(
                      x.rows(),
                      x.columns(),
                      (i, j) -> real.applyAsDouble(x.real(i, j), x.imaginary(i, j))),
                  Matrix.of(
                      x.rows(),
                      x.columns(),
                      (i, j) -> imaginary.applyAsDouble(x.real(i, j), x.imaginary(i, j)))));
    }
  }

  public RandomComplexFormula(long seed, int count) {
    matrices = new Matrices(seed);
    complex = new ComplexMatrices(matrices);
    random = matrices.random();
    unknowns = count == 1 ? List.of("P") : List.of("U", "V");
    Part sum = number(2);
    for (String name : unknowns) {
      inputs = count == 1 ? inputs : inputs.withUnknown(name, K);
      sum =
          sum.with(
              "%s + %s",
              unknown(name).adjoint().times(given(N, K)).trace().real(), ComplexMatrix::plus);
    }
    root =
        count == 1 && random.nextBoolean()
            ? number(1).with("%s + %s", form(hermitian(N)).trace(), ComplexMatrix::plus)
            : sum;
  }

  public Problem problem(Stiefel stiefel) {
    return Problem.maximize(stiefel.parse(root.text, inputs)).columns(K).complex();
  }

  public double valueAt(Map<String, ComplexMatrix> point) {
    return root.value.apply(point).real(0, 0);
  }

  private static ComplexMatrix number(double real, double imaginary) {
    return ComplexMatrix.ofRowMajor(1, 1, real, imaginary);
  }

  private Part input(Operand matrix) {
    String name = "A" + inputs.names().size();
    inputs = inputs.with(name, matrix);
    return new Part(name, at -> matrix.toComplex());
  }

  private Part given(int rows, int columns) {
    ComplexMatrix z = complex.general(rows, columns).times(0.5);
    return input(
        switch (random.nextInt(6)) {
          case 0 -> z.real();
          case 1 -> ComplexSparseMatrix.of(sparse(z.real()), sparse(z.imaginary()));
          default -> z;
        });
  }

  private SparseMatrix sparse(Matrix x) {
    SparseMatrix.Builder builder = SparseMatrix.builder(x.rows(), x.columns());
    IntStream.range(0, x.rows() * x.columns())
        .filter(e -> e == 0 || random.nextBoolean())
        .forEach(
            e ->
                builder.add(
                    e / x.columns(), e % x.columns(), x.get(e / x.columns(), e % x.columns())));
    return builder.build();
  }

  private Part hermitian(int n) {
    return input(random.nextBoolean() ? complex.hermitian(n) : complex.definite(n));
  }

  private static Part unknown(String name) {
    return new Part(name, at -> at.get(name));
  }

  private Part unknown() {
    return unknown(unknowns.get(random.nextInt(unknowns.size())));
  }

  private Part form(Part middle) {
    Part p = unknown();
    return p.adjoint().times(middle).times(p);
  }

  private int size() {
    return random.nextBoolean() ? N : K;
  }

  /** A real number. */
  private Part number(int depth) {
    int n = size();
    return switch (random.nextInt(depth > 1 ? 14 : 11)) {
      case 0 -> matrix(n, n, 2).trace().real();
      case 1 -> matrix(n, size(), 2).sumOfSquares();
      case 2 -> matrix(n, size(), 2).sum().entrywise("imag(%s)", (a, b) -> b, (a, b) -> 0);
      case 3 -> vector(n).sumOfSquares();
      case 4 -> entries(vector(n), vector(n)).sum().real();
      case 5 -> form(hermitian(N)).times(hermitian(K)).trace();
      case 6 ->
          given(4, N)
              .times(unknown())
              .entrywise("abs(%s).^4", (a, b) -> Math.pow(a * a + b * b, 2), (a, b) -> 0)
              .sum();
      case 7 -> diagonal(form(random.nextBoolean() ? hermitian(N) : given(N, N))).sumOfSquares();
      case 8 ->
          form(input(complex.definite(N)))
              .map(
                  "logdet(%s)",
                  x ->
                      number(
                          Arrays.stream(Matrices.eigenvalues(ComplexMatrices.realForm(x)))
                                  .map(Math::log)
                                  .sum()
                              / 2,
                          0));
      case 9 ->
          diagonal(form(input(complex.definite(N))))
              .entrywise("log(%s)", (a, b) -> Math.log(a), (a, b) -> 0)
              .sum();
      case 10 -> entries(matrix(n, K, 1), matrix(n, K, 1)).sum().real();
      case 11 -> entries(number(1), number(1));
      case 12 -> entries(matrix(n, n, 1).trace(), number(1)).real();
      default ->
          matrix(n, n, 1)
              .trace()
              .entrywise("abs(%s + 9)", (a, b) -> Math.hypot(a + 9, b), (a, b) -> 0);
    };
  }

  private static Part entries(Part a, Part b) {
    return a.with("(%s .* %s)", b, RandomComplexFormula::entries);
  }

  private static ComplexMatrix entries(ComplexMatrix x, ComplexMatrix y) {
    return ComplexMatrix.of(
        Matrix.of(
            x.rows(),
            x.columns(),
            (i, j) -> x.real(i, j) * y.real(i, j) - x.imaginary(i, j) * y.imaginary(i, j)),
        Matrix.of(
            x.rows(),
            x.columns(),
            (i, j) -> x.real(i, j) * y.imaginary(i, j) + x.imaginary(i, j) * y.real(i, j)));
  }

  private static Part diagonal(Part square) {
    return square.map(
        "diag(%s)",
        x ->
            ComplexMatrix.of(
                Matrix.of(x.rows(), 1, (i, j) -> x.real(i, i)),
                Matrix.of(x.rows(), 1, (i, j) -> x.imaginary(i, i))));
  }

  private static ComplexMatrix ones(int rows, int columns) {
    return Matrix.of(rows, columns, (i, j) -> 1).toComplex();
  }

  private Part vector(int n) {
    return switch (random.nextInt(3)) {
      case 0 -> diagonal(matrix(n, n, 2));
      case 1 -> matrix(n, size(), 2).map("rowsum(%s)", x -> x.times(ones(x.columns(), 1)));
      default ->
          matrix(size(), n, 2)
              .map("colsum(%s)", x -> ones(1, x.rows()).times(x).adjoint().conjugate());
    };
  }

  private Part matrix(int rows, int columns, int depth) {
    if (depth == 0) {
      Part p = unknown();
      if (random.nextInt(4) == 0) {
        return given(rows, columns);
      }
      if (rows == columns) {
        return rows == N
            ? p.times(unknown().adjoint())
            : form(random.nextBoolean() ? hermitian(N) : given(N, N));
      }
      return rows == N ? p : p.adjoint();
    }
    int inner = size();
    return switch (random.nextInt(14)) {
      case 0 -> matrix(columns, rows, depth - 1).adjoint();
      case 1 -> matrix(columns, rows, depth - 1).turned();
      case 2 -> matrix(rows, columns, depth - 1).map("conj(%s)", ComplexMatrix::conjugate);
      case 3 -> matrix(rows, columns, depth - 1).real();
      case 4 -> entries(matrix(rows, columns, depth - 1), matrix(rows, columns, depth - 1));
      case 5 ->
          matrix(rows, columns, depth - 1)
              .with("(%s - %s)", matrix(rows, columns, depth - 1), ComplexMatrix::minus);
      case 6 -> matrix(rows, columns, depth - 1).map("((0.5 - 2j) * %s)", x -> x.times(0.5, -2));
      case 7 -> holomorphic(matrix(rows, columns, depth - 1));
      case 8 ->
          matrix(inner, inner, 0)
              .trace()
              .with(
                  "(%s * %s)",
                  matrix(rows, columns, depth - 1),
                  (a, x) -> x.times(a.real(0, 0), a.imaginary(0, 0)));
      case 9 ->
          matrix(rows, columns, depth - 1)
              .map("(%s + 1j)", x -> x.plus(ones(rows, columns).times(0, 1)));
      default -> matrix(rows, inner, depth - 1).times(matrix(inner, columns, depth - 1));
    };
  }

  private Part holomorphic(Part x) {
    return switch (random.nextInt(5)) {
      case 0 -> x.entrywise("(%s.^2)", (a, b) -> a * a - b * b, (a, b) -> 2 * a * b);
      case 1 ->
          x.entrywise(
              "exp(%s/4)",
              (a, b) -> Math.exp(a / 4) * Math.cos(b / 4),
              (a, b) -> Math.exp(a / 4) * Math.sin(b / 4));
      case 2 ->
          x.entrywise(
              "log(%s + 9)",
              (a, b) -> Math.log(Math.hypot(a + 9, b)), (a, b) -> Math.atan2(b, a + 9));
      case 3 ->
          x.entrywise(
              "tanh(%s/8)",
              (a, b) -> Math.sinh(a / 4) / (Math.cosh(a / 4) + Math.cos(b / 4)),
              (a, b) -> Math.sin(b / 4) / (Math.cosh(a / 4) + Math.cos(b / 4)));
      default ->
          x.entrywise(
              "(1 ./ (%s + 9))",
              (a, b) -> (a + 9) / ((a + 9) * (a + 9) + b * b),
              (a, b) -> -b / ((a + 9) * (a + 9) + b * b));
    };
  }

  @Override
  public String toString() {
    return root.text;
  }
}
