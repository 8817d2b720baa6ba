package org.stiefel.applications.blocks;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Cholesky;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Products;
import org.stiefel.kernel.Svd;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SymmetricOperator;

/**
 * One block of rows of P, with the symmetric matrix that acts on it alone.
 *
 * <p>Where it is affordable, the block is held in a frame U with UᵀMU = I that diagonalizes that
 * matrix. The metric then disappears, and the diagonal makes a preconditioner. The matrix itself is
 * still transformed in full, since its small eigenvalues are not accurate enough to stand for it.
 */
public final class Block {
  /** Above this order the eigenvectors cost more than most solves. */
  private static final int DIAGONALIZABLE = 2500;

  /** An eigenvalue below this share of the terms that it is the sum of may be a zero. */
  private static final double ROUNDING = 1e-12;

  /**
   * Near this share of the usual variance, only its correlations tell a column in small units from
   * the rounding of a constant one. In the eigenvectors it would have none.
   */
  private static final double FAINT = 1e-24;

  /** The block's matrix, less {@link #shift} times the metric. */
  final SymmetricOperator own;

  final double shift;

  /** The diagonal of {@link #own}; zeros where that is not known. */
  final double[] diagonal;

  /** For each entry of the diagonal, the size of the terms that it is the sum of. */
  private final double[] extents;

  private final @Nullable Dense frame;
  private final @Nullable Matrix metric;

  /**
   * What a block is made from.
   *
   * @param own finite and symmetric
   * @param diagonal that of {@code own} as one row, if it is known
   */
  public record Source(Operand own, @Nullable Matrix diagonal, @Nullable Matrix metric) {
    /** The same with its matrix multiplied. */
    public Source scaled(double factor) {
      return new Source(
          Block.scaled(own, factor), diagonal == null ? null : diagonal.times(factor), metric);
    }
  }

  private Block(Operand own, double[] diagonal, double shift, @Nullable Matrix metric) {
    this.own = SymmetricOperator.of(own);
    this.diagonal = diagonal;
    this.shift = shift;
    this.metric = metric;
    extents = Arrays.stream(diagonal).map(Math::abs).toArray();
    frame = null;
  }

  private Block(Dense own, Dense frame, double shift, @Nullable Matrix metric) {
    Dense transformed = congruent(own, frame);
    this.own = SymmetricOperator.of(Storage.matrix(transformed));
    this.diagonal = transformed.diagonal();
    this.shift = shift;
    this.frame = frame;
    this.metric = metric;
    Dense sizes = new Dense(1, own.rows, own.diagonal()).abs();
    extents = sizes.times(frame.copy().map(entry -> entry * entry)).data;
  }

  /** The block in its frame, if that is affordable. */
  static Block of(Source source, Criterion criterion) {
    Matrix metric = source.metric;
    if (metric == null
        && (source.own.rows() > DIAGONALIZABLE || wouldSeemSingular(source, criterion))) {
      return unframed(source, criterion);
    }
    Dense a = Storage.dense(source.own.toDense()).copy();
    double shift = criterion == Criterion.SUM ? commonPart(a.diagonal(), metric) : 0;
    if (metric == null) {
      a.addDiagonal(-shift);
      return new Block(a, withPositiveLeads(Eigen.ofGraded(a).vectors.copy()), shift, null);
    }
    a.add(-shift, Storage.dense(metric));
    Cholesky root =
        Cholesky.overwrite(Storage.dense(metric).copy())
            .orElseThrow(() -> new InvalidInputException("the metric is not positive definite"));
    Dense whitened = root.solveLower(root.solveLower(a.copy()).transpose());
    Dense rough = root.solveUpper(Eigen.of(whitened).vectors.copy());
    // Whitening mixes large rows into small ones. A product with A itself tells them apart again.
    Dense frame = Products.interruptibly(rough, Eigen.ofGraded(congruent(a, rough)).vectors);
    return new Block(a, frame, shift, metric);
  }

  private static boolean wouldSeemSingular(Source source, Criterion criterion) {
    if (criterion != Criterion.CORRELATION || source.diagonal == null) {
      return false;
    }
    double[] variances = Arrays.stream(source.diagonal.toRowMajor()).sorted().toArray();
    return variances[0] < FAINT * variances[variances.length / 2];
  }

