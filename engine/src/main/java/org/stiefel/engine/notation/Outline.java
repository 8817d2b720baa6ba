package org.stiefel.engine.notation;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.formula.Limits;
import org.stiefel.engine.formula.Vocabulary;
import org.stiefel.internal.Node;
import org.stiefel.internal.Notation;
import org.stiefel.internal.Text;
import org.stiefel.internal.UserAtom;
import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.Operand;

/**
 * A first look at an objective: whether it has matrix notation or complex data, and which unknowns.
 */
final class Outline {
  /** The most nodes with all loops unrolled, which takes some seconds. */
  private static final double MAX_UNROLLED = 1e6;

  /** The columns of each unknown, by name; 0 for k. */
  final Map<String, Integer> unknowns = new TreeMap<>();

  boolean hasNotation;
  boolean hasComplex;

  /** Kinks are found in matrix notation, so a call of abs counts as that. */
  private final Predicate<Node.Call> isAbs;

  private int nodes;
  private double unrolled;

  /** Refuses an objective that is too large, before any work is spent on it. */
  Outline(Objective objective, Vocabulary vocabulary) {
    isAbs =
        call ->
            (call.function() == null ? vocabulary.functions().get(call.name()) : call.function())
                instanceof Composers.Abs;
    visit(objective, 0, 1);
  }

  private void visit(Object node, int depth, double copies) {
    if (node instanceof Notation.At at) {
      visit(at.node(), depth, copies);
      return;
    }
    hasComplex |= isComplex(node);
    if (!(node instanceof Objective objective)) {
      return;
    }
    Limits.require(depth, ++nodes);
    unrolled += copies;
    if (unrolled > MAX_UNROLLED) {
      throw new InvalidInputException(
          "the objective is too large: with its loops written out, the limit is "
              + Text.number(MAX_UNROLLED)
              + " nodes");
    }
    hasNotation |= node instanceof Notation;
    hasNotation |= node instanceof Node.Call call && isAbs.test(call);
    if (node instanceof Notation.Variable unknown) {
      unknowns.merge(unknown.name(), unknown.columns(), (a, b) -> agreed(unknown.name(), a, b));
    }
    double passes = copies;
    if (node instanceof Notation.Each each) {
      for (Notation.Loop loop : each.loops()) {
        passes *= loop.sources().get(0).size();
        hasComplex |= loop.sources().stream().flatMap(List::stream).anyMatch(Outline::isComplex);
      }
    }
    for (Object part : parts(objective)) {
      visit(part, depth + 1, passes);
    }
  }

  private static boolean isComplex(Object node) {
    if (node instanceof Notation.Given given) {
      return given.matrix().isComplex();
    }
    if (node instanceof Notation.GivenArray given) {
      return given.array().isComplex();
    }
    if (node instanceof Node.Call call) {
      return call.function() instanceof UserAtom atom && atom.takesComplex();
    }
    return node instanceof NdArray array
        ? array.isComplex()
        : node instanceof Operand matrix && matrix.isComplex();
  }

  private static int agreed(String name, int columns, int others) {
    if (columns != others && Math.min(columns, others) > 0) {
      throw new InvalidInputException(
          "the unknown " + name + " is given both " + columns + " and " + others + " columns");
    }
    return Math.max(columns, others);
  }

  private static List<?> parts(Objective node) {
    if (node instanceof Node.Sum sum) {
      return sum.terms();
    }
    if (node instanceof Node.Product product) {
      return List.of(product.left(), product.right());
    }
    if (node instanceof Node.Power power) {
      return List.of(power.base(), power.exponent());
    }
    if (node instanceof Node.Call call) {
      return Stream.concat(call.positional().stream(), call.named().values().stream()).toList();
    }
    if (node instanceof Node.Expanded expanded) {
      return List.of(expanded.expansion());
    }
    if (node instanceof Node.Blocks blocks) {
      return List.of(blocks.body());
    }
    if (node instanceof Notation.Operation operation) {
      return operation.operands();
    }
    if (node instanceof Notation.Applied applied) {
      return List.of(applied.argument());
    }
    return node instanceof Notation.Each each ? List.of(each.body()) : List.of();
  }
}
