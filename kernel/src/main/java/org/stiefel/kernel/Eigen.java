package org.stiefel.kernel;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The symmetric eigenproblem, by Householder reduction and the implicit QL method.
 *
 * <p>Solvers call it on small matrices at every step of a young JVM, so it is a few short loops
 * over whole rows, which the JIT compiles early and vectorizes. Its iteration is capped.
 */
public final class Eigen {
  /** Sweeps for each eigenvalue, on average; the first of a large cluster may take many more. */
  private static final int MAX_SWEEPS = 60;

  /** Columns of the eigenvector matrix that one thread rotates within its cache. */
  private static final int SLICE = 128;

  private static final int ROTATION_BATCH = 32;

  /** The eigenvalues, largest first. */
  public final double[] values;

  /** The eigenvectors as columns, in the same order; no columns if they were not asked for. */
  public final Dense vectors;

  Eigen(double[] values, Dense vectors) {
    this.values = values;
    this.vectors = vectors;
  }

  /**
   * Decomposes the symmetric matrix whose lower triangle is that of {@code a}. All errors are
   * relative to the largest eigenvalue.
   */
  public static Eigen of(Dense a) {
    return decompose(a, true);
  }

  /** The same, but where rows differ widely in size, small eigenvalues keep their own digits. */
  public static Eigen ofGraded(Dense a) {
    return GradedEigen.refine(a, of(a));
  }

  /** The eigenvalues alone, largest first. */
  public static double[] valuesOf(Dense a) {
    return decompose(a, false).values;
  }

  /**
   * The eigenvalues of a tridiagonal matrix, and the last entry of each eigenvector as one row.
   * Entry i of {@code off} couples i and i + 1.
   */
  public static Eigen ofTridiagonal(double[] diagonal, double[] off, int n) {
    double[][][] slices = new double[1][n][1];
    slices[0][n - 1][0] = 1;
    double[] d = Arrays.copyOf(diagonal, n);
    double[] e = Arrays.copyOf(off, n);
    e[n - 1] = 0;
    double scale = scaleOf(Math.max(new Dense(1, n, d).maxAbs(), new Dense(1, n, e).maxAbs()));
    new Dense(1, n, d).scale(1 / scale);
    new Dense(1, n, e).scale(1 / scale);
    diagonalize(d, e, new Rotations(slices, n), Interruption.forWork(0));
    return sorted(d, scale, slices, 1);
  }

  /** Returns V · diag(f(λ)) · Vᵀ. */
  public Dense apply(DoubleUnaryOperator f) {
    double[] mapped = new double[values.length];
    for (int i = 0; i < mapped.length; i++) {
      mapped[i] = f.applyAsDouble(values[i]);
    }
    return vectors.copy().scaleColumns(mapped).timesTranspose(vectors);
  }

  /** A power of two near the largest entry; dividing by it keeps all squares within range. */
  private static double scaleOf(double largest) {
    if (!Double.isFinite(largest)) {
      throw new ArithmeticException("an eigenproblem has an entry that is not finite");
    }
    return largest == 0 ? 1 : Math.scalb(1.0, Math.max(-1000, Math.getExponent(largest)));
  }

  private static Eigen decompose(Dense a, boolean withVectors) {
    int n = a.rows;
    Interruption interruption = Interruption.forWork((double) n * n * n);
    double scale = scaleOf(a.maxAbs());
    double[][] lower = new double[n][];
    for (int i = 0; i < n; i++) {
      lower[i] = new double[i + 1];
      Entrywise.combine(0, lower[i], 0, 1 / scale, a.data, a.index(i, 0), i + 1);
    }
    double[] d = new double[n];
    double[] e = new double[n];
    tridiagonalize(lower, d, e, interruption);
    double[][][] slices = new double[withVectors ? (n + SLICE - 1) / SLICE : 0][][];
    Parallel.forEach(
        slices.length,
        (long) n * n * n,
        s -> slices[s] = reflectIdentity(lower, s * SLICE, interruption));
    diagonalize(d, e, new Rotations(slices, n), interruption);
    return sorted(d, scale, slices, withVectors ? n : 0);
  }

  /** Leaves in row i the vector u, of length i, of the reflector I − uuᵀ that cleared that row. */
  private static void tridiagonalize(
      double[][] a, double[] d, double[] e, Interruption interruption) {
    int n = d.length;
    double[] w = new double[n];
    for (int i = n - 1; i > 0; i--) {
      interruption.poll();
      double[] u = a[i];
      d[i] = u[i];
      double norm = Math.sqrt(Entrywise.dot(u, 0, u, 0, i));
      if (norm < 1e-100) {
        Arrays.fill(u, 0);
        continue;
      }
      e[i - 1] = -Math.copySign(norm, u[i - 1]);
      double factor = 1 / Math.sqrt(norm * (norm + Math.abs(u[i - 1])));
      u[i - 1] -= e[i - 1];
      Entrywise.combine(0, u, 0, factor, u, 0, i);
      reflectBothSides(a, u, i, w);
    }
    if (n > 0) {
      d[0] = a[0][0];
    }
  }

  /** Applies I − uuᵀ to both sides of the leading block of this order; w is work space. */
  private static void reflectBothSides(double[][] a, double[] u, int order, double[] w) {
    for (int r = 0; r < order; r++) {
      w[r] = Entrywise.dot(a[r], 0, u, 0, r + 1);
      addMultiple(w, u[r], a[r], r);
    }
    addMultiple(w, -0.5 * Entrywise.dot(w, 0, u, 0, order), u, order);
    for (int r = 0; r < order; r++) {
      subtractPair(a[r], u[r], w, w[r], u, r + 1);
    }
  }