  /** The block as it is given. With a metric it can value a point, but no step may be taken. */
  static Block unframed(Source source, Criterion criterion) {
    double[] diagonal =
        source.diagonal == null ? new double[source.own.rows()] : source.diagonal.toRowMajor();
    double shift =
        criterion == Criterion.SUM && source.metric == null ? commonPart(diagonal, null) : 0;
    Arrays.setAll(diagonal, i -> diagonal[i] - shift);
    Operand own = shift == 0 ? source.own : SymmetricOperator.of(source.own).shifted(-shift);
    return new Block(own, diagonal, shift, source.metric);
  }

  /**
   * The multiple of the metric that cancels the least diagonal entry, and so at most doubles
   * another. It adds only a constant to a sum, but would hide the rest from every relative test.
   */
  private static double commonPart(double[] diagonal, @Nullable Matrix metric) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < diagonal.length; i++) {
      double ratio = diagonal[i] / (metric == null ? 1 : metric.get(i, i));
      least = Math.abs(ratio) < Math.abs(least) ? ratio : least;
    }
    return least;
  }

  /** Returns UᵀAU. */
  private static Dense congruent(Dense a, Dense u) {
    return Products.interruptibly(u.transpose(), Products.interruptibly(a, u)).symmetrize();
  }

  /**
   * Makes the largest entry of each column positive, in place. Rounding decides the signs of
   * eigenvectors, and through the start they would decide which local optimum is reached.
   */
  static Dense withPositiveLeads(Dense x) {
    double[] signs = new double[x.columns];
    for (int j = 0; j < x.columns; j++) {
      double largest = 0;
      for (int i = 0; i < x.rows; i++) {
        largest = Math.abs(x.get(i, j)) > Math.abs(largest) ? x.get(i, j) : largest;
      }
      signs[j] = Math.copySign(1, largest);
    }
    return x.scaleColumns(signs);
  }

  /** Returns factor · A, dense if A is. */
  static Operand scaled(Operand a, double factor) {
    return a instanceof Matrix dense ? dense.times(factor) : SymmetricOperator.of(a).scaled(factor);
  }

  int order() {
    return own.order();
  }

  /** Whether {@link #own} is formed and nearly diagonal. */
  boolean hasFrame() {
    return frame != null;
  }

  /** The coordinates of a point: U⁻¹X. */
  Dense enter(Matrix x) {
    return frame == null
        ? Storage.dense(x)
        : pull(Storage.dense(metric == null ? x : metric.times(x)));
  }

  /** The point with these coordinates: UZ. */
  Dense leave(Dense z) {
    return frame == null ? z : frame.times(z);
  }

  /** The coordinates of a gradient: UᵀG. */
  Dense pull(Dense gradient) {
    return frame == null ? gradient : frame.transposeTimes(gradient);
  }

  /** The same for a matrix so wide that the product must be open to interruption. */
  Dense pullWide(Dense x) {
    return frame == null ? x : Products.interruptibly(frame.transpose(), x);
  }

  /** Coordinates times the metric, which a frame has made the identity. */
  Dense weigh(Dense z) {
    return frame == null && metric != null ? Storage.dense(metric).times(z) : z;
  }

  /** The nearest feasible coordinates. */
  Dense polar(Dense z) {
    Dense q = Svd.polar(z);
    return frame == null && metric != null
        ? q.times(Eigen.ofGraded(q.transposeTimes(weigh(q))).apply(value -> 1 / Math.sqrt(value)))
        : q;
  }

  /** The size of a diagonal entry, or of its rounding if that is more. */
  double rowSize(int i) {
    return Math.max(Math.abs(diagonal[i]), rounding(i));
  }

  /** The size below which a diagonal entry may be a zero. */
  double rounding(int i) {
    return ROUNDING * extents[i];
  }

  /** Roughly the size of the terms of tr(PᵀAP), where it is computed from A as it was given. */
  double extent(Dense z) {
    return new Dense(z.rows, z.columns).combineRows(0, 1, extents, z).dot(z)
        + Math.abs(shift) * z.columns;
  }

  /** Divides the rows by the roots of the diagonal, but not by those of zeros. */
  Dense whiten(Dense x) {
    double[] factors = new double[x.rows];
    for (int i = 0; i < x.rows; i++) {
      factors[i] = rowSize(i) > 0 ? 1 / Math.sqrt(rowSize(i)) : 1;
    }
    return new Dense(x.rows, x.columns).combineRows(0, 1, factors, x);
  }
}
