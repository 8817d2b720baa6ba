package org.stiefel.engine.notation;

import java.util.List;
import java.util.Optional;
import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.composers.Power;
import org.stiefel.engine.kinks.Norms;
import org.stiefel.engine.notation.Expression.Operation;
import org.stiefel.spi.Composition;

/**
 * Tells whether an expression keeps its value when one unknown U becomes UQ. It follows on which
 * sides Q then appears in each part; where two sides meet, they cancel.
 *
 * @param signsOnly whether Q is only diagonal, with entries ±1, and not any orthogonal or unitary
 *     matrix
 */
record Symmetry(int unknown, boolean signsOnly) {
  private static final Optional<Sides> PLAIN = Optional.of(new Sides(false, false));

  /** X becomes QᵀX, XQ, both or neither. */
  private record Sides(boolean left, boolean right) {}

  boolean keeps(Expression x) {
    return sides(x).equals(PLAIN);
  }

  /** Empty if it changes in any other way. */
  private Optional<Sides> sides(Expression x) {
    if (x instanceof Expression.Variable variable) {
      return Optional.of(new Sides(false, variable.index == unknown));
    }
    if (x instanceof Expression.Call call) {
      return Optional.ofNullable(call.literal).flatMap(this::sides);
    }
    if (x.constant) {
      return PLAIN;
    }
    if (x.is(Operation.TOTAL) || x.is(Operation.ROW_SUMS) || x.is(Operation.COLUMN_SUMS)) {
      return sum(x);
    }
    List<Sides> parts = x.arguments.stream().flatMap(part -> sides(part).stream()).toList();
    if (parts.size() < x.arguments.size()) {
      return Optional.empty();
    }
    Sides a = parts.get(0);
    if (parts.stream().noneMatch(part -> part.left || part.right)) {
      return PLAIN;
    }
    if (x instanceof Expression.Combination) {
      boolean alike = x.arguments.stream().allMatch(term -> term.shape.size() == x.shape.size());
      return Optional.of(a).filter(any -> alike && parts.stream().allMatch(a::equals));
    }
    if (x instanceof Expression.Entrywise function) {
      return signsOnly ? entrywise(function.phi, a) : Optional.empty();
    }
    if (x instanceof Expression.Applied applied) {
      return (applied.function.givesNumber() ? PLAIN : Optional.of(a))
          .filter(any -> a.left && a.right && applied.function.isSpectral());
    }
    if (x instanceof Kinked kinked) {
      return PLAIN.filter(any -> kinked.function == Norms.ROWS && (signsOnly || !a.left));
    }
    Sides b = parts.get(parts.size() - 1);
    return switch (((Expression.Plain) x).operation) {
      case TRANSPOSE -> Optional.of(new Sides(a.right, a.left));
      case PRODUCT -> Optional.of(new Sides(a.left, b.right)).filter(any -> a.right == b.left);
      case TIMES -> times(x, a, b);
      case TRACE -> PLAIN.filter(any -> a.left == a.right);
      case DIAGONAL -> Optional.of(new Sides(a.left != a.right, false)).filter(any -> signsOnly);
      default -> Optional.empty();
    };
  }

  private static Optional<Sides> entrywise(Composition phi, Sides sides) {
    double parity = phi instanceof Power power ? Math.abs(power.exponent() % 2) : Double.NaN;
    if (parity == 0 || Composers.ABS.equals(phi) || Composers.LOG_COSH.equals(phi)) {
      return PLAIN;
    }
    return Optional.of(sides).filter(any -> parity == 1 || Composers.TANH.equals(phi));
  }

  private Optional<Sides> times(Expression x, Sides a, Sides b) {
    boolean first = x.argument().shape.isNumber();
    if (first || x.arguments.get(1).shape.isNumber()) {
      return Optional.of(first ? b : a).filter(any -> Optional.of(first ? a : b).equals(PLAIN));
    }
    return Optional.of(new Sides(a.left != b.left, a.right != b.right)).filter(any -> signsOnly);
  }

  /**
   * A sum of squares or of products is {@code paired}, and does not feel a rotation of a side that
   * it runs over: so rowsum((XU).^2) is plain, while colsum((XU).^2) keeps the rotated side, and
   * changes. Any other sum must not run over such a side: colsum(XU) becomes Qᵀ times itself.
   */
  private Optional<Sides> sum(Expression x) {
    Expression summed = x.argument();
    boolean paired =
        !signsOnly
            && (summed.squared().isPresent()
                || (summed.is(Operation.TIMES)
                    && !summed.complex
                    && summed.arguments.stream().noneMatch(part -> part.shape.isNumber())));
    List<Optional<Sides>> parts =
        (paired ? summed.arguments : List.of(summed)).stream().map(this::sides).distinct().toList();
    Sides sides = parts.size() == 1 ? parts.get(0).orElse(null) : null;
    if (sides == null) {
      return Optional.empty();
    }
    boolean kept =
        x.is(Operation.ROW_SUMS) ? sides.left : x.is(Operation.COLUMN_SUMS) && sides.right;
    boolean summedOver =
        (sides.left && !x.is(Operation.ROW_SUMS)) || (sides.right && !x.is(Operation.COLUMN_SUMS));
    return Optional.of(new Sides(kept, false)).filter(any -> paired ? !kept : !summedOver);
  }
}
