package org.stiefel.engine.notation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.composers.Power;
import org.stiefel.engine.formula.Compiled.Singularity;
import org.stiefel.engine.functions.Inv;
import org.stiefel.engine.functions.LogDet;
import org.stiefel.engine.linear.Lazy;
import org.stiefel.engine.notation.Compiler.Port;
import org.stiefel.engine.tape.Batch;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Svd;

/**
 * The places within a compiled expression where its gradient may jump or grow without bound: roots,
 * absolute values, logarithms and divisions at 0, and inverses and determinants of singular
 * matrices.
 */
final class Singularities {
  /** A singular value that is this share of the usual largest one is zero but for rounding. */
  private static final double SINGULAR = 1e-13;

  private final Lazy<List<Suspect>> suspects;

  /** A function, with the program of its argument. */
  private record Suspect(Expression call, Batch argument) {}

  /**
   * Compiles nothing until it is first asked. The arguments are those of the atom with these ports.
   */
  Singularities(Expression root, List<Port> ports, Constants constants, Curvatures curvatures) {
    suspects =
        new Lazy<>(
            () -> {
              List<Suspect> found = new ArrayList<>();
              boolean usesCores = ports.stream().anyMatch(port -> port.operator() != null);
              synchronized (constants) { // The runs of a solve ask from their own threads.
                for (Expression call : calls(root).filter(x -> isSuspect(x, curvatures)).toList()) {
                  Compiler.Code code =
                      Compiler.compile(
                          vanishing(call), constants, usesCores, new ArrayList<>(ports));
                  if (code.ports().size() == ports.size()
                      && Room.holds(16.0 * call.argument().shape.size())) {
                    found.add(
                        new Suspect(
                            call,
                            new Batch(code.program(), List.of(code.data()), code.price(), false)));
                  }
                }
              }
              return found;
            });
  }

  private static Stream<Expression> calls(Expression x) {
    if (x instanceof Expression.Call call && call.literal != null) {
      return calls(call.literal);
    }
    return x.constant
        ? Stream.empty()
        : Stream.concat(x.arguments.stream().flatMap(Singularities::calls), Stream.of(x));
  }

  /** Whether it is tanh or ln cosh of a complex number, which are singular at ±iπ/2. */
  private static boolean hasPoles(Expression x) {
    return x.complex
        && x instanceof Expression.Entrywise f
        && (Composers.TANH.equals(f.phi) || Composers.LOG_COSH.equals(f.phi));
  }

  /** What is zero, or singular, at the place. */
  private static Expression vanishing(Expression call) {
    return hasPoles(call)
        ? new Expression.Entrywise("tanh", Composers.TANH, x -> x, call.argument(), false).power(-1)
        : call.argument();
  }

  private static boolean isSuspect(Expression x, Curvatures curvatures) {
    if (hasPoles(x)) {
      return true;
    }
    if (x instanceof Expression.Applied applied) {
      return applied.function instanceof Inv || applied.function instanceof LogDet;
    }
    return x instanceof Expression.Entrywise f
        && (Composers.hasKinkAtZero(f.phi)
            || Composers.LOG.equals(f.phi)
            || (f.phi instanceof Power power && power.exponent() < 0))
        && !curvatures.sign(x.argument()).isStrict();
  }

  /**
   * The first whose argument is near such a place at these inputs, by the measure of the usual
   * ones.
   */
  Optional<Singularity> near(Dense[] inputs, Dense[] usualInputs, double closeness) {
    for (Suspect suspect : suspects.get()) {
      Dense here = suspect.argument.result(inputs).orElse(null);
      Dense usual = suspect.argument.result(usualInputs).orElse(null);
      boolean entrywise = suspect.call instanceof Expression.Entrywise;
      if (here != null
          && usual != null
          && Double.isFinite(here.maxAbs() + usual.maxAbs())
          && (entrywise ? hasZero(here.abs(), usual.abs(), closeness) : isSingular(here, usual))) {
        boolean kink =
            suspect.call instanceof Expression.Entrywise f && Composers.hasKinkAtZero(f.phi);
        return Optional.of(new Singularity(Constants.brief(suspect.call.toString()), kink));
      }
    }
    return Optional.empty();
  }

  private static boolean hasZero(Dense here, Dense usual, double closeness) {
    return IntStream.range(0, here.data.length)
        .anyMatch(e -> usual.data[e] != 0 && here.data[e] <= closeness * usual.data[e]);
  }

  private static boolean isSingular(Dense here, Dense usual) {
    return new Svd(here).values[here.rows - 1] <= SINGULAR * usual.norm();
  }
}
