package org.stiefel.cli.command;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stiefel.Inputs;
import org.stiefel.InvalidInputException;
import org.stiefel.Problem;
import org.stiefel.engine.AtomVerdict;
import org.stiefel.engine.Stiefel;
import org.stiefel.formats.Formats;
import org.stiefel.spi.AtomicFunction;
import org.stiefel.spi.FileFormat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "check",
    description = "Test atoms' gradients and declarations, on random inputs or on yours.",
    footer = {"", "Example: stiefel check quad A=a.npy m=2 -k 3"})
final class CheckCommand implements Action {
  @Spec CommandSpec command = CommandSpec.create();

  @Parameters(
      paramLabel = "ATOM",
      description =
          "The atoms to test on random inputs (default: all); or one atom or formula, and then its"
              + " inputs as NAME=VALUE.")
  List<String> words = new ArrayList<>();

  @Option(names = "-k", paramLabel = "K", description = "Columns of P, unless an input fixes it.")
  @Nullable Integer columns;

  @Mixin MetricOption metric = new MetricOption();
  @Mixin Unknowns unknowns = new Unknowns();
  @Mixin EngineOptions engine = new EngineOptions();

  @Override
  public ExitStatus run(Context context) {
    ProblemArguments.refuseOptions(command, words.stream());
    Stiefel stiefel = engine.load(context);
    boolean ownInputs =
        columns != null
            || metric.file != null
            || words.stream().anyMatch(word -> word.contains("=") || word.contains("("));
    List<AtomVerdict> verdicts =
        ownInputs ? List.of(stiefel.check(problem(stiefel, context))) : atRandom(stiefel);
    verdicts.forEach(context.out()::print);
    if (verdicts.stream().anyMatch(verdict -> !verdict.failures().isEmpty())) {
      return ExitStatus.FELL_SHORT;
    }
    // A script that names an atom must not take "not checked" for success.
    return words.isEmpty() || verdicts.stream().allMatch(AtomVerdict::passed)
        ? ExitStatus.SUCCESS
        : ExitStatus.REFUSED;
  }

  private List<AtomVerdict> atRandom(Stiefel stiefel) {
    List<AtomicFunction> atoms =
        words.isEmpty()
            ? stiefel.services(AtomicFunction.class)
            : words.stream().map(name -> stiefel.service(AtomicFunction.class, name)).toList();
    return atoms.stream().map(atom -> Stiefel.check(atom)).toList();
  }

  private Problem problem(Stiefel stiefel, Context context) {
    if (words.isEmpty() || Assignment.isOne(words.get(0))) {
      throw new InvalidInputException(
          "name an atom or a formula first, as in: stiefel check quad A=a.npy -k 3");
    }
    List<Assignment> assignments = Assignment.parse(words.subList(1, words.size()));
    String formula = words.get(0);
    if (ProblemArguments.isName(formula)) {
      formula = call(stiefel.service(AtomicFunction.class, formula), assignments);
    }
    Formats formats = Formats.of(stiefel.services(FileFormat.class));
    Inputs inputs = unknowns.addTo(Assignment.read(assignments, formats, context));
    Problem problem = unknowns.inField(Problem.maximize(stiefel.parse(formula, inputs)));
    if (columns != null) {
      problem = problem.columns(columns);
    }
    return metric.read(formats).map(problem::metric).orElse(problem);
  }

  /** The formula that gives each input to the parameter of its name. */
  private static String call(AtomicFunction atom, List<Assignment> assignments) {
    return assignments.stream()
        .map(
            input ->
                input.name() + "=" + (input.name().equals("cols") ? input.value() : input.name()))
        .collect(joining(", ", atom.name() + "(", ")"));
  }
}
