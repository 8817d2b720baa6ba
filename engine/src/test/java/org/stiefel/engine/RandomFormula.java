package org.stiefel.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.stiefel.Inputs;
import org.stiefel.Problem;
import org.stiefel.kernel.Field;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;

/** Draws a formula with its blocks and matrices: sometimes covered by a theorem, sometimes not. */
public final class RandomFormula {
  public final int n;
  public final int k;
  public final String text;
  public final boolean minimize;
  public final Matrices matrices;

  private final Random random;
  private final List<int[]> blocks = new ArrayList<>();
  private Inputs inputs = Inputs.none();

  private final Field field;

  public RandomFormula(long seed) {
    this(seed, Field.REAL);
  }

  /** In a complex formula, about one input in four stays real. */
  public RandomFormula(long seed, Field field) {
    this.field = field;
    matrices = new Matrices(seed);
    random = matrices.random();
    k = 1 + random.nextInt(5);
    n = k + 1 + random.nextInt(8);
    blocks.add(new int[] {1, k});
    if (k > 1 && random.nextInt(3) > 0) {
      int cut = 1 + random.nextInt(k - 1);
      blocks.add(new int[] {1, cut});
      blocks.add(new int[] {cut + 1, k});
      if (random.nextInt(4) == 0) {
        blocks.add(new int[] {cut, k});
      }
    }
    text = random.nextInt(6) == 0 ? ratio() : expression(1 + random.nextInt(2));
    minimize = random.nextInt(6) == 0;
  }

  public Problem problem(Stiefel stiefel) {
    Problem problem = Problem.maximize(stiefel.parse(text, inputs)).rows(n).columns(k);
    problem = field == Field.REAL ? problem : problem.complex();
    return minimize ? problem.minimized() : problem;
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String input(String prefix, Matrix matrix) {
    String name = prefix + (inputs.names().size() + 1);
    Operand value = matrix;
    if (field == Field.COMPLEX && random.nextInt(4) > 0) {
      ComplexMatrices complex = new ComplexMatrices(matrices);
      value =
          prefix.equals("D")
              ? complex.orthonormal(n, n).times(matrix.toComplex())
              : complex.twisted(matrix);
    }
    inputs = inputs.with(name, value);
    return name;
  }

  private String operator() {
    return input(
        "A",
        switch (random.nextInt(5)) {
          case 0 -> matrices.symmetric(n);
          case 1 -> matrices.definite(n).times(-0.5);
          case 2 -> matrices.ofRank(n, 1 + random.nextInt(n)).times(0.3);
          default -> matrices.definite(n).times(0.5);
        });
  }

  private String block(int width) {
    return input("D", matrices.general(n, width).times(0.4));
  }

  private String ratio() {
    String numerator =
        pick("quad(%1$s)", "lin(%2$s)", "quad(%1$s) + lin(%2$s)", "2*froblin(%2$s) - lin(%2$s) + 1")
            .formatted(operator(), block(k));
    String denominator = input("B", matrices.definite(n));
    String theta = pick("0.3", "0.5", "1", "1", "2");
    String form =
        pick(
            "(%s) / quad(%s)^%s",
            "(%s) / quad(%s)^%s", "(%s)^2 / quad(%s)^%s", "((%s) / quad(%s)^%s)^2");
    return form.formatted(numerator, denominator, theta);
  }

  private String expression(int depth) {
    if (depth == 0) {
      return atom();
    }
    return switch (random.nextInt(10)) {
      case 0 -> "exp(0.1*(%s))".formatted(atom());
      case 1 -> "(%s)^%s".formatted(expression(depth - 1), pick("2", "2", "3"));
      case 2 ->
          "%s(%s, %s)"
              .formatted(pick("norm", "logsumexp"), expression(depth - 1), expression(depth - 1));
      case 3 ->
          "%s - %s(quad(%s))"
              .formatted(atom(), pick("log", "sqrt"), input("B", matrices.definite(n)));
      default ->
          "%s %s %s"
              .formatted(expression(depth - 1), pick("+", "+", "+ 3*", "-"), expression(depth - 1));
    };
  }

  private String atom() {
    int[] block = blocks.get(random.nextInt(blocks.size()));
    int width = block[1] - block[0] + 1;
    String columns = "cols=" + block[0] + ":" + block[1];
    return switch (random.nextInt(10)) {
      case 0, 1 -> "quad(%s, %s)".formatted(operator(), columns);
      case 2 ->
          "quad(%s, m=%s, s=%s, %s)".formatted(operator(), pick("2", "3"), pick("1", "2"), columns);
      case 3, 4 -> "lin(%s, %s)".formatted(block(width), columns);
      case 5 ->
          "lin(%s, m=%s, s=%s, %s)"
              .formatted(block(width), pick("1", "2", "3"), pick("1", "1.5", "3"), columns);
      case 6 -> "frobquad(%s, %s)".formatted(operator(), columns);
      case 7 -> "froblin(%s, %s)".formatted(block(2), columns);
      case 8 -> "sum(density(%s)^%s)".formatted(columns, pick("2", "1.5"));
      default -> "quadform(density(), %s)".formatted(operator());
    };
  }

  @Override
  public String toString() {
    return (minimize ? "minimize " : "maximize ") + text + " over " + n + "×" + k;
  }
}
