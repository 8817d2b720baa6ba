package org.stiefel.engine.notation;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.stiefel.InvalidInputException;
import org.stiefel.engine.kinks.Extreme;
import org.stiefel.engine.notation.Expression.Operation;
import org.stiefel.engine.notation.Expression.Variable;
import org.stiefel.engine.tape.Batch;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.spi.ComplexMatrixFunction;

/**
 * Finds the parts of a complex formula whose values are real, such as the trace of a Hermitian
 * product, and takes their real parts. They then have the domains, the curvatures and the atoms of
 * real ones.
 *
 * <p>No set of rules would know all identities, such as that det(I + AB) is real for Hermitian A
 * and B. So what the rules leave open is evaluated at two random points. One is short, so that no
 * function is saturated there. The imaginary parts are compared with the difference of the two
 * values, so that no large constant hides them.
 */
final class Realness {
  /** An imaginary part below this share of the value is rounding, even from single precision. */
  static final double ROUNDING = 1e-6;

  /** The length of the columns of every second point. */
  private static final double SHORT = 1.0 / 32;

  /** The share of a value that a long computation in doubles may leave as its imaginary part. */
  private static final double NOISE = 1e-11;

  /** The random points that are tried, for two in the domain. */
  private static final int ATTEMPTS = 20;

  private final Constants constants;
  private final List<Variable> unknowns;
  private final List<List<Dense>> points = new ArrayList<>();
  private final SplittableRandom random = new SplittableRandom(20);

  private Realness(Constants constants, List<Variable> unknowns) {
    this.constants = constants;
    this.unknowns = unknowns;
  }

  /** The objective in real numbers. It is refused if its value is not real. */
  static Expression settle(Expression objective, Constants constants, List<Variable> unknowns) {
    Realness realness = new Realness(constants, unknowns);
    return realness.required(realness.visit(objective), "the objective");
  }

  private Expression visit(Expression given) {
    if (given.constant || given.arguments.isEmpty()) {
      return given;
    }
    List<Expression> arguments = new ArrayList<>();
    for (Expression argument : given.arguments) {
      Expression x = visit(argument);
      if (given instanceof Expression.Call
          || (given instanceof Kinked kinked && kinked.function instanceof Extreme)) {
        x = required(x, "an argument of " + Constants.brief(given.toString()));
      } else if (prefersReal(given) && isReal(x)) {
        x = x.realPart();
      }
      arguments.add(x);
    }
    Expression x = given.with(arguments);
    boolean density = x.is(Operation.DIAGONAL) && Chain.of(x.argument()).gramFactor().isPresent();
    return density ? x.realPart() : x;
  }

  /** Whether real arguments give an operation another domain, or let it become a composer. */
  private static boolean prefersReal(Expression x) {
    if (x instanceof Expression.Applied applied) {
      return !(applied.function instanceof ComplexMatrixFunction);
    }
    return x.complex
        && (x instanceof Expression.Entrywise || (x.is(Operation.TIMES) && x.shape.isVector()));
  }

  private Expression required(Expression x, String what) {
    if (!isReal(x)) {
      String text = Constants.brief(x.toString());
      throw new InvalidInputException(
          "%s must be real, but %s is not known to be; write real(…) for its real part, or abs(…)%s"
              .formatted(
                  what,
                  text,
                  hasPlainTranspose(x) ? ". The conjugate transpose is .H, not .T" : ""));
    }
    return x.realPart();
  }

  private static boolean hasPlainTranspose(Expression x) {
    return (x.is(Operation.CONJUGATE) && x.argument().is(Operation.TRANSPOSE))
        || x.arguments.stream().anyMatch(Realness::hasPlainTranspose);
  }

  /** Terms that are known to be real are left out, so that they hide no smaller imaginary part. */
  private boolean isReal(Expression x) {
    List<Summand> doubtful =
        Summand.of(x).stream().filter(summand -> !isPlainlyReal(summand.term())).toList();
    return doubtful.isEmpty()
        || (doubtful.stream().allMatch(summand -> summand.term().compilable)
            && isRealAtRandom(Summand.sum(doubtful)));
  }

  /** Whether it is computed in real numbers, or lies on the diagonal of a Hermitian product. */
  private boolean isPlainlyReal(Expression x) {
    boolean diagonal = x.is(Operation.TRACE) || x.is(Operation.DIAGONAL);
    if (!x.complex || !(diagonal || x.shape.isNumber())) {
      return !x.complex;
    }
    Chain chain = Chain.of(diagonal ? x.argument() : x);
    return chain.gramFactor().isPresent()
        || chain.form().filter(form -> constants.operators.of(form.middle).whole()).isPresent();
  }

  private boolean isRealAtRandom(Expression x) {
    Compiler.Code code = Compiler.compile(x, constants, false, new ArrayList<>());
    code.room().run();
    Batch batch = new Batch(code.program(), List.of(code.data()), code.price(), false);
    Dense first = null;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      List<Dense> point = point(attempt);
      Dense[] inputs =
          code.ports().stream().map(port -> point.get(port.unknown())).toArray(Dense[]::new);
      Dense value = batch.result(inputs).orElse(null);
      if (value != null && Double.isFinite(value.maxAbs())) {
        if (first != null) {
          double allowed = ROUNDING * first.copy().add(-1, value).maxAbs();
          return Stream.of(first, value)
              .allMatch(
                  z -> !z.isComplex() || z.imaginary().maxAbs() <= allowed + NOISE * z.maxAbs());
        }
        first = value;
      }
    }
    return first != null && isReal(first);
  }

  /** Whether the imaginary parts of some numbers are rounding. */
  static boolean isReal(Dense value) {
    return !value.isComplex() || value.imaginary().maxAbs() <= ROUNDING * value.maxAbs();
  }

  /** A matrix for each unknown, with columns of about unit length, or short ones. */
  private List<Dense> point(int attempt) {
    if (attempt == points.size()) {
      points.add(
          unknowns.stream()
              .map(unknown -> unknown.shape)
              .map(
                  shape ->
                      Field.COMPLEX
                          .random(shape.rows(), shape.columns(), random)
                          .scale((attempt % 2 == 0 ? 1 : SHORT) * Math.sqrt(3.0 / shape.rows())))
              .toList());
    }
    return points.get(attempt);
  }
}