  /** Columns {@code first} onward, at most {@link #SLICE}, of Qᵀ, where QᵀAQ is tridiagonal. */
  private static double[][] reflectIdentity(
      double[][] reflectors, int first, Interruption interruption) {
    int n = reflectors.length;
    int width = Math.min(SLICE, n - first);
    double[][] slice = new double[n][width];
    for (int j = 0; j < width; j++) {
      slice[first + j][j] = 1;
    }
    double[] sum = new double[width];
    for (int i = n - 1; i > 0; i--) {
      if (i % SLICE == 0) {
        interruption.poll();
      }
      double[] u = reflectors[i];
      Arrays.fill(sum, 0);
      for (int r = 0; r < i; r++) {
        addMultiple(sum, u[r], slice[r], width);
      }
      for (int r = 0; r < i; r++) {
        addMultiple(slice[r], -u[r], sum, width);
      }
    }
    return slice;
  }

  private static void addMultiple(double[] y, double weight, double[] x, int length) {
    for (int j = 0; j < length; j++) {
      y[j] += weight * x[j];
    }
  }

  private static void subtractPair(
      double[] y, double a, double[] x, double b, double[] z, int length) {
    for (int j = 0; j < length; j++) {
      y[j] -= a * x[j] + b * z[j];
    }
  }

  private static void diagonalize(
      double[] d, double[] e, Rotations rotations, Interruption interruption) {
    int n = d.length;
    double size = 0;
    for (int i = 0; i < n; i++) {
      size = Math.max(size, Math.abs(d[i]) + (i + 1 < n ? Math.abs(e[i]) : 0));
    }
    long sweepsLeft = (long) MAX_SWEEPS * n;
    for (int l = 0; l < n; l++) {
      interruption.poll();
      while (true) {
        int m = l;
        while (m < n - 1
            && Math.abs(e[m]) > 0x1p-53 * (Math.abs(d[m]) + Math.abs(d[m + 1]) + 0x1p-8 * size)) {
          m++;
        }
        if (m == l) {
          break;
        }
        if (sweepsLeft-- == 0) {
          throw new ArithmeticException("the QL iteration did not converge");
        }
        sweep(d, e, l, m, rotations);
      }
    }
    rotations.flush();
  }

  /** One implicit QL sweep with Wilkinson's shift on the unreduced block l to m. */
  private static void sweep(double[] d, double[] e, int l, int m, Rotations rotations) {
    double g = (d[l + 1] - d[l]) / (2 * e[l]);
    g = d[m] - d[l] + e[l] / (g + Math.copySign(Math.sqrt(g * g + 1), g));
    double s = 1;
    double c = 1;
    double p = 0;
    for (int i = m - 1; i >= l; i--) {
      double f = s * e[i];
      double b = c * e[i];
      double r = Math.sqrt(f * f + g * g);
      e[i + 1] = r;
      if (r == 0) {
        d[i + 1] -= p;
        e[m] = 0;
        return;
      }
      s = f / r;
      c = g / r;
      g = d[i + 1] - p;
      r = (d[i] - g) * s + 2 * c * b;
      p = s * r;
      d[i + 1] = g + p;
      g = c * r - b;
      rotations.add(i, c, s);
    }
    d[l] -= p;
    e[l] = g;
    e[m] = 0;
  }

  private static Eigen sorted(double[] d, double scale, double[][][] slices, int rows) {
    int n = d.length;
    int[] order = descendingOrder(d);
    double[] values = new double[n];
    Dense transposed = new Dense(n, rows);
    for (int j = 0; j < n; j++) {
      values[j] = scale * d[order[j]];
      for (int s = 0; s < slices.length; s++) {
        double[] piece = slices[s][order[j]];
        System.arraycopy(piece, 0, transposed.data, transposed.index(j, s * SLICE), piece.length);
      }
    }
    return new Eigen(values, transposed.transpose());
  }

  /** An insertion sort, whose n² steps are negligible beside the decomposition's n³. */
  static int[] descendingOrder(double[] keys) {
    int[] order = new int[keys.length];
    for (int i = 0; i < keys.length; i++) {
      int at = i;
      for (; at > 0 && keys[order[at - 1]] < keys[i]; at--) {
        order[at] = order[at - 1];
      }
      order[at] = i;
    }
    return order;
  }

  /** Replaces x and y by c·x − s·y and s·x + c·y. */
  static void rotate(double[] x, double[] y, double c, double s) {
    for (int j = 0; j < x.length; j++) {
      double first = x[j];
      double second = y[j];
      x[j] = c * first - s * second;
      y[j] = s * first + c * second;
    }
  }

  /** Rotations of adjacent rows, saved up and then applied slice by slice. */
  private static final class Rotations {
    private final double[][][] slices;
    private final int[] rows;
    private final double[] cosines;
    private final double[] sines;
    private int count;

    Rotations(double[][][] slices, int n) {
      this.slices = slices;
      int capacity = Math.max(1, slices.length > 1 ? ROTATION_BATCH * n : n);
      rows = new int[capacity];
      cosines = new double[capacity];
      sines = new double[capacity];
    }

    void add(int row, double cosine, double sine) {
      rows[count] = row;
      cosines[count] = cosine;
      sines[count++] = sine;
      if (count == rows.length) {
        flush();
      }
    }

    void flush() {
      Parallel.forEach(slices.length, (long) count * SLICE, this::applyTo);
      count = 0;
    }

    private void applyTo(int s) {
      double[][] slice = slices[s];
      for (int r = 0; r < count; r++) {
        rotate(slice[rows[r]], slice[rows[r] + 1], cosines[r], sines[r]);
      }
    }
  }
}
