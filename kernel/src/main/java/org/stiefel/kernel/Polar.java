package org.stiefel.kernel;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The orthonormal polar factor, from products and symmetric eigenproblems. It is backward stable.
 *
 * <p>It builds AV = U(Σ + R), with V orthogonal. The eigenvectors of the Gram matrix give the
 * columns of the largest singular values, orthonormal to half the digits. The other columns are
 * cleared of these, which goes into R, and decomposed at their own scale; and so on, level by
 * level. The departure of U and the ratios of R to Σ are then so small that their squares are
 * rounding, so one correction of first order gives the factor.
 *
 * <p>Where the rank is short, the null columns become those of V at a vanishing weight, which gives
 * the limit of the factor of A + δI. What that leaves open is filled at random.
 */
public final class Polar {
  /** Eigenvalues above this share of a level's largest give columns orthonormal to about 1e-8. */
  private static final double LEVEL = 1e-7;

  /**
   * The same for many columns, where a second large eigenproblem would cost more than the step of
   * Newton and Schulz that columns orthonormal to 1e-5 need at the end.
   */
  private static final double DEEP_LEVEL = 1e-11;

  /** A square matrix counts as singular below this share of its largest singular value. */
  private static final double SINGULAR = 1e-13;

  /** A tall matrix has no preferred factor, so its columns count until they are rounding. */
  private static final double ROUNDING = 1e-15;

  /** A projection is repeated if it took more than this share of what it left. */
  private static final double CANCELLATION = 1e-3;

  /** Each projection gains five digits or more, and a column is null once it has lost fifteen. */
  private static final int MAX_PROJECTIONS = 3;

  /** The weight of a filling beside what came before it: far below any value that counts. */
  private static final double VANISHING = 1e-60;

  /** One filling from V and one at random are enough, but for a draw that is singular. */
  private static final int MAX_FILLINGS = 4;

  /**
   * Up to this many columns, V's own rounding is corrected too, for half a product more. Solvers
   * apply such factors at every step, and their departures add up.
   */
  private static final int POLISHED_COLUMNS = 600;

  /** Multiply-adds between two polls. */
  private static final double POLLED_WORK = 4e9;

  /** Rows between two polls at least, which repay a product's packing. */
  private static final int POLLED_ROWS = 384;

  private final int k;
  private final Interruption interruption;

  /** U, V and R. */
  private final Dense left;

  private final Dense right;
  private final Dense coupling;

  /** Work space of A's shape, and of V's: touching fresh memory costs as much as a product. */
  private final Dense spare;

  private final Dense square;

  /** The singular values times their weights. Those before {@link #settled} are final. */
  private final double[] values;

  private int settled;
  private int fillings;
  private boolean deep;
  private double weight = 1;

  /** The singular value up to which an unsettled column is null. */
  private double floor;

  /** Settles the first level of a matrix that is scaled to about 1, and that it may overwrite. */
  private Polar(Dense unit) {
    k = unit.columns;
    interruption = Interruption.forWork((double) unit.rows * k * k);
    spare = unit;
    square = unit.field().zeros(k, k);
    coupling = square.zerosLike();
    values = new double[k];
    Eigen first = Eigen.of(gram(unit, square));
    floor = (unit.rows == k ? SINGULAR : ROUNDING) * Math.sqrt(first.values[0]);
    right = first.vectors;
    left = multiply(1, unit, right, 0, unit.zerosLike());
    settle(first.values);
  }

  /**
   * A polar factor, and the singular values in no order, each to 10⁻¹⁰ of the largest or better.
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Decomposition(Dense factor, double[] singularValues) {}

  /**
   * An orthonormal polar factor of {@code a}: a Q that maximizes tr(Qᵀa). Where a square matrix has
   * several, it is the one nearest the identity.
   */
  public static Dense of(Dense a) {
    return decompose(a).factor;
  }

  /** The same with the singular values. */
  public static Decomposition decompose(Dense a) {
    if (a.rows < a.columns) {
      throw Refusal.of("a " + a.shape() + " matrix has no factor with orthonormal columns");
    }
    double largest = a.maxAbs();
    if (largest == 0) {
      return new Decomposition(a.field().identity(a.rows, a.columns), new double[a.columns]);
    }
    double scale = Eigen.scaleOf(largest);
    Polar polar = new Polar(a.zerosLike().combine(0, 1 / scale, a));
    Dense factor = polar.run();
    return new Decomposition(
        factor,
        Arrays.stream(polar.values)
            .map(value -> value > ROUNDING * ROUNDING ? scale * value : 0)
            .toArray());
  }

  private Dense run() {
    while (settled < k) {
      if (!project() || !decomposeRest()) {
        fill();
      }
    }
    Dense factor = multiply(1, left, correctedRight(), 0, spare);
    return deep
        ? multiply(1, factor, gram(factor, square).scale(-0.5).addDiagonal(1.5), 0, left)
        : factor;
  }

