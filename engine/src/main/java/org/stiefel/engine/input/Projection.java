package org.stiefel.engine.input;

import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;

/** An input in an orthonormal basis W that gains and combines columns, as in LOCG. */
public interface Projection {
  /** Takes in the columns of W from {@code from} on, given all of W and its image. */
  default void extend(Dense basis, Dense image, int from) {}

  /** Follows the change from W to W · change. */
  default void contract(Dense change) {}

  /** The input in the coordinates of W. It shows later changes for as long as W keeps its width. */
  Input reduced(Dense image);

  /** Whether the images of these leading columns of W have lost digits to earlier, stiffer ones. */
  default boolean hasLostDigits(Dense leading) {
    return false;
  }

  /** Extends WᵀY, which is symmetric, to the columns from {@code from} on. */
  static void extendSymmetric(Dense projection, Dense basis, Dense image, int from) {
    int to = basis.columns;
    Products.multiplyTransposed(
        1, basis, image.columns(from, to), 0, projection.window(0, from, to, to - from));
    projection.window(0, 0, to, to).mirrorUpper();
  }

  /** ZᵀSZ, for the leading rows and columns S of a projection. */
  static Dense congruence(Dense projection, Dense z) {
    return z.transposeTimes(projection.window(0, 0, z.rows, z.rows).times(z)).symmetrize();
  }
}
