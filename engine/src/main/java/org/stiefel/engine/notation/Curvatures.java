package org.stiefel.engine.notation;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.stiefel.engine.composers.Monomial;
import org.stiefel.engine.composers.Power;
import org.stiefel.engine.composers.WeightedSum;
import org.stiefel.engine.input.OperatorInput;
import org.stiefel.engine.kinks.Extreme;
import org.stiefel.engine.kinks.Kink;
import org.stiefel.engine.kinks.Norms;
import org.stiefel.engine.kinks.OfNumbers;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.model.Space;
import org.stiefel.engine.notation.Expression.Operation;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SparseMatrix;
import org.stiefel.matrix.SymmetricOperator;
import org.stiefel.spi.Composition;
import org.stiefel.spi.Curvature;
import org.stiefel.spi.Sign;

/**
 * The rules of disciplined convex programming, for the entries of matrix expressions. Any f that is
 * convex in P meets the NPDo Ansatz with ω = 1, since f(P̂) ≥ f(P) + tr((P̂ − P)ᵀG).
 */
final class Curvatures {
  private final Constants constants;
  private final IdentityHashMap<Expression, Sign> signs = new IdentityHashMap<>();
  private final IdentityHashMap<Expression, Boolean> affine = new IdentityHashMap<>();

  Curvatures(Constants constants) {
    this.constants = constants;
  }

  /**
   * The curvature that a part must have, so that its multiple by this weight has the needed one.
   */
  static Curvature under(double weight, Curvature needed) {
    return weight >= 0 ? needed : needed == Curvature.CONVEX ? Curvature.CONCAVE : Curvature.CONVEX;
  }

  /** Whether every entry is known to be convex, or concave. */
  boolean is(Expression x, Curvature needed) {
    if (isAffine(x) || x.complex) {
      return isAffine(x);
    }
    Optional<Chain> form = form(x);
    if (form.isPresent()) {
      Sign sign = sign(x);
      return needed == Curvature.CONVEX ? sign.isNonnegative() : sign.isNonpositive();
    }
    if (x instanceof Expression.Call call) {
      return call.literal != null && is(call.literal, needed);
    }
    if (x instanceof Expression.Combination sum) {
      return IntStream.range(0, sum.weights.size())
          .allMatch(i -> is(x.arguments.get(i), under(sum.weights.get(i), needed)));
    }
    if (x instanceof Expression.Entrywise function) {
      return Plugins.call(
          "the composer " + function.name, () -> isComposed(function.phi, x.argument(), needed));
    }
    if (x instanceof Expression.Applied applied) {
      Curvature own = Plugins.call(applied.function.name(), applied.function::curvature);
      return (own == needed || own == Curvature.AFFINE) && isAffine(x.argument());
    }
    if (x instanceof Kinked kinked) {
      Kink kink = kinked.function.kink();
      return needed == under(kink.orientation(), Curvature.CONVEX)
          && x.arguments.stream()
              .allMatch(part -> kink instanceof Extreme ? is(part, needed) : isAffine(part));
    }
    if (x.arguments.size() == 1) {
      return is(x.argument(), needed);
    }
    int fixed = x.argument().constant ? 0 : 1;
    Sign factor = x.arguments.get(fixed).constant ? sign(x.arguments.get(fixed)) : Sign.UNKNOWN;
    return factor != Sign.UNKNOWN
        && is(x.arguments.get(1 - fixed), under(factor.isNonnegative() ? 1 : -1, needed));
  }

  private boolean isComposed(Composition phi, Expression x, Curvature needed) {
    Curvature own = phi.curvature(any -> sign(x));
    Sign domain = phi.domain(0);
    boolean defined =
        domain == Sign.UNKNOWN
            || ((domain.isNonnegative() ? sign(x).isNonnegative() : sign(x).isNonpositive())
                && (sign(x).isStrict() || !domain.isStrict()));
    if ((own != needed && own != Curvature.AFFINE) || !defined) {
      return false;
    }
    return isAffine(x)
        || switch (phi.monotonicity(0, any -> sign(x))) {
          case INCREASING -> is(x, needed);
          case DECREASING -> is(x, under(-1, needed));
          case UNKNOWN -> false;
        };
  }

  private boolean isAffine(Expression x) {
    return remembered(affine, x, this::deriveAffine);
  }

  private boolean deriveAffine(Expression x) {
    if (x.constant || x instanceof Expression.Variable) {
      return true;
    }
    if (x instanceof Expression.Call call) {
      return call.literal != null && isAffine(call.literal);
    }
    boolean linear =
        x instanceof Expression.Combination
            || (x instanceof Expression.Plain
                && x.arguments.stream().filter(part -> !part.constant).count() == 1);
    return linear && x.arguments.stream().allMatch(this::isAffine);
  }

