package org.stiefel.engine.precondition;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.linear.Indexing;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.Pencil;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Stiffness;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Elimination;
import org.stiefel.kernel.Field;
import org.stiefel.kernel.Products;

/**
 * Columns of P on which the same atoms act, with the deflated quadratic part H′ that they feel.
 *
 * <p>With μ the least eigenvalue of Λ on these columns, H′ = H₀ − P·Y·Pᵀ lowers the span of P to
 * about μ. Then μI − H′ models the Hessian in the slowest of these columns, and where it is not
 * semidefinite its lowest eigenvector shows the way to another local maximum.
 */
public final class ColumnClass implements Operator {
  /** More classes than this are treated as one: each may cost a factorization. */
  private static final int MOST = 8;

  /** The share of its residual by which the eigenvalue of a column may yet move. */
  private static final double DRIFT = 0.1;

  public final int[] columns;

  /** μ, the least eigenvalue of Λ on these columns. */
  public final double least;

  /** The mean eigenvalue of Λ on these columns. */
  final double mean;

  /** How far μ and H′ may yet move, as the point converges. */
  final double uncertainty;

  /** The unit vector in the span of P that belongs to μ. */
  public final Dense weakest;

  private final QuadraticPart part;
  private final @Nullable Symmetric metric;

  /** The U of H′ = H₀ − UUᵀ. */
  private final Dense lowering;

  private ColumnClass(Point point, int[] columns) {
    metric = point.maximand.space.metric;
    this.columns = columns;
    part = new QuadraticPart(point, columns);
    Dense p = point.x();
    Dense multiplier = Indexing.principal(point.multiplier(), columns).symmetrize();
    Eigen eigen = Eigen.ofGraded(multiplier);
    least = eigen.values[columns.length - 1];
    mean = multiplier.trace() / columns.length;
    weakest =
        Indexing.columns(p, columns)
            .times(eigen.vectors.columns(columns.length - 1, columns.length));
    lowering =
        point.maximand.isInvariant()
            ? Lowering.ofSpan(point, new Stiffness(point, eigen))
            : lowering(point, multiplier);
    uncertainty = DRIFT * point.defect() / Math.sqrt(p.columns);
  }

  private Dense lowering(Point point, Dense multiplier) {
    int k = point.maximand.k;
    Dense y = point.maximand.square();
    Indexing.addToPrincipal(1, multiplier.addDiagonal(-least), columns, y);
    int[] others = IntStream.range(0, k).filter(j -> Arrays.binarySearch(columns, j) < 0).toArray();
    if (others.length > 0) {
      Eigen rest = Eigen.of(Indexing.principal(part.core(), others));
      Indexing.addToPrincipal(1, rest.apply(value -> 2 * Math.max(0, value - least)), others, y);
    }
    return Lowering.by(point, Eigen.ofGraded(y), 0);
  }

  /** The classes at a point. */
  public static List<ColumnClass> at(Point point) {
    return partition(point.maximand).stream()
        .map(columns -> new ColumnClass(point, columns))
        .toList();
  }

  /** The columns of each class. */
  static List<int[]> partition(Maximand maximand) {
    List<BitSet> atoms = Stream.generate(BitSet::new).limit(maximand.k).toList();
    for (int leaf = 0; leaf < maximand.leaves.size(); leaf++) {
      for (int column : maximand.leaves.get(leaf).columns(maximand.k)) {
        atoms.get(column).set(leaf);
      }
    }
    List<BitSet> kinds = atoms.stream().distinct().toList();
    if (kinds.size() > MOST) {
      return List.of(IntStream.range(0, maximand.k).toArray());
    }
    return kinds.stream()
        .map(
            kind -> IntStream.range(0, maximand.k).filter(j -> atoms.get(j).equals(kind)).toArray())
        .toList();
  }

  @Override
  public int order() {
    return lowering.rows;
  }

  @Override
  public Field field() {
    return lowering.field();
  }

  @Override
  public double cost() {
    return part.cost();
  }

  @Override
  public void apply(Dense x, Dense y) {
    part.apply(x, y);
    Products.multiply(-1, lowering, lowering.transposeTimes(x), 1, y);
  }

  /** Whether H₀ may be negative semidefinite, to judge by its diagonal. */
  boolean mayBeNegative() {
    return part.hasNoPositiveDiagonal();
  }

  /** σM − H′, to be factored in {@code storage}. */
  Pencil pencil(Dense storage) {
    return Pencil.dense(out -> part.scaled(-1, out), metric, lowering, storage);
  }

  /** σM − H′, for sparse operators. */
  Pencil pencil(Elimination elimination) {
    return Pencil.sparse(part.toSparse(), metric, lowering, elimination);
  }
}
