package org.stiefel.engine.composers;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;
import org.stiefel.spi.Composition;
import org.stiefel.spi.Curvature;
import org.stiefel.spi.Sign;

/** vᵀVv. The last product is remembered, because the gradient is asked for where the value was. */
final class QuadraticForm implements Composition {
  private final SymmetricOperator operator;
  private final Supplier<Sign> definiteness;
  private volatile @Nullable Product last;

  private record Product(Matrix vector, Matrix image) {}

  QuadraticForm(SymmetricOperator operator, Supplier<Sign> definiteness) {
    this.operator = operator;
    this.definiteness = definiteness;
  }

  private Product product(double[] x) {
    Product known = last;
    if (known == null || !Arrays.equals(Storage.dense(known.vector).data, x)) {
      Matrix vector = Matrix.ofRowMajor(x.length, 1, x);
      known = new Product(vector, operator.times(vector));
      last = known;
    }
    return known;
  }

  @Override
  public double value(double[] x) {
    Product product = product(x);
    return product.vector.dot(product.image);
  }

  @Override
  public void gradient(double[] x, double[] out) {
    new Dense(x.length, 1, out).combine(0, 2, Storage.dense(product(x).image));
  }

  @Override
  public Curvature curvature(IntFunction<Sign> signs) {
    Sign sign = definiteness.get();
    return sign.isNonnegative()
        ? Curvature.CONVEX
        : sign.isNonpositive() ? Curvature.CONCAVE : Curvature.UNKNOWN;
  }

  @Override
  public Sign sign(IntFunction<Sign> signs) {
    Sign sign = definiteness.get();
    return sign.isNonnegative() ? Sign.NONNEGATIVE : sign.isNonpositive() ? Sign.NONPOSITIVE : sign;
  }
}
