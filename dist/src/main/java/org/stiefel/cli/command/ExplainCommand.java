package org.stiefel.cli.command;

import org.stiefel.Explanation;
import org.stiefel.Inputs;
import org.stiefel.Problem;
import org.stiefel.cli.output.JsonSummary;
import org.stiefel.engine.Stiefel;
import org.stiefel.formats.Formats;
import org.stiefel.spi.Application;
import org.stiefel.spi.FileFormat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "explain",
    description = "Say which convergence theorem covers an objective and why, without solving.",
    footer = {"", "Example: stiefel explain 'quad(A) / quad(B)^0.5' A=a.npy B=b.npy -k 3"})
final class ExplainCommand implements Action {
  @Mixin ProblemArguments problem = new ProblemArguments();

  @Option(names = "--json", description = "Print one JSON object and nothing else.")
  boolean json;

  @Mixin EngineOptions engine = new EngineOptions();

  @Override
  public ExitStatus run(Context context) {
    Stiefel stiefel = engine.load(context);
    Formats formats = Formats.of(stiefel.services(FileFormat.class));
    Application application = problem.application(stiefel);
    Inputs inputs = problem.inputs(formats, context);
    Problem posed = problem.problem(application, inputs, problem.metric(formats));
    Explanation explanation = application.explain(stiefel, posed, inputs);
    context.out().println((json ? JsonSummary.of(explanation) : explanation.toString()).strip());
    return ExitStatus.SUCCESS;
  }
}