  /** Normalizes the columns that these eigenvalues of the unsettled ones resolve. */
  private void settle(double[] squares) {
    double bar = Math.max((k > POLISHED_COLUMNS ? DEEP_LEVEL : LEVEL) * squares[0], floor * floor);
    double[] factors = new double[squares.length];
    int count = 0;
    for (; count < squares.length && squares[count] > bar; count++) {
      double value = Math.sqrt(squares[count]);
      values[settled + count] = weight * value;
      factors[count] = 1 / value;
    }
    deep |= count > 0 && squares[count - 1] <= LEVEL * squares[0];
    left.columns(settled, settled + count).scaleColumns(factors);
    settled += count;
  }

  /** Clears the unsettled columns of the settled ones; false if that leaves nothing. */
  private boolean project() {
    Dense basis = left.columns(0, settled);
    Dense transposed = reshaped(spare, settled, left.rows);
    Entrywise.transpose(basis, transposed);
    Dense overlap = reshaped(square, settled, k - settled);
    Dense rest = left.columns(settled, k);
    for (int pass = 0; pass < MAX_PROJECTIONS; pass++) {
      multiply(1, transposed, rest, 0, overlap);
      multiply(-1, basis, overlap, 1, rest);
      coupling.window(0, settled, settled, k - settled).add(weight, overlap);
      double remaining = rest.norm();
      if (remaining <= floor) {
        return false;
      }
      if (overlap.norm() <= CANCELLATION * remaining) {
        break;
      }
    }
    return true;
  }

  /** Settles the next level; false if all unsettled columns are null. */
  private boolean decomposeRest() {
    Eigen eigen = Eigen.of(gram(left.columns(settled, k), square));
    if (eigen.values[0] <= floor * floor) {
      return false;
    }
    rotateRest(left, eigen.vectors);
    rotateRest(right, eigen.vectors);
    rotateRest(coupling.rows(0, settled), eigen.vectors);
    settle(eigen.values);
    return true;
  }

  private void rotateRest(Dense x, Dense rotation) {
    Dense rest = x.columns(settled, k);
    rest.set(multiply(1, rest, rotation, 0, reshaped(spare, rest.rows, rest.columns)));
  }

  /** Another matrix in the storage of some work space. */
  private static Dense reshaped(Dense space, int rows, int columns) {
    return space.field().over(rows, columns, space.parts().data);
  }

  /** Replaces the unsettled columns, which are null. */
  private void fill() {
    if (fillings == MAX_FILLINGS) {
      throw new ArithmeticException("a polar factor could not be completed");
    }
    Dense rest = left.columns(settled, k);
    if (fillings++ == 0) {
      rest.clear().rows(0, k).set(right.columns(settled, k));
    } else {
      rest.set(rest.field().random(rest.rows, rest.columns, new SplittableRandom(-fillings)));
    }
    weight *= VANISHING;
    floor = SINGULAR;
  }

  /**
   * Returns (I + X)Vᵀ, for the X that makes U(I + X) orthonormal and its product with AV symmetric.
   */
  private Dense correctedRight() {
    Dense x = gram(left, square).addDiagonal(-1);
    Dense work = spare.rows(0, k);
    Entrywise.transpose(coupling, work);
    coupling.add(-1, work);
    for (int i = 0; i < k; i++) {
      solveRow(i, coupling.parts(), x.parts());
    }
    if (k <= POLISHED_COLUMNS) {
      x.add(-0.5, gram(right, work).addDiagonal(-1));
    }
    Entrywise.transpose(right, work);
    return multiply(1, x, work, 0, coupling).add(1, work);
  }

  /** Turns row i of the parts of UᵀU − I into that of X, given those of R − Rᵀ. */
  private void solveRow(int i, Dense skew, Dense x) {
    int shift = left.isComplex() ? 1 : 0;
    for (int j = 0; j < x.columns; j++) {
      x.set(i, j, (skew.get(i, j) - values[i] * x.get(i, j)) / (values[i] + values[j >> shift]));
    }
  }

  /** Returns XᵀX, in the storage of {@code space}. */
  private Dense gram(Dense x, Dense space) {
    Dense sum = reshaped(space, x.columns, x.columns).clear();
    int height = polledRows(sum);
    for (int top = 0; top < x.rows; top += height) {
      interruption.poll();
      Products.addGramUpper(1, x.rows(top, Math.min(x.rows, top + height)), sum);
    }
    return sum.mirrorUpper();
  }

  /** Like {@link Products#multiply}, with polls. */
  private Dense multiply(double factor, Dense a, Dense b, double keep, Dense c) {
    int height = polledRows(b);
    for (int top = 0; top < a.rows; top += height) {
      interruption.poll();
      int bottom = Math.min(a.rows, top + height);
      Products.multiply(factor, a.rows(top, bottom), b, keep, c.rows(top, bottom));
    }
    return c;
  }

  /** The rows between two polls, if each costs a pass over this matrix. */
  private int polledRows(Dense operand) {
    double rows = POLLED_WORK / operand.rows / operand.columns;
    return (int) Math.max(POLLED_ROWS, Math.min(spare.rows, rows));
  }
}
