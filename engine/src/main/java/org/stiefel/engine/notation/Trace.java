package org.stiefel.engine.notation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.stiefel.engine.notation.Expression.Variable;

/**
 * The real part of the trace of a product of constants and unknowns, in one of the forms that atoms
 * have.
 *
 * @param unknowns none, U, or U and V
 * @param matrix the product of constants A
 * @param weights the product of constants N, which has no factors if it is the identity
 * @param power the m
 */
record Trace(
    double weight, Kind kind, List<Variable> unknowns, Chain matrix, Chain weights, int power) {
  /** The forms. */
  enum Kind {
    /** tr(A). */
    CONSTANT,
    /** tr((UᵀA)ᵐ). */
    LINEAR,
    /** tr(UᵀAUN). */
    QUADRATIC,
    /** tr((UᵀAU)ᵐ), where some of the A may be transposed. */
    POWER,
    /** tr(UᵀAV). */
    COUPLING
  }

  /** An unknown, and the constants that follow it. */
  private record Segment(Variable unknown, boolean transposed, Chain constants) {}

  /**
   * Recognizes the trace of a product, in any cyclic order.
   *
   * @param orthonormal whether UᵀU = I, which is not so under a metric
   * @param balanced whether to use UUᵀ = I too, for a square U
   */
  static Optional<Trace> of(Chain product, boolean orthonormal, boolean balanced) {
    Chain chain = orthonormal ? cancelled(product, balanced) : product;
    Chain none = new Chain(1, 1, List.of());
    if (chain.isConstant()) {
      return Optional.of(
          new Trace(
              chain.coefficient(), Kind.CONSTANT, List.of(), chain.part(0, chain.size()), none, 1));
    }
    List<Segment> segments = segments(chain);
    Segment first = segments.get(0);
    Segment last = segments.get(segments.size() - 1);
    int count = segments.size();
    BiFunction<Kind, Integer, Optional<Trace>> of =
        (kind, power) ->
            Optional.of(
                new Trace(
                    chain.coefficient(),
                    kind,
                    List.of(first.unknown),
                    first.constants,
                    none,
                    power));
    if (segments.stream()
        .allMatch(segment -> segment.transposed && repeats(segment, first, false))) {
      return of.apply(Kind.LINEAR, count);
    }
    if (count == 2 && !last.transposed) {
      // tr(UᵀAUN) has an atom for any N, but tr(UᵀAVN) only for N = I.
      boolean one = last.unknown.equals(first.unknown);
      return Optional.of(
              new Trace(
                  chain.coefficient(),
                  one ? Kind.QUADRATIC : Kind.COUPLING,
                  one ? List.of(first.unknown) : List.of(first.unknown, last.unknown),
                  first.constants,
                  last.constants,
                  1))
          .filter(any -> one || last.constants.size() == 0);
    }
    boolean alternates =
        count % 2 == 0
            && IntStream.range(0, count)
                .allMatch(
                    i -> {
                      Segment segment = segments.get(i);
                      return i % 2 == 0
                          ? segment.transposed && repeats(segment, first, true)
                          : !segment.transposed
                              && segment.unknown.equals(first.unknown)
                              && segment.constants.size() == 0;
                    });
    return alternates ? of.apply(Kind.POWER, count / 2) : Optional.empty();
  }

  private static boolean repeats(Segment segment, Segment first, boolean orTransposed) {
    String text = first.constants.toString();
    return segment.unknown.equals(first.unknown)
        && (segment.constants.toString().equals(text)
            || (orTransposed && segment.constants.transposed().toString().equals(text)));
  }

  private static Chain cancelled(Chain chain, boolean balanced) {
    for (int i = 0; i < chain.size(); i++) {
      Chain.Factor factor = chain.get(i);
      Shape shape = factor.shape();
      if (factor.base() instanceof Variable
          && factor.mirrors(chain.get((i + 1) % chain.size()))
          && (factor.transposed() || (balanced && shape.rows() == shape.columns()))) {
        return cancelled(
            chain.rotated(i).part(2, chain.size()).times(chain.coefficient()), balanced);
      }
    }
    return chain;
  }

  /** From a transposed occurrence of the first unknown, in the product or in its transpose. */
  private static List<Segment> segments(Chain given) {
    int first =
        given.factors().stream()
            .filter(f -> !f.base().constant)
            .mapToInt(f -> ((Variable) f.base()).index)
            .min()
            .orElseThrow();
    Predicate<Chain.Factor> begins =
        f -> f.transposed() && f.base() instanceof Variable u && u.index == first;
    Chain oriented = given.factors().stream().anyMatch(begins) ? given : given.transposed();
    Chain chain =
        oriented.rotated(
            IntStream.range(0, given.size())
                .filter(i -> begins.test(oriented.get(i)))
                .findFirst()
                .orElseThrow());
    List<Segment> segments = new ArrayList<>();
    for (int from = 0, to = 1; to <= chain.size(); to++) {
      if (to == chain.size() || !chain.get(to).base().constant) {
        segments.add(
            new Segment(
                (Variable) chain.get(from).base(),
                chain.get(from).transposed(),
                chain.part(from + 1, to)));
        from = to;
      }
    }
    return segments;
  }

  /** Whether traces like it add up to one with the sum of their matrices. */
  boolean isAdditive() {
    return power == 1 && weights.size() == 0;
  }

  /** Traces with equal keys differ only in their weights. */
  List<Object> key() {
    String text = matrix.toString();
    String transposed = matrix.transposed().toString();
    boolean either = kind == Kind.POWER || (kind == Kind.QUADRATIC && weights.size() == 0);
    return List.of(
        kind,
        unknowns,
        either && transposed.compareTo(text) < 0 ? transposed : text,
        weights.size() == 0 ? "" : weights.toString(),
        power);
  }

  Trace with(double otherWeight, Chain otherMatrix) {
    return new Trace(otherWeight, kind, unknowns, otherMatrix, weights, power);
  }
}