  /** UᵀAU, if the entries of x are on the diagonal of that or are its trace. */
  private static Optional<Chain> form(Expression given) {
    Expression x = given.withoutReal();
    boolean diagonal = x.is(Operation.TRACE) || x.is(Operation.DIAGONAL);
    return diagonal || (x.is(Operation.PRODUCT) && x.shape.isNumber())
        ? Optional.of(Chain.of(diagonal ? x.argument() : x))
            .filter(chain -> chain.form().isPresent())
        : Optional.empty();
  }

  /** The sign of all entries, at any P. */
  Sign sign(Expression x) {
    return remembered(signs, x, this::deriveSign);
  }

  private Sign deriveSign(Expression x) {
    if (x.complex) {
      return Sign.UNKNOWN;
    }
    if (x.constant) {
      return signOf(constants.of(x));
    }
    Chain form = form(x).orElse(null);
    if (form != null) {
      Sign sign = constants.operators.definiteness(form.form().orElseThrow().middle);
      return form.coefficient() < 0 ? sign.negated() : sign;
    }
    if (x instanceof Expression.Call call) {
      return call.literal == null ? Sign.UNKNOWN : sign(call.literal);
    }
    IntFunction<Sign> ofArguments = i -> sign(x.arguments.get(i));
    if (x instanceof Expression.Combination sum) {
      return new WeightedSum(sum.weights.stream().mapToDouble(w -> w).toArray(), 0)
          .sign(ofArguments);
    }
    if (x instanceof Expression.Entrywise function) {
      // A square is nonnegative whatever its base, whose sign may cost a factorization.
      return x.squared().isPresent()
          ? Sign.NONNEGATIVE
          : Plugins.call("the composer " + function.name, () -> function.phi.sign(ofArguments));
    }
    if (x instanceof Kinked kinked && kinked.function instanceof Norms) {
      return Sign.NONNEGATIVE;
    }
    if (x instanceof Kinked kinked && kinked.function instanceof Extreme) {
      return new OfNumbers(kinked.function, x.arguments.size()).sign(ofArguments);
    }
    if (!(x instanceof Expression.Plain) || x.is(Operation.EMBED)) {
      return Sign.UNKNOWN;
    }
    return x.arguments.size() == 1
        ? sign(x.argument())
        : new Monomial(new Power(1), new Power(1)).sign(ofArguments);
  }

  private static Sign signOf(Operand constant) {
    if (constant instanceof SymmetricOperator) {
      return Sign.UNKNOWN;
    }
    Dense entries =
        constant instanceof SparseMatrix sparse
            ? new Dense(1, sparse.entryCount(), Storage.csr(sparse).values)
            : Storage.dense(constant.toDense());
    double least = constant instanceof SparseMatrix ? 0 : Double.POSITIVE_INFINITY;
    double greatest = -least;
    for (int i = 0; i < entries.rows && (least >= 0 || greatest <= 0); i++) {
      for (int j = 0; j < entries.columns; j++) {
        least = Math.min(least, entries.get(i, j));
        greatest = Math.max(greatest, entries.get(i, j));
      }
    }
    if (least >= 0) {
      return least > 0 ? Sign.POSITIVE : Sign.NONNEGATIVE;
    }
    return greatest < 0 ? Sign.NEGATIVE : greatest == 0 ? Sign.NONPOSITIVE : Sign.UNKNOWN;
  }

  /**
   * For the sum of the squares of UᵀAU or of its diagonal, a σ that makes it convex on the convex
   * hull of the manifold once σ‖U‖²/2 is added. The Hessian's negative part is at most 4|λ₁λₙ|.
   */
  Optional<DoubleSupplier> shift(Expression x) {
    Expression base =
        x.is(Operation.TOTAL)
            ? x.argument()
                .squared()
                .map(y -> y.withoutReal().is(Operation.DIAGONAL) ? y.withoutReal() : y)
                .orElse(null)
            : null;
    if (base == null) {
      return Optional.empty();
    }
    Chain chain = Chain.of(base.is(Operation.DIAGONAL) ? base.argument() : base);
    return chain
        .form()
        .filter(
            form ->
                (base.is(Operation.DIAGONAL) && !form.complex)
                    || constants.operators.of(form.middle).whole())
        .map(form -> () -> 4 * Math.pow(chain.coefficient(), 2) * spread(form.middle));
  }

  private double spread(Chain middle) {
    Space.Range range;
    synchronized (constants) { // The runs of a solve ask from their own threads.
      Symmetric matrix = constants.operators.checked(middle);
      range =
          new Space(matrix.field(), middle.rows(), List.of(new OperatorInput(matrix)), null)
              .range(0);
    }
    return Math.max(0, -range.low() * range.high());
  }

  private static <T> T remembered(
      IdentityHashMap<Expression, T> known, Expression x, Function<Expression, T> derive) {
    T value = known.get(x);
    if (value == null) {
      value = derive.apply(x);
      known.put(x, value);
    }
    return value;
  }
}
