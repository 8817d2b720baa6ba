package org.stiefel.engine.iterate;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.stiefel.engine.formula.Input;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.RowMap;
import org.stiefel.engine.linear.RowSizes;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.model.Block;
import org.stiefel.engine.model.Geometry;
import org.stiefel.engine.model.Space;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;

/**
 * The search space W = [P, S, R] of LOCG: the point, the last step and the preconditioned residual,
 * kept orthonormal. Only R is ever multiplied by an input; the images of P and S are carried along.
 */
final class Subspace {
  /** An image is computed afresh once its rounding is this many times that of a fresh one. */
  private static final double TOLERABLE_LOSS = 100;

  /** The first k columns: the current point. */
  final Block head;

  private final Space space;
  private final Geometry geometry;
  private final int k;

  /** With a metric, columns differ in length, and so in size, even where rows are alike. */
  private final boolean followsSizes;

  private final Block whole;
  private final Dense fresh;
  private final Dense freshImage;

  /** WᵀAW for each operator, in the leading rows and columns. */
  private final Dense[] projections;

  /** WᵀMW, which is I but for rounding. Measuring it keeps that rounding from compounding. */
  private final Dense gram;

  /**
   * For each operator and column, the {@linkplain RowSizes size} that its image has been rounded
   * at. An image that was combined from stiffer ones keeps their rounding.
   */
  private final double[][] roundedAt;

  /** The columns in use. */
  private int width;

  private Space reduced;

  /**
   * An empty search space.
   *
   * @param steep whether rows differ so much in size that rounding must be followed column by
   *     column
   */
  Subspace(Space space, Geometry geometry, int k, boolean steep) {
    followsSizes = steep || space.metric != null;
    this.space = space;
    this.geometry = geometry;
    this.k = k;
    int capacity = Math.min(3 * k, space.n);
    whole = new Block(space, capacity);
    head = whole.columns(0, k);
    fresh = new Dense(space.n, k);
    freshImage = space.metric == null ? fresh : new Dense(space.n, k);
    projections = new Dense[space.inputs.size()];
    for (int i = 0; i < projections.length; i++) {
      Input input = space.inputs.get(i);
      projections[i] =
          new Dense(capacity, input instanceof Input.Tall tall ? tall.matrix().columns : capacity);
    }
    gram = new Dense(capacity, capacity);
    roundedAt = new double[projections.length][capacity];
    width = k;
    reduced = reducedSpace();
  }

  /** Starts afresh from the head, whose images must be up to date. */
  void restart() {
    width = 0;
    project(k);
  }

  /** Adds the preconditioned residual and returns the inputs in the coordinates of W. */
  Space extend(Dense residual, BlockMap preconditioner) {
    if (width < space.n) {
      preconditioner.apply(residual, fresh);
      Block known = whole.columns(0, width);
      int rank = geometry.orthonormalize(known.x, known.mx, fresh, freshImage);
      if (rank > 0) {
        Block added = whole.columns(width, width + rank);
        added.x.set(fresh.columns(0, rank));
        if (space.metric != null) {
          added.mx.set(freshImage.columns(0, rank));
        }
        added.multiply(fresh.columns(0, rank));
        project(width + rank);
      }
    }
    if (reduced.n != width) {
      reduced = reducedSpace();
    }
    reduced.forgetRanges();
    return reduced;
  }

  /** Extends the projections from the present width to {@code to}. */
  private void project(int to) {
    Dense basis = whole.x.columns(0, to);
    extendProjection(gram, whole.mx, to);
    for (int i = 0; i < projections.length; i++) {
      if (space.inputs.get(i) instanceof Input.Square square) {
        extendProjection(projections[i], whole.image(i), to);
        if (followsSizes) {
          System.arraycopy(
              sizes(square, whole.x.columns(width, to)), 0, roundedAt[i], width, to - width);
        }
      } else if (space.inputs.get(i) instanceof Input.Tall tall) {
        Products.multiplyTransposed(1, basis, tall.matrix(), 0, projections[i].rows(0, to));
      }
    }
    width = to;
  }

  private double[] sizes(Input.Square square, Dense columns) {
    return square.matrix().sizes().ofColumns(columns, space.metric == null);
  }

  /** Whether the point has moved to rows so much softer that its images have lost digits. */
  boolean hasLostDigits() {
    for (int i = 0; i < projections.length && followsSizes; i++) {
      if (space.inputs.get(i) instanceof Input.Square square) {
        double[] sizes = sizes(square, head.x);
        for (int j = 0; j < k; j++) {
          if (roundedAt[i][j] > TOLERABLE_LOSS * sizes[j]) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private void extendProjection(Dense projection, Dense image, int to) {
    Products.multiplyTransposed(
        1,
        whole.x.columns(0, to),
        image.columns(width, to),
        0,
        projection.window(0, width, to, to - width));
    projection.window(0, 0, to, to).mirrorUpper();
  }

  private Dense congruence(Dense projection, Dense change) {
    return change.transposeTimes(projection.window(0, 0, width, width).times(change)).symmetrize();
  }

  /** A space of windows on this object's storage, so it stays current while the width does. */
  private Space reducedSpace() {
    List<Input> inputs = new ArrayList<>();
    for (int i = 0; i < projections.length; i++) {
      Input input = space.inputs.get(i);
      if (input instanceof Input.Square square) {
        Operator window = new Operator.Full(projections[i].window(0, 0, width, width));
        double typical = square.matrix().sizes().typical();
        RowSizes sizes =
            followsSizes ? RowSizes.graded(typical, roundedAt[i]) : RowSizes.uniform(typical);
        inputs.add(new Input.Square(new Symmetric(input.name(), window, sizes)));
      } else if (input instanceof Input.Tall) {
        inputs.add(new Input.Tall(input.name(), projections[i].rows(0, width)));
      } else {
        inputs.add(new Input.Rows(input.name(), new RowMap.Full(whole.image(i).columns(0, width))));
      }
    }
    return new Space(width, inputs, null, new AtomicLong());
  }

  /**
   * Moves the head to WZ and keeps the step. The step is formed from the small Z, with the rows of
   * the old point cleared, and never as a difference of nearly equal iterates.
   */
  void contract(Dense z) {
    Dense change = new Dense(width, 2 * k);
    change.columns(0, k).set(z);
    Dense step = change.columns(k, 2 * k);
    step.rows(k, width).set(z.rows(k, width));
    int kept = k + new Geometry(reduced).orthonormalize(z, z, step, step);
    change = change.columns(0, kept);
    change = change.times(congruence(gram, change).scale(-0.5).addDiagonal(1.5));
    gram.window(0, 0, kept, kept).clear().addDiagonal(1);
    whole.columns(0, width).combineColumns(change);
    for (int i = 0; i < projections.length; i++) {
      if (space.inputs.get(i) instanceof Input.Square) {
        projections[i].window(0, 0, kept, kept).set(congruence(projections[i], change));
        double[] sizes = roundedAt[i];
        System.arraycopy(change.columnSquares(row -> sizes[row]), 0, sizes, 0, kept);
      } else if (space.inputs.get(i) instanceof Input.Tall) {
        projections[i].rows(0, kept).set(change.transposeTimes(projections[i].rows(0, width)));
      }
    }
    width = kept;
  }

  /** Removes the rounding that has gathered in P and S, and recomputes their images. */
  void refresh() {
    Block kept = whole.columns(0, width);
    geometry.polar(kept.x, kept.mx);
    kept.multiply();
    int to = width;
    width = 0;
    project(to);
  }
}
