package org.stiefel.engine.precondition;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.stiefel.engine.manifold.Unknown;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;

/**
 * The tangent preconditioner whose T multiplies each entry by a factor of its own. The equation for
 * S then couples all entries of S, and is a {@link SchurComplement}.
 */
public final class EntrywiseTangent implements TangentPreconditioner {
  /** A larger system, as for more than 50 real columns, would cost more than the steps it saves. */
  private static final int LARGEST_ORDER = 1275;

  private final Dense mp;
  private final Dense factors;
  private final UnaryOperator<Dense> schur;

  private EntrywiseTangent(Dense mp, Dense factors) {
    this.mp = mp;
    this.factors = factors;
    Dense scaled = mp.zerosLike();
    Dense[] grams = new Dense[mp.columns];
    for (int j = 0; j < grams.length; j++) {
      double[] column = factors.columns(j, j + 1).copy().data;
      grams[j] = mp.transposeTimes(scaled.combineRows(0, 1, column, mp));
    }
    schur = SchurComplement.symmetric(grams);
  }

  /** The preconditioner for these positive factors, which have the shape of P. */
  public static TangentPreconditioner of(Point point, Dense factors) {
    List<ProductTangent.Part> parts = new ArrayList<>();
    for (Unknown unknown : point.maximand.space.unknowns) {
      Dense mp = unknown.of(point.block().mx);
      Dense own = unknown.of(factors);
      TangentPreconditioner tangent =
          isWorthwhile(mp, own) ? new EntrywiseTangent(mp, own) : byRows(mp, own);
      parts.add(new ProductTangent.Part(unknown, tangent, 1, 1));
    }
    return parts.size() == 1 ? parts.get(0).tangent() : new ProductTangent(point, parts);
  }

  /** With the mean of the factors of each row. */
  private static TangentPreconditioner byRows(Dense mp, Dense factors) {
    double[] means = factors.times(new Dense(mp.columns, 1).map(any -> 1.0 / mp.columns)).data;
    return new Uniform((x, y) -> y.combineRows(0, 1, means, x), null, mp, false, mp.zerosLike());
  }

  /** False if the system is too large, or needless because each row has only one factor. */
  private static boolean isWorthwhile(Dense mp, Dense factors) {
    int k = mp.columns;
    return SchurComplement.order(k, mp.field()) <= LARGEST_ORDER
        && factors.columns(1, k).copy().add(-1, factors.columns(0, k - 1)).maxAbs() != 0;
  }

  @Override
  public Dense apply(Dense r, Dense z) {
    Dense s = schur.apply(mp.transposeTimes(weigh(r, z)));
    weigh(Products.multiply(-1, mp, s, 1, r), z);
    return s;
  }

  @Override
  public void reach(Dense target, Dense z) {
    weigh(Products.multiply(1, mp, schur.apply(target.copy()), 0, z), z);
  }

  private Dense weigh(Dense x, Dense out) {
    return multiplyEntries(factors, x, out);
  }

  /** Writes X with each entry times a real factor to {@code out}, which may be X. */
  public static Dense multiplyEntries(Dense factors, Dense x, Dense out) {
    Dense from = x.parts();
    Dense to = out.parts();
    int shift = x.isComplex() ? 1 : 0;
    for (int i = 0; i < x.rows; i++) {
      int source = from.index(i, 0);
      int target = to.index(i, 0);
      int factor = factors.index(i, 0);
      for (int j = 0; j < from.columns; j++) {
        to.data[target + j] = factors.data[factor + (j >> shift)] * from.data[source + j];
      }
    }
    return out;
  }
}
