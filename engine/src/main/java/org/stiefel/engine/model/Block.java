package org.stiefel.engine.model;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;

/**
 * A block X together with its images MX, AX and FX. A linear combination of blocks carries the
 * images along, which is how a step costs one new product per matrix.
 */
public final class Block {
  public final Space space;
  public final Dense x;

  /** MX, or X itself without a metric. */
  public final Dense mx;

  private final Dense[] images;

  /** The distinct matrices among X, MX and the images. */
  private final List<Dense> parts = new ArrayList<>();

  /** A block of zeros. */
  public Block(Space space, int columns) {
    this(space, rows -> space.field.zeros(rows, columns));
  }

  private Block(Space space, IntFunction<Dense> storage) {
    this.space = space;
    x = part(storage.apply(space.n));
    mx = space.metrics().isEmpty() ? x : part(storage.apply(space.n));
    images = new Dense[space.inputs.size()];
    for (int i = 0; i < images.length; i++) {
      int rows = space.inputs.get(i).imageRows();
      images[i] = rows == 0 ? x : part(storage.apply(rows));
    }
  }

  private Dense part(Dense dense) {
    parts.add(dense);
    return dense;
  }

  /** AX for an operator input, FX for a row map, X for a block input. */
  public Dense image(int input) {
    return images[input];
  }

  /** A window on some columns, which shares this block's storage. */
  public Block columns(int from, int to) {
    Iterator<Dense> whole = parts.iterator();
    return new Block(space, rows -> whole.next().columns(from, to));
  }

  /** Recomputes the images of the inputs from X. MX is the business of the manifold. */
  public void multiply() {
    multiply(x);
  }

  /** Recomputes the images of the inputs from a copy of X that is faster to read. */
  public void multiply(Dense copy) {
    for (int i = 0; i < images.length; i++) {
      space.multiply(space.inputs.get(i), copy, images[i]);
    }
  }

  /** Overwrites X and MX with their products with a square Z. The images are left behind. */
  public void rotate(Dense z) {
    Products.multiplyInPlace(x, z);
    if (!space.metrics().isEmpty()) {
      Products.multiplyInPlace(mx, z);
    }
  }

  /** Overwrites the leading columns of X and of every image with their product with Z. */
  public void combineColumns(Dense z) {
    for (Dense part : parts) {
      Products.multiplyInPlace(part, z);
    }
  }

  /** Overwrites this block with another of its shape. */
  public void set(Block other) {
    for (int i = 0; i < parts.size(); i++) {
      parts.get(i).set(other.parts.get(i));
    }
  }
}
