package org.stiefel.engine.tape;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.stiefel.kernel.Dense;

/**
 * Passes over matrices without gaps between their rows. Each overwrites {@code out} with keep · out
 * + its result, where keep is 0 or 1.
 *
 * <p>The JIT vectorizes a loop only if all its arrays have the same index, which those of a frame's
 * own storage have.
 */
final class Loops {
  /** Entries that are added up plainly, before their sum is added with compensation. */
  private static final int RUN = 512;

  private Loops() {}

  static int size(Dense x) {
    return x.rows * x.columns;
  }

  /** Fills a matrix with the number in a 1×1 matrix of its field. */
  static void fill(Dense number, double keep, Dense out) {
    if (!out.isComplex()) {
      fill(number.get(0, 0), keep, out);
      return;
    }
    double[] parts = cleared(keep, out.parts());
    for (int i = 0; i < 2 * size(out); i += 2) {
      parts[i] += number.real(0, 0);
      parts[i + 1] += number.imaginary(0, 0);
    }
  }

  static void fill(double value, double keep, Dense out) {
    if (keep == 0) {
      Arrays.fill(out.data, out.offset, out.offset + size(out), value);
    } else {
      out.map(entry -> entry + value);
    }
  }

  /** The sum of all entries, as a 1×1 matrix. */
  static Dense total(Dense x) {
    Dense sum = x.field().zeros(1, 1);
    if (x.isComplex()) {
      sum.set(0, 0, realTotal(x.real()), realTotal(x.imaginary()));
    } else {
      sum.set(0, 0, realTotal(x));
    }
    return sum;
  }

  private static double realTotal(Dense x) {
    Total total = new Total();
    int end = x.offset + size(x);
    for (int from = x.offset; from < end; from += RUN) {
      total.add(sum(x.data, from, Math.min(end, from + RUN)));
    }
    return total.value();
  }

  private static double sum(double[] x, int from, int to) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      s0 += x[i];
      s1 += x[i + 1];
      s2 += x[i + 2];
      s3 += x[i + 3];
    }
    for (; i < to; i++) {
      s0 += x[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** Each entry of a times the conjugate of that of b. */
  static void multiplyConjugate(Dense a, Dense b, double keep, Dense out) {
    if (out.isComplex()) {
      multiplyComplex(a.parts(), b.parts(), -1, keep, out.parts());
    } else {
      multiply(a, b, keep, out);
    }
  }

  /** The sign is that of the imaginary parts of b. The result may be one of the factors. */
  private static void multiplyComplex(Dense a, Dense b, int sign, double keep, Dense out) {
    for (int i = 0, size = size(out); i < size; i += 2) {
      double p = a.data[a.offset + i];
      double q = a.data[a.offset + i + 1];
      double r = b.data[b.offset + i];
      double s = sign * b.data[b.offset + i + 1];
      out.data[i] = (keep == 0 ? 0 : out.data[i]) + (p * r - q * s);
      out.data[i + 1] = (keep == 0 ? 0 : out.data[i + 1]) + (p * s + q * r);
    }
  }

  /** The real part of each entry of a times the conjugate of that of b. */
  static void entryDots(Dense a, Dense b, double keep, Dense out) {
    if (!a.isComplex()) {
      multiply(a, b, keep, out);
      return;
    }
    Dense x = a.parts();
    Dense y = b.parts();
    double[] sums = cleared(keep, out);
    for (int i = 0, size = size(out); i < size; i++) {
      sums[i] +=
          x.data[x.offset + 2 * i] * y.data[y.offset + 2 * i]
              + x.data[x.offset + 2 * i + 1] * y.data[y.offset + 2 * i + 1];
    }
  }

  static void multiply(Dense a, Dense b, double keep, Dense out) {
    if (out.isComplex()) {
      multiplyComplex(a.parts(), b.parts(), 1, keep, out.parts());
    } else if (a.offset == 0 && b.offset == 0 && keep == 0) {
      multiply(a.data, b.data, out.data, size(out));
    } else {
      multiplyAdd(a.data, a.offset, b.data, b.offset, cleared(keep, out), 0, size(out));
    }
  }

  static void multiply(double[] a, double[] b, double[] out, int length) {
    for (int i = 0; i < length; i++) {
      out[i] = a[i] * b[i];
    }
  }

  private static void multiplyAdd(
      double[] a, int at, double[] b, int bt, double[] out, int to, int length) {
    for (int i = 0; i < length; i++) {
      out[to + i] += a[at + i] * b[bt + i];
    }
  }

  private static double[] cleared(double keep, Dense out) {
    return (keep == 0 ? out.clear() : out).data;
  }

  static void rowDots(Dense a, Dense b, double keep, Dense out) {
    double[] sums = cleared(keep, out);
    for (int i = 0; i < a.rows; i++) {
      sums[i] += dot(a.data, a.index(i, 0), b.data, b.index(i, 0), a.columns);
    }
  }

  private static double dot(double[] a, int at, double[] b, int bt, int length) {
    double sum = 0;
    for (int j = 0; j < length; j++) {
      sum += a[at + j] * b[bt + j];
    }
    return sum;
  }

  static void columnDots(Dense a, Dense b, double keep, Dense out) {
    a.addColumnDots(b, cleared(keep, out));
  }

  static void scaleColumns(Dense x, double[] factors, double keep, Dense out) {
    if (x.isComplex()) {
      double[] twice = IntStream.range(0, 2 * x.columns).mapToDouble(j -> factors[j / 2]).toArray();
      scaleColumns(x.parts(), twice, keep, out.parts());
      return;
    }
    double[] result = cleared(keep, out);
    for (int i = 0; i < x.rows; i++) {
      multiplyAdd(x.data, x.index(i, 0), factors, 0, result, out.index(i, 0), x.columns);
    }
  }

  /** Kahan's sum: a plain one of many terms is too rough for the safeguards. */
  static final class Total {
    private double sum;
    private double lost;

    void add(double term) {
      double corrected = term - lost;
      double next = sum + corrected;
      lost = (next - sum) - corrected;
      sum = next;
    }

    double value() {
      return sum;
    }
  }
}
