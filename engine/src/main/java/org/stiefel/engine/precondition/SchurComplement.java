package org.stiefel.engine.precondition;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.stiefel.kernel.Cholesky;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.kernel.Interruption;
import org.stiefel.kernel.Products;

/**
 * Finds the k×k matrix S that minimizes Σⱼ ½·sⱼᵀGⱼsⱼ − yⱼᵀsⱼ, for a definite Gⱼ of each column.
 * Each solver may overwrite its argument Y.
 */
final class SchurComplement {
  /** The solves in one step of Newton's method, as a rule. */
  private static final int SOLVES = 20;

  /** The conjugate gradients that one of them takes, as a rule. */
  private static final int GRADIENT_STEPS = 100;

  /** A product with one column is bound by memory, and this many times slower for each entry. */
  private static final int COLUMN_SLOWDOWN = 10;

  /**
   * The share of its diagonal that is added to a matrix that is to be factored: a few roundings.
   */
  private static final double FIRST_RIDGE = 1e-15;

  /** Each failed factorization multiplies it by this. */
  private static final double RIDGE_GROWTH = 100;

  /** The conjugate gradients cut their squared residual by this, so that steps stay tangent. */
  private static final double SOLVED = 1e-26;

  private final Dense[] grams;
  private final int k;
  private final Field field;

  private SchurComplement(Dense[] grams) {
    this.grams = grams;
    k = grams.length;
    field = grams[0].field();
  }

  /** What a {@link #symmetric} solver costs in one step of Newton's method. */
  static double price(int k, Field field) {
    return Math.min(priceFactored(k, field), priceIterated(k));
  }

  /** The real numbers in a symmetric or Hermitian k×k matrix. */
  static double order(int k, Field field) {
    return field == Field.REAL ? k * (k + 1.0) / 2 : (double) k * k;
  }

  /** The factor is real in either field, and a complex multiply-add is worth four real ones. */
  private static double priceFactored(int k, Field field) {
    double order = order(k, field);
    return order * order * (order / 3 + SOLVES * COLUMN_SLOWDOWN) / (field.parts() * field.parts());
  }

  private static double priceIterated(int k) {
    return SOLVES * GRADIENT_STEPS * COLUMN_SLOWDOWN * Math.pow(k, 3);
  }

  /** The solver over all matrices, column by column. */
  static UnaryOperator<Dense> free(Dense[] grams) {
    Cholesky[] factors = Arrays.stream(grams).map(SchurComplement::factor).toArray(Cholesky[]::new);
    return y -> {
      for (int j = 0; j < factors.length; j++) {
        factors[j].solve(y.columns(j, j + 1));
      }
      return y;
    };
  }

  /**
   * The solver over the symmetric matrices: by a factor with a row for each of their degrees of
   * freedom, or by conjugate gradients, whichever costs less.
   */
  static UnaryOperator<Dense> symmetric(Dense[] grams) {
    SchurComplement equation = new SchurComplement(grams);
    return priceFactored(equation.k, equation.field) <= priceIterated(equation.k)
        ? equation.factored()
        : equation::iterate;
  }

  /** A matrix that is definite but for rounding. */
  private static Cholesky factor(Dense a) {
    for (double ridge = FIRST_RIDGE; ridge < 1; ridge *= RIDGE_GROWTH) {
      Dense copy = a.copy();
      for (int i = 0; i < a.rows; i++) {
        copy.addToReal(i, i, ridge * a.real(i, i));
      }
      Optional<Cholesky> factor = Cholesky.overwrite(copy);
      if (factor.isPresent()) {
        return factor.get();
      }
    }
    throw new ArithmeticException("a Schur complement is not positive definite");
  }

  /** The unknown of the real part of the entries (i, j) and (j, i) of S. */
  private static int real(int i, int j) {
    return Math.max(i, j) * (Math.max(i, j) + 1) / 2 + Math.min(i, j);
  }

  /** That of their imaginary part, which has the sign of i − j; on the diagonal it is any. */
  private int imaginary(int i, int j) {
    return i == j ? 0 : real(k, 0) + real(Math.max(i, j) - 1, Math.min(i, j));
  }

  private UnaryOperator<Dense> factored() {
    boolean complex = field == Field.COMPLEX;
    int order = complex ? k * k : real(k, 0);
    Dense complement = new Dense(order, order);
    for (int j = 0; j < k; j++) {
      for (int i = 0; i < k; i++) {
        addRow(j, i, complement);
      }
    }
    Cholesky factor = factor(complement);
    return y -> {
      double[] packed = new double[order];
      for (int e = 0; e < k * k; e++) {
        int i = e / k;
        int j = e % k;
        packed[real(i, j)] += y.real(i, j);
        if (complex) {
          packed[imaginary(i, j)] += Integer.signum(i - j) * y.imaginary(i, j);
        }
      }
      factor.solve(new Dense(order, 1, packed));
      for (int e = 0; e < k * k; e++) {
        int i = e / k;
        int j = e % k;
        y.set(
            i,
            j,
            packed[real(i, j)],
            complex ? Integer.signum(i - j) * packed[imaginary(i, j)] : 0);
      }
      return y;
    };
  }

  /** Adds row i of Gⱼ. With G = R + iK and s = a + ib, sᴴGs = aᵀRa + bᵀRb + bᵀKa − aᵀKb. */
  private void addRow(int j, int i, Dense complement) {
    for (int l = 0; l < k; l++) {
      double r = grams[j].real(i, l);
      complement.increment(real(i, j), real(l, j), r);
      if (field == Field.COMPLEX) {
        int left = Integer.signum(i - j);
        int right = Integer.signum(l - j);
        complement.increment(imaginary(i, j), imaginary(l, j), left * right * r);
        complement.increment(imaginary(i, j), real(l, j), left * grams[j].imaginary(i, l));
        complement.increment(real(i, j), imaginary(l, j), -right * grams[j].imaginary(i, l));
      }
    }
  }

  private Dense iterate(Dense y) {
    Dense s = y.zerosLike();
    Dense residual = y.symmetrize();
    Dense direction = y.zerosLike();
    Dense image = y.zerosLike();
    double previous = 0;
    double target = 0;
    Interruption interruption = Interruption.forWork((double) k * k * k * k);
    for (int step = 0; step < k * k; step++) {
      interruption.poll();
      image.set(residual).divide((i, j) -> grams[j].real(i, i) + grams[i].real(j, j));
      double energy = residual.dot(image);
      target = step == 0 ? SOLVED * energy : target;
      if (energy <= target) {
        break;
      }
      direction.combine(step == 0 ? 0 : energy / previous, 1, image);
      for (int j = 0; j < k; j++) {
        Products.multiply(1, direction.rows(j, j + 1), grams[j], 0, image.rows(j, j + 1));
      }
      double length = energy / direction.dot(image.symmetrize());
      s.add(length, direction);
      residual.add(-length, image);
      previous = energy;
    }
    return s;
  }
}
