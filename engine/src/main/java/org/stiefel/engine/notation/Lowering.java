package org.stiefel.engine.notation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.stiefel.Objective;
import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.formula.Prebuilt;
import org.stiefel.engine.formula.Term;
import org.stiefel.engine.functions.Inv;
import org.stiefel.engine.manifold.Unknown;
import org.stiefel.engine.notation.Expression.Operation;
import org.stiefel.internal.Misfit;
import org.stiefel.internal.Node;
import org.stiefel.internal.Storage;
import org.stiefel.spi.FormulaFunction;
import org.stiefel.spi.Parameter;

/** Rewrites an expression whose value is a real number or vector as atoms and composers. */
final class Lowering {
  /** A sum of more terms is compiled whole: each atom costs the engine some passes of its own. */
  private static final int MOST_ATOMS = 1024;

  /** A residual with more positions is not formed to refine a fit, if its target is sparse. */
  private static final long LARGEST_SPARSE_RESIDUAL = 1_000_000;

  private final Constants constants;
  private final Atoms atoms;
  private final Compilation compilation;
  private final boolean lone;
  private final boolean hasMetric;

  Lowering(
      Map<String, FormulaFunction> functions,
      Constants constants,
      List<Unknown> layout,
      boolean hasMetric) {
    this.constants = constants;
    this.hasMetric = hasMetric;
    lone = layout.size() == 1;
    atoms = new Atoms(functions, constants, layout);
    compilation = new Compilation(constants, layout.size(), hasMetric);
  }

  /** Whether each entry of the value depends only on the same entry of arguments of its field. */
  static boolean passesThrough(Expression x) {
    return x instanceof Expression.Combination
        || (x instanceof Expression.Entrywise && !x.isOfModulus())
        || x.is(Operation.TIMES);
  }

  Objective lower(Expression x) {
    return structure(x).orElseGet(() -> compilation.single(x));
  }

  /** Empty if the whole is to be compiled. */
  private Optional<Objective> structure(Expression x) {
    if (x.constant) {
      return Optional.of(x)
          .filter(any -> x.shape.isNumber())
          .map(number -> Objective.constant(constants.number(number)));
    }
    if (x instanceof Expression.Call call) {
      return Optional.of(call.objective.apply(x.arguments.stream().map(this::lower).toList()));
    }
    if (x instanceof Kinked kinked) {
      return Optional.of(kinked)
          .filter(any -> x.arguments.size() > 1)
          .map(any -> kinked.compose(x.arguments.stream().map(this::lower).toList()));
    }
    if (x.is(Operation.TRANSPOSE)) {
      return structure(x.argument());
    }
    if (!passesThrough(x)) {
      return x.shape.isNumber() ? reduction(x.withoutReal()) : density(x);
    }
    if (!x.shape.isNumber() && !isStructured(x)) {
      return Optional.empty();
    }
    if (x instanceof Expression.Entrywise function) {
      return Optional.of(function.composer.apply(lower(x.argument())));
    }
    return Optional.of(
        x.is(Operation.TIMES)
            ? lower(x.argument()).times(lower(x.arguments.get(1)))
            : sum(Summand.of(x)));
  }

  /** Whether a vector is made of densities, or has a part that cannot be compiled. */
  private boolean isStructured(Expression x) {
    if (x.complex || !x.compilable || x instanceof Expression.Call) {
      return !x.complex;
    }
    if (passesThrough(x) || x.is(Operation.TRANSPOSE)) {
      return x.arguments.stream().allMatch(part -> part.shape.isNumber() || isStructured(part));
    }
    return !x.constant && density(x).isPresent();
  }

  private Optional<Objective> density(Expression x) {
    return Polynomials.withDiagonal(x)
        .filter(terms -> terms.size() == 1)
        .flatMap(terms -> atoms.density(terms.get(0)));
  }

