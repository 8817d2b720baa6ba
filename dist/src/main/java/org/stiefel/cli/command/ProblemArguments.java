package org.stiefel.cli.command;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.Inputs;
import org.stiefel.Problem;
import org.stiefel.engine.Stiefel;
import org.stiefel.formats.Formats;
import org.stiefel.matrix.SymmetricOperator;
import org.stiefel.spi.Application;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import picocli.CommandLine.UnmatchedArgumentException;

/** The arguments that state a problem, for {@code solve} and {@code explain}. */
final class ProblemArguments {
  private static final Pattern NAME = Pattern.compile("\\p{L}[\\p{L}\\p{N}_-]*");
  private static final Pattern OPTION = Pattern.compile("--?\\p{L}[\\p{L}-]*(=.*)?");

  @Spec(Spec.Target.MIXEE)
  CommandSpec command = CommandSpec.create();

  @Parameters(
      index = "0",
      paramLabel = "OBJECTIVE",
      description =
          "An application from 'stiefel list', or a formula such as 'logdet(P.T @ A @ P)'.")
  String objective = "";

  @Parameters(
      index = "1..*",
      paramLabel = "NAME=VALUE",
      description = "An input: a file, FILE:ARRAY for .mat and .npz, a number or a word.")
  List<String> assignments = new ArrayList<>();

  @Option(names = "-k", paramLabel = "K", description = "Columns of P, unless an input fixes it.")
  @Nullable Integer columns;

  @Mixin MetricOption metric = new MetricOption();

  @Mixin Unknowns unknowns = new Unknowns();

  @Option(names = "--proper", description = "Square unknowns are rotations, with determinant +1.")
  boolean proper;

  @Option(names = "--minimize", description = "Minimize the objective.")
  boolean minimize;

  /** The application that is named, or one that stands for the formula. It reads no file. */
  Application application(Stiefel stiefel) {
    refuseOptions(command, Stream.concat(Stream.of(objective), assignments.stream()));
    unknowns.check(objective);
    return isName(objective)
        ? stiefel.service(Application.class, objective)
        : new FormulaApplication(objective, stiefel);
  }

  /** Whether an objective is a name, and not a formula. */
  static boolean isName(String objective) {
    return NAME.matcher(objective).matches();
  }

  /** Refuses the mistyped options among a command's positional arguments. */
  static void refuseOptions(CommandSpec command, Stream<String> arguments) {
    List<String> mistyped = arguments.filter(OPTION.asMatchPredicate()).toList();
    if (!mistyped.isEmpty()) {
      throw new UnmatchedArgumentException(command.commandLine(), mistyped);
    }
  }

  /** Every file that will be read. */
  Stream<String> sources() {
    return Stream.concat(
        Assignment.parse(assignments).stream().filter(Assignment::isFile).map(Assignment::value),
        metric.sources());
  }

  Inputs inputs(Formats formats, Context context) {
    return unknowns.addTo(Assignment.read(Assignment.parse(assignments), formats, context));
  }

  /** Reads the metric, if there is one. */
  @Nullable SymmetricOperator metric(Formats formats) {
    return metric.read(formats).orElse(null);
  }

  /** The application's problem, with what the options add to it. */
  Problem problem(Application application, Inputs inputs, @Nullable SymmetricOperator m) {
    Problem problem = application.problem(inputs);
    if (columns != null) {
      problem = problem.columns(columns);
    }
    if (m != null) {
      problem = problem.metric(m);
    }
    problem = unknowns.inField(proper ? problem.proper() : problem);
    return minimize ? problem.minimized() : problem;
  }
}
