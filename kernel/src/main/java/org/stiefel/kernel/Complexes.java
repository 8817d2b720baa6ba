package org.stiefel.kernel;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/** The passes over complex matrices that treat the two parts of an entry differently. */
public final class Complexes {
  /** Between these, the squares of two parts neither overflow nor lose digits. */
  private static final double LEAST_SQUARE = 1e-280;

  private static final double LARGEST_SQUARE = 1e280;

  /** Rows that are transposed together, so that each line of the cache is used in full. */
  private static final int BLOCK = 16;

  private Complexes() {}

  /** The matrix with these real and imaginary parts; null stands for zeros. */
  public static Dense of(Dense real, @Nullable Dense imaginary) {
    Dense result = Field.COMPLEX.zeros(real.rows, real.columns);
    for (int i = 0; i < real.rows; i++) {
      spread(real, i, result.parts(), 0);
      if (imaginary != null) {
        spread(imaginary, i, result.parts(), 1);
      }
    }
    return result;
  }

  private static void spread(Dense from, int row, Dense parts, int part) {
    for (int j = 0; j < from.columns; j++) {
      parts.set(row, 2 * j + part, from.get(row, j));
    }
  }

  /** The absolute value of a complex number. */
  public static double modulus(double real, double imaginary) {
    double square = real * real + imaginary * imaginary;
    return square > LEAST_SQUARE && square < LARGEST_SQUARE
        ? Math.sqrt(square)
        : Math.hypot(real, imaginary);
  }

  /** The real matrix of a function of each entry's two parts. */
  static Dense map(Dense x, DoubleBinaryOperator function) {
    Dense result = new Dense(x.rows, x.columns);
    for (int i = 0; i < x.rows; i++) {
      for (int j = 0; j < x.columns; j++) {
        result.set(i, j, function.applyAsDouble(x.real(i, j), x.imaginary(i, j)));
      }
    }
    return result;
  }

  /** Adds each pair of numbers to one of the sums, and returns those. */
  static double[] addPairs(double[] pairs, double[] sums) {
    for (int j = 0; j < pairs.length; j++) {
      sums[j / 2] += pairs[j];
    }
    return sums;
  }

  /** Each of the first so many numbers twice. */
  static double[] twice(double[] numbers, int count) {
    double[] pairs = new double[2 * count];
    Arrays.setAll(pairs, j -> numbers[j / 2]);
    return pairs;
  }

  static void conjugate(Dense parts) {
    for (int i = 0; i < parts.rows; i++) {
      for (int at = parts.index(i, 1), end = parts.index(i, parts.columns); at < end; at += 2) {
        parts.data[at] = -parts.data[at];
      }
    }
  }

  static double asymmetry(Dense a) {
    double largest = 0;
    for (int i = 0; i < a.rows; i++) {
      for (int j = 0; j <= i; j++) {
        double difference =
            Math.max(
                Math.abs(a.real(i, j) - a.real(j, i)),
                Math.abs(a.imaginary(i, j) + a.imaginary(j, i)));
        largest = difference > largest ? difference : largest;
      }
    }
    return largest;
  }

  static void transpose(Dense x, Dense out) {
    for (int top = 0; top < x.rows; top += BLOCK) {
      for (int j = 0; j < x.columns; j++) {
        gather(x.parts(), top, Math.min(x.rows, top + BLOCK), j, out.parts());
      }
    }
  }

  static void mirrorUpper(Dense a) {
    for (int top = 0; top < a.rows; top += BLOCK) {
      for (int j = top; j < a.rows; j++) {
        gather(a.parts(), top, Math.min(j, top + BLOCK), j, a.parts());
        a.parts().set(j, 2 * j + 1, 0);
      }
    }
  }

  /** Writes the conjugates of some rows of column j to row j. */
  private static void gather(Dense x, int top, int bottom, int j, Dense out) {
    for (int i = top, from = x.index(top, 2 * j), to = out.index(j, 2 * top);
        i < bottom;
        i++, from += x.stride, to += 2) {
      out.data[to] = x.data[from];
      out.data[to + 1] = -x.data[from + 1];
    }
  }

  /** y += (real + i·imaginary)·x, on two runs of so many parts that do not overlap. */
  static void addMultiple(
      double[] y, int yt, double real, double imaginary, double[] x, int xt, int length) {
    for (int j = 0; j < length; j += 2) {
      double a = x[xt + j];
      double b = x[xt + j + 1];
      y[yt + j] += real * a - imaginary * b;
      y[yt + j + 1] += real * b + imaginary * a;
    }
  }

  /** x *= real + i·imaginary, on a run of so many parts. */
  static void scale(double[] x, int xt, double real, double imaginary, int length) {
    for (int j = xt; j < xt + length; j += 2) {
      double a = x[j];
      x[j] = real * a - imaginary * x[j + 1];
      x[j + 1] = real * x[j + 1] + imaginary * a;
    }
  }
}