  private Objective sum(List<Summand> given) {
    List<Objective> terms = new ArrayList<>();
    List<Summand> summands = given.size() > Compilation.FEW ? withoutAdditive(given, terms) : given;
    List<Summand> unrecognized = new ArrayList<>();
    for (Summand summand : summands) {
      Expression term = summand.term();
      boolean crowded = summands.size() > MOST_ATOMS && term.compilable && !term.constant;
      Optional<Objective> known =
          !term.shape.isNumber()
              ? Optional.of(lower(term))
              : crowded ? Optional.empty() : structure(term);
      known.ifPresentOrElse(
          objective -> terms.add(objective.times(summand.weight())),
          () -> unrecognized.add(summand));
    }
    terms.addAll(compilation.numbers(unrecognized));
    return new Node.Sum(terms, Collections.nCopies(terms.size(), 1.0));
  }

  /** Adds many linear or quadratic terms up to one of each kind, and returns the other terms. */
  private List<Summand> withoutAdditive(List<Summand> summands, List<Objective> terms) {
    Map<List<Object>, List<Trace>> kinds = new LinkedHashMap<>();
    List<Summand> others = new ArrayList<>();
    for (Summand summand : summands) {
      Trace trace =
          Optional.of(summand.term())
              .filter(term -> term.shape.isNumber())
              .flatMap(term -> traces(term, false))
              .filter(traces -> traces.size() == 1 && traces.get(0).isAdditive())
              .map(traces -> traces.get(0))
              .orElse(null);
      if (trace == null) {
        others.add(summand);
      } else {
        kinds
            .computeIfAbsent(List.of(trace.kind(), trace.unknowns()), key -> new ArrayList<>())
            .add(trace.with(summand.weight() * trace.weight(), trace.matrix()));
      }
    }
    Optional<Objective> sum =
        atoms.sum(kinds.values().stream().flatMap(like -> added(like).stream()).toList());
    sum.ifPresent(terms::add);
    return sum.isPresent() ? others : summands;
  }

  private List<Trace> added(List<Trace> like) {
    if (like.get(0).kind() == Trace.Kind.CONSTANT) {
      double sum =
          like.stream()
              .mapToDouble(trace -> trace.weight() * constants.trace(trace.matrix()).trace())
              .sum();
      return List.of(like.get(0).with(sum, new Chain(1, 1, List.of())));
    }
    if (like.size() <= Compilation.FEW) {
      return like;
    }
    Expression sum =
        Summand.sum(
            like.stream()
                .map(trace -> new Summand(trace.weight(), trace.matrix().expression()))
                .toList());
    return List.of(like.get(0).with(1, Chain.of(sum)));
  }

  private Optional<List<Trace>> traces(Expression x, boolean balanced) {
    return Polynomials.traces(x)
        .flatMap(
            products ->
                Optional.of(
                        products.stream()
                            .flatMap(product -> Trace.of(product, !hasMetric, balanced).stream())
                            .toList())
                    .filter(traces -> traces.size() == products.size()));
  }

  /** The real part of a number that comes from a matrix or a vector. */
  private Optional<Objective> reduction(Expression x) {
    Optional<List<Trace>> traces = traces(x, false);
    Optional<Objective> expansion = traces.flatMap(atoms::sum);
    Expression argument = x.arguments.isEmpty() ? x : x.argument();
    if (expansion.isPresent()) {
      boolean cancels =
          x.is(Operation.TOTAL)
              && argument.squared().isPresent()
              && traces.orElseThrow().size() > 1;
      return cancels ? expansion.map(terms -> expanded(x, terms)) : expansion;
    }
    if (x.is(Operation.TRACE)
        && argument instanceof Expression.Combination
        && argument.arguments.stream()
            .allMatch(term -> term.shape.size() == argument.shape.size())) {
      return Optional.of(
          lower(
              argument
                  .with(argument.arguments.stream().map(Operation.TRACE::of).toList())
                  .realPart()));
    }
    Optional<Objective> form =
        Polynomials.pair(x)
            .filter(pair -> pair.get(0).shape.isVector())
            .flatMap(this::quadraticForm);
    if (form.isEmpty()
        && x.is(Operation.TOTAL)
        && argument.shape.isVector()
        && isStructured(argument)) {
      return Optional.of(Objective.call(new Composers.Sum(), lower(argument)));
    }
    return form;
  }

