package org.stiefel.engine.notation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.stiefel.engine.linear.Checked;
import org.stiefel.engine.linear.Factoring;
import org.stiefel.engine.linear.Inertia;
import org.stiefel.engine.linear.Operands;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SymmetricOperator;
import org.stiefel.spi.Sign;

/** The products of constants that stand between two unknowns, as symmetric operators. */
final class Operators {
  private final Constants constants;
  private final Factoring factoring;
  private final Map<String, Part> parts = new HashMap<>();
  private final Map<String, Part> stored = new HashMap<>();

  /**
   * The symmetric part of a matrix.
   *
   * @param whole whether the matrix is symmetric itself
   */
  record Part(Operand operand, boolean whole) {}

  Operators(Constants constants, Factoring factoring) {
    this.constants = constants;
    this.factoring = factoring;
  }

  /** For an atom's input. A matrix and its transpose have the same. */
  Part of(Chain given) {
    Chain chain = given.size() == 1 && given.get(0).transposed() ? given.transposed() : given;
    return parts.computeIfAbsent(chain.toString(), text -> make(chain));
  }

  private Part make(Chain chain) {
    String name = constants.title(chain);
    Chain factor = chain.gramFactor().orElse(null);
    if (factor != null) {
      return new Part(SymmetricOperator.gram(constants.of(factor.expression())).named(name), true);
    }
    if (isBetterUnformed(chain)) {
      return new Part(unformed(chain).named("sym(" + name + ")"), false);
    }
    Operand matrix = constants.named(chain.expression());
    return Operands.ifSymmetric(name, matrix, factoring)
        .map(checked -> new Part(new Checked(checked, matrix), true))
        .orElseGet(() -> new Part(averaged(chain.expression()).named("sym(" + name + ")"), false));
  }

  /** The same for one matrix that a compiled atom multiplies by itself. */
  Part ofStored(Expression matrix) {
    return stored.computeIfAbsent(
        matrix.toString(),
        text -> {
          Operand value = constants.of(matrix);
          boolean exact =
              Storage.ifDense(value)
                  .map(dense -> dense.asymmetry() == 0)
                  .orElse(value instanceof SymmetricOperator);
          return exact
              ? new Part(value, true)
              : new Part(averaged(matrix), !Operands.isUnsymmetric(value));
        });
  }

  private Operand averaged(Expression matrix) {
    Operand value = constants.of(matrix);
    return ConstantAlgebra.sum(
        matrix, List.of(value, ConstantAlgebra.transpose(value)), List.of(0.5, 0.5));
  }

  /** Whether a large product would be dense, and cost more to apply than its factors do twice. */
  private boolean isBetterUnformed(Chain chain) {
    if (chain.size() < 2 || chain.rows() <= Symmetric.SMALL) {
      return false;
    }
    List<Operand> factors =
        chain.factors().stream().map(factor -> constants.of(factor.base())).toList();
    return !factors.stream().allMatch(ConstantAlgebra::isSparse)
        && 2 * factors.stream().mapToDouble(ConstantAlgebra::entries).sum()
            < Math.pow(chain.rows(), 2);
  }

  private SymmetricOperator unformed(Chain chain) {
    UnaryOperator<Dense> forward = times(chain);
    UnaryOperator<Dense> backward = times(chain.transposed());
    Field field = chain.expression().complex ? Field.COMPLEX : Field.REAL;
    return Operands.callback(
        chain.rows(), field, x -> forward.apply(x).copy().combine(0.5, 0.5, backward.apply(x)));
  }

  private UnaryOperator<Dense> times(Chain chain) {
    List<Operand> factors =
        chain.factors().stream().map(factor -> constants.of(factor.expression())).toList();
    return x -> {
      Dense image = x;
      for (int i = factors.size() - 1; i >= 0; i--) {
        image = Storage.times(factors.get(i), image);
      }
      return image;
    };
  }

  /** The symmetric part with its costly facts. */
  Symmetric checked(Chain chain) {
    return Operands.symmetric(constants.title(chain), of(chain).operand, factoring);
  }

  /** The proved sign of vᵀAv over all v. It may cost a factorization. */
  Sign definiteness(Chain chain) {
    if (chain.gramFactor().isPresent()) {
      return Sign.NONNEGATIVE;
    }
    Inertia inertia = checked(chain).inertia();
    return inertia.proved() ? inertia.sign() : Sign.UNKNOWN;
  }
}
