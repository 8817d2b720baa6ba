package org.stiefel.engine.ascent;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.input.Input;
import org.stiefel.engine.input.Projection;
import org.stiefel.engine.manifold.StiefelManifold;
import org.stiefel.engine.model.Block;
import org.stiefel.engine.model.Space;
import org.stiefel.kernel.Dense;

/**
 * The basis W = [P, S, R] of LOCG: the point, the last step and the preconditioned residual, kept
 * orthonormal. Only R is ever multiplied by an input; the images of P and S are carried along.
 */
final class RollingBasis {

  /** The first k columns: the current point. */
  final Block head;

  private final Space space;
  private final StiefelManifold manifold;
  private final int k;

  private final Block whole;

  /** M times the directions that are being added, if there is a metric. */
  private final @Nullable Dense freshImage;

  private final List<Projection> projections = new ArrayList<>();

  /** WᵀMW, which is I but for rounding. Measuring it keeps that rounding from compounding. */
  private final Dense gram;

  /** The columns in use. */
  private int width;

  private Space reduced;

  /**
   * An empty search space.
   *
   * @param guards the most guard vectors
   * @param steep whether rows differ so much in size that rounding must be followed column by
   *     column
   */
  RollingBasis(Space space, int k, int guards, boolean steep) {
    this.space = space;
    this.k = k;
    manifold = new StiefelManifold(space.n, space.metric);
    int capacity = Math.min(3 * k + guards, space.n);
    whole = new Block(space, capacity);
    head = whole.columns(0, k);
    freshImage = space.metric == null ? null : space.field.zeros(space.n, k);
    for (Input input : space.inputs) {
      // With a metric, columns differ in length, and so in size, even where rows are alike.
      projections.add(input.projection(capacity, steep || space.metric != null, space.field));
    }
    gram = space.field.zeros(capacity, capacity);
    width = k;
    reduced = reducedSpace();
  }

  /** Starts afresh from the head, whose images must be up to date. */
  void restart() {
    width = 0;
    project(k);
  }

  /** Adds k directions, which are overwritten, and returns the inputs in the coordinates of W. */
  Space extend(Dense fresh) {
    if (width < space.n) {
      Dense image = freshImage == null ? fresh : freshImage;
      Block known = whole.columns(0, width);
      int rank = manifold.orthonormalize(known.x, known.mx, fresh, image);
      if (rank > 0) {
        Block added = whole.columns(width, width + rank);
        added.x.set(fresh.columns(0, rank));
        if (space.metric != null) {
          added.mx.set(image.columns(0, rank));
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
    Projection.extendSymmetric(gram, basis, whole.mx, width);
    for (int i = 0; i < projections.size(); i++) {
      projections.get(i).extend(basis, whole.image(i), width);
    }
    width = to;
  }

  /** Whether the point has moved to rows so much softer that its images have lost digits. */
  boolean hasLostDigits() {
    for (Projection projection : projections) {
      if (projection.hasLostDigits(head.x)) {
        return true;
      }
    }
    return false;
  }

  /** A space of windows on this object's storage, so it stays current while the width does. */
  private Space reducedSpace() {
    List<Input> inputs = new ArrayList<>();
    for (int i = 0; i < projections.size(); i++) {
      inputs.add(projections.get(i).reduced(whole.image(i).columns(0, width)));
    }
    return space.around(width, inputs);
  }

  /**
   * Moves the head to WZ and keeps the step. The step is formed from the small Z, with the rows of
   * the old point cleared, and never as a difference of nearly equal iterates.
   *
   * @param guards further directions to keep, such as the next Ritz vectors
   */
  void contract(Dense z, Dense guards) {
    Dense change = space.field.zeros(width, 2 * k + guards.columns);
    change.columns(0, k).set(z);
    Dense step = change.columns(k, 2 * k);
    step.rows(k, width).set(z.rows(k, width));
    StiefelManifold small = new StiefelManifold(width, null);
    int kept = k + small.orthonormalize(z, z, step, step);
    Dense extra = change.columns(kept, kept + guards.columns).set(guards);
    kept += small.orthonormalize(change.columns(0, kept), change.columns(0, kept), extra, extra);
    change = change.columns(0, kept);
    change = change.times(Projection.congruence(gram, change).scale(-0.5).addDiagonal(1.5));
    gram.window(0, 0, kept, kept).clear().addDiagonal(1);
    whole.columns(0, width).combineColumns(change);
    for (Projection projection : projections) {
      projection.contract(change);
    }
    width = kept;
  }

  /** Removes the rounding that has gathered in P and S, and recomputes their images. */
  void refresh() {
    Block kept = whole.columns(0, width);
    manifold.polar(kept.x, kept.mx);
    kept.multiply();
    int to = width;
    width = 0;
    project(to);
  }
}