  /** vᵀVv or vᵀL⁻¹v, for a vector of densities. */
  private Optional<Objective> quadraticForm(List<Expression> pair) {
    boolean columns = pair.get(0).shape.columns() == 1;
    Chain chain =
        Chain.of(
            columns
                ? pair.get(0).transposed().times(pair.get(1))
                : pair.get(0).times(pair.get(1).transposed()));
    int last = chain.size() - 1;
    if (last < 2
        || !chain.get(0).mirrors(chain.get(last))
        || !chain.part(1, last).isConstant()
        || !isStructured(chain.get(0).base())) {
      return Optional.empty();
    }
    Chain middle = chain.part(1, last);
    Objective v = lower(chain.get(0).base());
    Chain inverted =
        last == 2
                && middle.get(0).base() instanceof Expression.Applied applied
                && applied.function instanceof Inv
            ? Chain.of(applied.argument())
            : null;
    Objective form =
        inverted != null
                && inverted.coefficient() == 1
                && constants.operators.of(inverted).whole()
                && constants.operators.checked(inverted).inertia().coreSign(1).isStrict()
            ? Objective.call(
                new Composers.InvQuadForm(), v, constants.operators.of(inverted).operand())
            : Objective.call(new Composers.QuadForm(), v, constants.operators.of(middle).operand());
    return Optional.of(form.times(chain.coefficient()));
  }

  /** A sum of squares with its expansion, whose terms may cancel. */
  private Objective expanded(Expression squares, Objective expansion) {
    List<Chain> terms = Polynomials.expand(squares.argument().argument()).orElseThrow();
    Supplier<Objective> balanced =
        () -> traces(squares, true).flatMap(atoms::sum).orElse(expansion);
    Shape shape = squares.argument().shape;
    Optional<Objective> misfit = misfit(terms);
    boolean large =
        !Room.holds(16.0 * shape.size())
            || (shape.size() > LARGEST_SPARSE_RESIDUAL
                && terms.stream()
                    .anyMatch(
                        term -> term.size() == 1 && constants.density(term.get(0).base()) != 1));
    return new Node.Expanded(
        expansion,
        balanced,
        misfit.orElseGet(() -> large ? expansion : compilation.single(squares)));
  }

  /** ‖FPR − B‖², which the engine can refine to the last digits, if the terms add up to FPR − B. */
  private Optional<Objective> misfit(List<Chain> terms) {
    List<Chain> varying = terms.stream().filter(term -> !term.isConstant()).toList();
    if (!lone || varying.size() != 1 || terms.size() == 1) {
      return Optional.empty();
    }
    boolean flipped =
        varying.get(0).factors().stream()
            .anyMatch(factor -> !factor.base().constant && factor.transposed());
    Chain chain = flipped ? varying.get(0).transposed() : varying.get(0);
    int at =
        IntStream.range(0, chain.size())
            .filter(i -> !chain.get(i).base().constant)
            .findFirst()
            .orElseThrow();
    Chain right = chain.part(at + 1, chain.size());
    if (at == 0 || !right.isConstant() || chain.coefficient() == 0) {
      return Optional.empty();
    }
    List<Summand> targets =
        terms.stream()
            .filter(Chain::isConstant)
            .map(term -> flipped ? term.transposed() : term)
            .map(
                term ->
                    new Summand(
                        -term.coefficient() / chain.coefficient(),
                        term.part(0, term.size()).expression()))
            .toList();
    Expression target =
        targets.size() == 1
            ? targets.get(0).term().times(targets.get(0).weight())
            : Summand.sum(targets);
    Misfit atom =
        new Misfit(
            Storage.operand(constants.dense(target)),
            right.size() == 0 ? null : Storage.operand(constants.dense(right.expression())));
    Prebuilt.Port port =
        new Prebuilt.Port(
            Parameter.rowMap(Misfit.MAP), constants.named(chain.part(0, at).expression()), 0);
    String text =
        "sumsq("
            + constants.title(chain.part(0, chain.size()))
            + " - "
            + constants.title(target)
            + ")";
    return Optional.of(
        Objective.call(new Prebuilt(text, atom, Term.SCALAR, List.of(port), null, false))
            .times(Math.pow(chain.coefficient(), 2)));
  }
}
