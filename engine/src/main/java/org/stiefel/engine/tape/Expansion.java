package org.stiefel.engine.tape;

import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Operand;
import org.stiefel.spi.ComplexMatrixFunction;
import org.stiefel.spi.MatrixFunction;

/** A matrix function near one matrix, with its answers checked and its missing rates supplied. */
final class Expansion {
  /** The share of X by which a central difference steps; it leaves about ten digits. */
  private static final double STEP = 1e-5;

  private final MatrixFunction function;
  private final String who;
  private final Dense x;
  private final Answers local;

  /** What a real or a complex function gives near X. */
  private record Answers(
      Supplier<Operand> value,
      Function<Dense, Operand> gradient,
      Function<Dense, Optional<? extends Operand>> rate,
      BiFunction<Dense, Dense, Optional<? extends Operand>> gradientRate) {

    static Optional<Answers> of(MatrixFunction function, Dense x) {
      return x.isComplex()
          ? ((ComplexMatrixFunction) function).at(Storage.complex(x)).map(Answers::ofComplex)
          : function.at(Storage.matrix(x)).map(Answers::ofReal);
    }

    private static Answers ofReal(MatrixFunction.Local local) {
      return new Answers(
          local::value,
          w -> local.gradient(Storage.matrix(w)),
          v -> local.rate(Storage.matrix(v)),
          (w, v) -> local.gradientRate(Storage.matrix(w), Storage.matrix(v)));
    }

    private static Answers ofComplex(ComplexMatrixFunction.ComplexLocal local) {
      return new Answers(
          local::value,
          w -> local.gradient(Storage.complex(w)),
          v -> local.rate(Storage.complex(v)),
          (w, v) -> local.gradientRate(Storage.complex(w), Storage.complex(v)));
    }
  }

  private Expansion(MatrixFunction function, String who, Dense x, Answers local) {
    this.function = function;
    this.who = who;
    this.x = x;
    this.local = local;
  }

  /** Empty outside the function's domain, and where X has overflowed. */
  static Optional<Expansion> at(MatrixFunction function, Dense x) {
    String who = "the matrix function " + function.name();
    return Double.isFinite(x.maxAbs())
        ? Plugins.call(who, () -> Answers.of(function, x))
            .map(local -> new Expansion(function, who, x, local))
        : Optional.empty();
  }

  Dense value() {
    return likeValue(Plugins.call(who, local.value));
  }

  Dense gradient(Dense weights) {
    return likeArgument(Plugins.call(who, () -> local.gradient.apply(weights)));
  }

  Dense rate(Dense v) {
    return Plugins.call(who, () -> local.rate.apply(v))
        .map(this::likeValue)
        .orElseGet(() -> difference(v, Expansion::value));
  }

  Dense gradientRate(Dense weights, Dense v) {
    return Plugins.call(who, () -> local.gradientRate.apply(weights, v))
        .map(this::likeArgument)
        .orElseGet(() -> difference(v, near -> near.gradient(weights)));
  }

  /** A side that lies outside the domain stays at X. */
  private Dense difference(Dense v, Function<Expansion, Dense> quantity) {
    double step = v.norm() == 0 ? 1 : STEP * (x.norm() > 0 ? x.norm() : 1) / v.norm();
    Optional<Expansion> ahead = at(function, x.copy().add(step, v));
    Optional<Expansion> behind = at(function, x.copy().add(-step, v));
    double span = ahead.isPresent() && behind.isPresent() ? 2 * step : step;
    return quantity
        .apply(ahead.orElse(this))
        .copy()
        .add(-1, quantity.apply(behind.orElse(this)))
        .scale(1 / span);
  }

  private Dense likeValue(Operand matrix) {
    int order = function.givesNumber() ? 1 : x.rows;
    return ofOrder(matrix, order);
  }

  private Dense likeArgument(Operand matrix) {
    return ofOrder(matrix, x.rows);
  }

  /** An overflow is let through: it makes the point one to avoid, and is no error. */
  private Dense ofOrder(Operand matrix, int order) {
    return matrix.rows() == order && matrix.columns() == order
        ? Storage.entries(matrix)
        : Plugins.checked(who, matrix, order, order);
  }
}
