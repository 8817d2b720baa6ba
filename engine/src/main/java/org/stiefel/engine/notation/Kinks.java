package org.stiefel.engine.notation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.Problem;
import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.composers.Power;
import org.stiefel.engine.kinks.Envelope;
import org.stiefel.engine.kinks.Extreme;
import org.stiefel.engine.kinks.Kink;
import org.stiefel.engine.kinks.Norms;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.notation.Expression.Operation;
import org.stiefel.spi.Sign;

/**
 * The kinks of an objective on which its optimum may lie.
 *
 * <p>A convex kink whose rise improves the objective is a valley to a climb, which leaves it; so is
 * a concave one whose fall does. Those stay as they are, as in the maximum of l1(XP). Each of the
 * others can be replaced by an {@link Envelope}.
 */
public final class Kinks {
  private final Expression root;
  private final int sense;
  private final Constants constants;
  private final Curvatures curvatures;
  private final Function<Expression, Problem> lowering;
  private final List<String> calls;

  /** A root of an absolute value that the objective may drive to 0. */
  private final @Nullable Expression cusp;

  /** A problem with envelopes in place of its kinks. */
  public record Smoothed(Problem problem, List<Envelope> envelopes) {}

  private Kinks(
      Expression root, int sense, Constants constants, Function<Expression, Problem> lowering) {
    this.root = root;
    this.sense = sense;
    this.constants = constants;
    this.lowering = lowering;
    curvatures = new Curvatures(constants);
    Walk walk = new Walk();
    walk.visit(root, sense);
    cusp = walk.cusp;
    calls =
        walk.envelopes.keySet().stream().map(text -> walk.sums.getOrDefault(text, text)).toList();
  }

  /** Null if the objective has none. */
  static @Nullable Kinks of(
      Expression root,
      boolean minimizes,
      Constants constants,
      Function<Expression, Problem> lowering) {
    if (!hasAny(root)) {
      return null;
    }
    Kinks kinks = new Kinks(root, minimizes ? -1 : 1, constants, lowering);
    if (!kinks.calls.isEmpty() && kinks.cusp != null) {
      throw new InvalidInputException(
          "%s has no subgradient at 0, and is not supported beside %s; add a small constant to the absolute value"
              .formatted(Constants.brief(kinks.cusp.toString()), kinks));
    }
    return kinks.calls.isEmpty() ? null : kinks;
  }

  /** Whether an expression has kinks of either kind. */
  static boolean hasAny(Expression x) {
    boolean found = kinkOf(x) != null;
    for (int i = 0; !found && !x.constant && i < x.arguments.size(); i++) {
      found = hasAny(x.arguments.get(i));
    }
    return found;
  }

  private static @Nullable Kink kinkOf(Expression x) {
    if (x.constant) {
      return null;
    }
    if (x instanceof Kinked kinked) {
      return kinked.function.kink();
    }
    return x instanceof Expression.Entrywise f && Composers.ABS.equals(f.phi) && x.compilable
        ? Norms.ENTRIES
        : null;
  }

  /** The first two of them, and how many more there are. */
  @Override
  public String toString() {
    List<String> named = calls.stream().limit(2).map(Constants::brief).toList();
    return calls.size() > 2
        ? String.join(", ", named) + " and " + (calls.size() - 2) + " more"
        : String.join(" and ", named);
  }

  /** The problem with new envelopes, for one run. */
  public Smoothed smoothed() {
    synchronized (constants) { // The runs of a solve ask from their own threads.
      Walk walk = new Walk();
      Problem problem = lowering.apply(walk.visit(root, sense));
      return new Smoothed(problem, List.copyOf(walk.envelopes.values()));
    }
  }

  /** One replacement of all kinks. Calls of equal text share an envelope. */
  private final class Walk {
    final Map<String, Envelope> envelopes = new LinkedHashMap<>();

    /** The texts of sums such as l1(P), by those of what they sum. */
    final Map<String, String> sums = new HashMap<>();

    @Nullable Expression cusp;

    /** {@code gain} is 1 or −1 if the objective is known to improve as x rises or falls, else 0. */
    Expression visit(Expression x, int gain) {
      if (!hasAny(x)) {
        return x;
      }
      if (x.is(Operation.TOTAL)) {
        sums.put(x.argument().toString(), x.toString());
      }
      Kink kink = kinkOf(x);
      if (kink == null || gain == kink.orientation()) {
        return x.with(arguments(x, gain));
      }
      if (kink == Norms.ENTRIES && x.argument().is(Operation.TRANSPOSE)) {
        return visit(x.with(x.argument().arguments), gain).transposed();
      }
      int unknown = kink instanceof Extreme ? Envelope.INDIRECT : scaledUnknown(x.argument());
      return new Kinked(
          envelopes.computeIfAbsent(x.toString(), text -> new Envelope(kink, unknown)),
          arguments(x, gain));
    }

    private List<Expression> arguments(Expression x, int gain) {
      List<Expression> arguments = new ArrayList<>();
      for (int i = 0; i < x.arguments.size(); i++) {
        Expression argument = x.arguments.get(i);
        if (reshapesKink(x)) {
          boolean root =
              ((Expression.Entrywise) x).phi instanceof Power p
                  && p.exponent() > 0
                  && p.exponent() < 1;
          cusp = root && gain < 0 ? x : cusp;
          arguments.add(argument.with(arguments(argument, 0)));
        } else {
          arguments.add(hasAny(argument) ? visit(argument, gain * monotony(x, i)) : argument);
        }
      }
      return arguments;
    }
  }

  /** A power of |x| above 1 has no kink. A lower one or a logarithm has no subgradient at 0. */
  private static boolean reshapesKink(Expression x) {
    return x instanceof Expression.Entrywise f
        && (f.phi instanceof Power || Composers.LOG.equals(f.phi))
        && kinkOf(x.argument()) == Norms.ENTRIES;
  }

  /** 1 or −1 if x is known to rise or to fall with this argument, and otherwise 0. */
  private int monotony(Expression x, int argument) {
    if (x instanceof Expression.Combination sum) {
      return sum.weights.get(argument) < 0 ? -1 : 1;
    }
    if (x instanceof Expression.Entrywise f) {
      return switch (Plugins.call(
          "the composer " + f.name,
          () -> f.phi.monotonicity(0, any -> curvatures.sign(x.argument())))) {
        case INCREASING -> 1;
        case DECREASING -> -1;
        case UNKNOWN -> 0;
      };
    }
    if (x.is(Operation.TIMES) || x.is(Operation.PRODUCT)) {
      Sign other = curvatures.sign(x.arguments.get(1 - argument));
      return other.isNonnegative() ? 1 : other.isNonpositive() ? -1 : 0;
    }
    return x instanceof Expression.Plain || kinkOf(x) instanceof Extreme ? 1 : 0;
  }

  /** The unknown of which x is a multiple, entry by entry, as in W .* P or diag(w) @ P. */
  private static int scaledUnknown(Expression x) {
    if (x instanceof Expression.Variable unknown) {
      return unknown.index;
    }
    List<Expression> varying = x.arguments.stream().filter(part -> !part.constant).toList();
    boolean scales =
        x instanceof Expression.Combination
            ? x.arguments.size() == 1
            : x.is(Operation.TIMES)
                || (x.is(Operation.PRODUCT)
                    && x.arguments.stream()
                        .anyMatch(part -> part.constant && part.is(Operation.EMBED)));
    return scales && varying.size() == 1 && varying.get(0).shape.size() == x.shape.size()
        ? scaledUnknown(varying.get(0))
        : Envelope.INDIRECT;
  }
}
