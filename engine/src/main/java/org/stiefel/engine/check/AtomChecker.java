package org.stiefel.engine.check;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.PluginException;
import org.stiefel.Problem;
import org.stiefel.engine.formula.Binder;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.kernel.Products;
import org.stiefel.spi.AtomicFunction;
import org.stiefel.spi.Parameter;

/** Checks an atom on small random inputs, for its default arguments and a few others. */
public final class AtomChecker {
  private static final int SEEDS = 24;

  private final AtomicFunction function;
  private final Findings report;

  private AtomChecker(AtomicFunction function) {
    this.function = function;
    report = new Findings(function.name());
  }

  public static Findings check(AtomicFunction function) {
    AtomChecker checker = new AtomChecker(function);
    checker.checkVariants();
    return checker.report;
  }

  private void checkVariants() {
    Parameter array =
        function.parameters().stream().filter(Parameter::isArray).findFirst().orElse(null);
    if (array != null) {
      report.omit("the array " + array.name() + " cannot be drawn at random" + advice());
      return;
    }
    checkVariant(Map.of());
    for (Parameter parameter : function.parameters()) {
      for (int more = 1; more <= 2 && !Double.isNaN(parameter.defaultValue()); more++) {
        checkVariant(Map.of(parameter.name(), parameter.defaultValue() + more));
      }
    }
  }

  private String advice() {
    return function.parameters().stream()
        .filter(parameter -> !parameter.isOptional())
        .map(parameter -> parameter.name() + "=FILE ")
        .collect(
            joining(
                "",
                "; give inputs, as in 'stiefel check " + function.name() + " ",
                "-k K', or in Java with check(Problem)"));
  }

  /** Checks the atom with these numeric arguments in the place of their defaults. */
  private void checkVariant(Map<String, Double> numbers) {
    List<Sample> semidefinite = new ArrayList<>();
    List<Sample> all = new ArrayList<>();
    List<String> refusals = new ArrayList<>();
    for (int seed = 1; seed <= SEEDS; seed++) {
      try {
        Sample sample = sample(numbers, seed, false, Field.REAL);
        // Of every four seeds, the last two are complex if the atom declares that it can be.
        Field field =
            seed % 4 % 3 == 0 && sample.leaf.declaration.hasComplexCores()
                ? Field.COMPLEX
                : Field.REAL;
        sample = field == Field.REAL ? sample : sample(numbers, seed, false, field);
        semidefinite.add(sample);
        boolean indefinite = seed % 2 == 0 && Claims.coversIndefinite(sample.leaf.declaration);
        all.add(indefinite ? sample(numbers, seed, true, field) : sample);
      } catch (InvalidInputException e) {
        refusals.add(e.getMessage());
      } catch (PluginException e) {
        boolean sizes = e.getCause() instanceof IndexOutOfBoundsException;
        String hint = sizes ? ". Its inputs may need related sizes" + advice() : "";
        report.fail(function.name(), "evaluation", seed, e.getMessage() + hint);
        return;
      }
    }
    // An atom may refuse arguments other than its defaults without a word being said.
    if (!refusals.isEmpty() && numbers.isEmpty()) {
      String share = all.isEmpty() ? "" : refusals.size() + " of ";
      report.omit(
          "it refuses "
              + share
              + "the "
              + SEEDS
              + " random inputs ("
              + refusals.get(0)
              + ")"
              + advice());
    }
    if (!all.isEmpty()) {
      new Claims(report, all, () -> semidefinite).check();
    }
  }

  private Sample sample(Map<String, Double> numbers, int seed, boolean indefinite, Field field) {
    SplittableRandom random = new SplittableRandom(seed);
    int k = 1 + random.nextInt(4);
    int n = 2 * k + 1 + random.nextInt(4);
    Objective call = Objective.call(function);
    for (Parameter parameter : function.parameters()) {
      Dense matrix =
          switch (parameter.kind()) {
            case OPERATOR -> operator(n, indefinite, field, random);
            case BLOCK -> field.random(n, k + 1, random);
            case MATCHING_BLOCK -> field.random(n, k, random);
            case ROW_MAP -> field.random(n + 2, n, random);
            default -> null;
          };
      if (matrix != null) {
        call = call.with(parameter.name(), Storage.operand(matrix));
      } else if (numbers.containsKey(parameter.name())) {
        call = call.with(parameter.name(), numbers.get(parameter.name()));
      }
    }
    Problem problem = Problem.maximize(call).rows(n).columns(k);
    Formula formula = Binder.bindParts(field == Field.REAL ? problem : problem.complex(), Map.of());
    Leaf leaf = formula.root().leaves().get(0);
    return new Sample(formula, leaf, seed);
  }

  private static Dense operator(int n, boolean indefinite, Field field, SplittableRandom random) {
    Dense a = Products.gram(field.random(2 + random.nextInt(n), n, random)).scale(2.0 / n);
    return indefinite ? a.addDiagonal(-a.trace() / n) : a;
  }
}
