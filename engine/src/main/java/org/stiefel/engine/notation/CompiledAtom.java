package org.stiefel.engine.notation;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.formula.Compiled;
import org.stiefel.engine.tape.Batch;
import org.stiefel.engine.tape.Linears;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.spi.Atom;
import org.stiefel.spi.Bound;
import org.stiefel.spi.Cores;
import org.stiefel.spi.Declaration;
import org.stiefel.spi.Derivative;
import org.stiefel.spi.Sign;
import org.stiefel.spi.VectorAtom;

/**
 * The programs of a compiled expression, as an atom. Its parameters are the numbers of its inputs.
 */
abstract sealed class CompiledAtom implements Compiled {
  private static final Dense ONE = Linears.ones(1, 1);

  final Facts facts;
  final List<Batch> batches;
  private final int inputs;
  private final Map<String, Dense> held;

  /**
   * What is known of the expression.
   *
   * @param convex whether it is convex in P, perhaps after a shift
   * @param invariantIn the unknowns whose rotations it ignores
   * @param unknowns all that it depends on
   */
  record Facts(
      boolean convex,
      Optional<Supplier<Double>> shift,
      Supplier<Sign> sign,
      Set<Integer> invariantIn,
      Set<Integer> unknowns,
      boolean ignoresSigns,
      boolean callsPlugin,
      Singularities singularities) {
    Facts of(int unknown) {
      return new Facts(
          false,
          Optional.empty(),
          sign,
          invariantIn,
          Set.of(unknown),
          ignoresSigns,
          callsPlugin,
          singularities);
    }
  }

  private CompiledAtom(Facts facts, List<Batch> batches, int inputs, Map<String, Dense> held) {
    this.facts = facts;
    this.batches = batches;
    this.inputs = inputs;
    this.held = held;
  }

  static Atom of(
      boolean scalar, Facts facts, List<Batch> batches, int inputs, Map<String, Dense> held) {
    return scalar
        ? new OfNumber(facts, batches, inputs, held)
        : new OfVector(facts, batches, inputs, held);
  }

  static String parameter(int input) {
    return Integer.toString(input);
  }

  @Override
  public double price() {
    return batches.stream().mapToDouble(Batch::price).sum();
  }

  @Override
  public boolean callsPlugin() {
    return facts.callsPlugin;
  }

  @Override
  public boolean ignoresSigns() {
    return facts.ignoresSigns;
  }

  @Override
  public Atom holding(Map<String, Dense> cores, int unknown) {
    return of(this instanceof OfNumber, facts.of(unknown), batches, inputs, cores);
  }

  @Override
  public Atom sample() {
    return of(
        this instanceof OfNumber,
        facts,
        batches.stream().map(Batch::sample).toList(),
        inputs,
        held);
  }

  @Override
  public Optional<Singularity> singularity(Cores at, Cores usual, double closeness) {
    return facts.singularities.near(arguments(at), arguments(usual), closeness);
  }

  /** Of its bound only α = 1 has a meaning: β belongs to a degree, which it need not have. */
  public Declaration declaration() {
    Declaration bound =
        (facts.convex ? Declaration.npdo(Bound.inequality(1, 0)) : Declaration.none())
            .withComplexCores();
    return facts.unknowns.size() <= 1 && facts.invariantIn.containsAll(facts.unknowns)
        ? bound.rotationInvariant()
        : bound;
  }

  public Sign sign(Function<String, Sign> coreSign) {
    return facts.sign.get();
  }

  private boolean isFree(int input) {
    return !held.containsKey(parameter(input));
  }

  Dense[] arguments(Cores at) {
    Dense[] arguments = new Dense[inputs];
    Arrays.setAll(
        arguments,
        i ->
            compact(
                isFree(i)
                    ? Storage.dense(at.complexCore(parameter(i)))
                    : Objects.requireNonNull(held.get(parameter(i)))));
    return arguments;
  }

  private static Dense compact(Dense x) {
    return x.contiguous() ? x : x.copy();
  }

  Batch.Outcome differentiate(Cores at, Dense seed, @Nullable Function<String, Dense> rates) {
    Dense[] arguments = arguments(at);
    @Nullable Dense[] direction = new Dense[rates == null ? 0 : inputs];
    for (int i = 0; rates != null && i < inputs; i++) {
      direction[i] = isFree(i) ? compact(rates.apply(parameter(i))) : null;
    }
    return Batch.Outcome.sum(
        batches.stream()
            .map(batch -> batch.differentiate(arguments, this::isFree, seed, direction))
            .toList());
  }

  static boolean isFinite(Batch.Outcome outcome) {
    return Double.isFinite(outcome.value())
        && Arrays.stream(outcome.derivatives())
            .allMatch(part -> part == null || Double.isFinite(part.dot(part)));
  }

  static void deliver(Batch.Outcome outcome, Derivative out) {
    boolean finite = isFinite(outcome);
    for (int i = 0; finite && i < outcome.derivatives().length; i++) {
      Dense part = outcome.derivatives()[i];
      if (part != null) {
        out.add(parameter(i), Storage.complex(part));
      }
    }
  }

  /** A number. Its gradient is nearly always wanted, and comes with the value. */
  private static final class OfNumber extends CompiledAtom implements Compiled.Scalar {
    OfNumber(Facts facts, List<Batch> batches, int inputs, Map<String, Dense> held) {
      super(facts, batches, inputs, held);
    }

    private Batch.Outcome outcome(Cores at) {
      return at.shared(Batch.Outcome.class, () -> differentiate(at, ONE, null));
    }

    @Override
    public double value(Cores at) {
      return isFinite(outcome(at)) ? outcome(at).value() : Double.NaN;
    }

    @Override
    public void differentiate(Cores at, Derivative out) {
      deliver(outcome(at), out);
    }

    @Override
    public void addRate(Cores at, Function<String, Dense> rates, Derivative out) {
      deliver(differentiate(at, ONE, rates), out);
    }

    @Override
    public boolean needsShift() {
      return facts.shift.isPresent();
    }

    @Override
    public double shift() {
      return facts.shift.map(Supplier::get).orElse(0.0);
    }
  }

  /** A column, for a composer that takes a vector. */
  private static final class OfVector extends CompiledAtom implements VectorAtom {
    OfVector(Facts facts, List<Batch> batches, int inputs, Map<String, Dense> held) {
      super(facts, batches, inputs, held);
    }

    @Override
    public void values(Cores at, double[] out) {
      Optional<Dense> result =
          batches.get(0).result(arguments(at)).filter(values -> Double.isFinite(values.maxAbs()));
      Arrays.fill(out, Double.NaN);
      result.ifPresent(new Dense(out.length, 1, out)::set);
    }

    @Override
    public void differentiate(Cores at, double[] weights, Derivative out) {
      deliver(differentiate(at, new Dense(weights.length, 1, weights), null), out);
    }
  }
}
