package org.stiefel.engine.notation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.stiefel.engine.notation.Expression.Operation;
import org.stiefel.engine.tape.Linears;
import org.stiefel.internal.Storage;

/**
 * Multiplies expressions out, into sums of products of constants and unknowns. Traces, diagonals
 * and inner products agree with the expression in their real parts.
 */
final class Polynomials {
  /**
   * The most products in a sum. More would cost more than the atoms that they might become save.
   */
  private static final int MOST_TERMS = 36;

  /** The most factors in one of them. */
  private static final int MOST_FACTORS = 64;

  private Polynomials() {}

  /** Products whose traces add up to a number; empty if it is no such sum. */
  static Optional<List<Chain>> traces(Expression given) {
    Expression x = given.withoutReal();
    if ((x.is(Operation.TRACE) || x.is(Operation.TOTAL)) && x.argument().is(Operation.REAL)) {
      return traces(x.with(List.of(x.argument().argument())));
    }
    if (x.is(Operation.TRACE)) {
      return expand(x.argument());
    }
    Expression summed = x.is(Operation.TOTAL) ? x.argument() : null;
    if (summed == null) {
      return pair(x).flatMap(Polynomials::innerProduct).or(() -> expand(x));
    }
    return pair(x).isPresent()
        ? pair(x).flatMap(Polynomials::innerProduct)
        : withDiagonal(summed)
            .or(
                () ->
                    expand(
                        ones(summed.shape.columns(), 1)
                            .times(ones(1, summed.shape.rows()))
                            .times(summed)));
  }

  /** Two expressions a and b of one shape, if a number is tr(aᵀb). */
  static Optional<List<Expression>> pair(Expression x) {
    if (x.is(Operation.PRODUCT) && x.shape.isNumber()) {
      return Optional.of(List.of(x.argument().transposed(), x.arguments.get(1)));
    }
    if (!x.is(Operation.TOTAL)) {
      return Optional.empty();
    }
    Expression summed = x.argument();
    return summed.is(Operation.TIMES)
            && summed.arguments.stream().noneMatch(part -> part.shape.isNumber())
        ? Optional.of(withOneConjugated(summed.argument(), summed.arguments.get(1)))
        : summed.squared().map(base -> List.of(base, base));
  }

  /** Conjugates whichever of two factors stays a polynomial. */
  private static List<Expression> withOneConjugated(Expression a, Expression b) {
    return b.constant || b.is(Operation.CONJUGATE)
        ? List.of(a, b.conjugated())
        : List.of(a.conjugated(), b);
  }

  private static Optional<List<Chain>> innerProduct(List<Expression> pair) {
    for (int side = 0; side < 2; side++) {
      Expression weights = pair.get(side);
      Optional<List<Chain>> weighed =
          weights.constant && !weights.complex
              ? withDiagonal(pair.get(1 - side))
              : Optional.empty();
      if (weighed.isPresent()) {
        Expression column = weights.shape.columns() == 1 ? weights : weights.transposed();
        return product(List.of(Chain.of(Operation.EMBED.of(column))), weighed.get());
      }
    }
    return expand(pair.get(0).transposed().times(pair.get(1)));
  }

  /** Products whose diagonals add up to a vector; empty if it is no such sum. */
  static Optional<List<Chain>> withDiagonal(Expression x) {
    if (x.is(Operation.TRANSPOSE) || x.is(Operation.CONJUGATE) || x.is(Operation.REAL)) {
      return withDiagonal(x.argument());
    }
    if (x.is(Operation.DIAGONAL)) {
      return expand(x.argument());
    }
    if (x.is(Operation.ROW_SUMS) || x.is(Operation.COLUMN_SUMS)) {
      return pair(Operation.TOTAL.of(x.argument()))
          .flatMap(
              both ->
                  expand(
                      x.is(Operation.ROW_SUMS)
                          ? both.get(0).times(both.get(1).transposed())
                          : both.get(0).transposed().times(both.get(1))));
    }
    return Optional.empty();
  }

  /** Products that add up to a matrix; empty if it is no such sum, or a long one. */
  static Optional<List<Chain>> expand(Expression x) {
    if (x.constant || x instanceof Expression.Variable) {
      return Optional.of(List.of(Chain.of(x)));
    }
    if (x.is(Operation.TRANSPOSE)) {
      return expand(x.argument()).map(terms -> terms.stream().map(Chain::transposed).toList());
    }
    if (x.is(Operation.PRODUCT)) {
      return expand(x.argument())
          .flatMap(left -> expand(x.arguments.get(1)).flatMap(right -> product(left, right)));
    }
    if (!(x instanceof Expression.Combination sum)) {
      return Optional.empty();
    }
    List<Chain> terms = new ArrayList<>();
    for (int i = 0; i < sum.weights.size() && terms.size() <= MOST_TERMS; i++) {
      Expression term = x.arguments.get(i);
      boolean spread = term.shape.size() < x.shape.size();
      List<Chain> parts =
          expand(
                  spread
                      ? ones(x.shape.rows(), 1).times(term).times(ones(1, x.shape.columns()))
                      : term)
              .orElse(null);
      if (parts == null) {
        return Optional.empty();
      }
      double weight = sum.weights.get(i);
      parts.forEach(part -> terms.add(part.times(weight)));
    }
    return Optional.of(terms).filter(all -> all.size() <= MOST_TERMS);
  }

  private static Optional<List<Chain>> product(List<Chain> left, List<Chain> right) {
    return Optional.of(left.stream().flatMap(a -> right.stream().map(a::times)).toList())
        .filter(
            all ->
                all.size() <= MOST_TERMS
                    && all.stream().allMatch(chain -> chain.size() <= MOST_FACTORS));
  }

  /** A row or a column of ones. */
  private static Expression ones(int rows, int columns) {
    int length = Math.max(rows, columns);
    Expression column =
        new Expression.Known(
            "ones(" + length + ")", Storage.matrix(Linears.ones(length, 1)), false);
    return rows == 1 ? column.transposed() : column;
  }
}
