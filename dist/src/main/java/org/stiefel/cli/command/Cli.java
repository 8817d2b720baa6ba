package org.stiefel.cli.command;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import org.stiefel.cli.process.Host;
import org.stiefel.internal.kernel.Kernels;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The root of the command line. */
@Command(
    name = "stiefel",
    description = "Optimization under orthogonality constraints, with convergence guarantees.",
    mixinStandardHelpOptions = true,
    versionProvider = Cli.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    scope = ScopeType.INHERIT,
    footer = {
      "",
      "Exit status: 0 success; 1 not converged, or a check failed; 2 bad usage or input; 70 a bug."
    })
public final class Cli {
  private static final List<Class<?>> COMMANDS =
      List.of(
          SolveCommand.class,
          ExplainCommand.class,
          FitCommand.class,
          TransformCommand.class,
          ListCommand.class,
          CheckCommand.class,
          HelpCommand.class);

  private Cli() {}

  /** Runs one command and returns its exit status. Every failure becomes a message. */
  public static int run(Host host, String... arguments) {
    Context context = new Context(host);
    ExitStatus status;
    try {
      status = execute(parser(host, arguments).parseArgs(arguments), context);
    } catch (ParameterException misuse) {
      status = Failures.misuse(misuse, host.err());
    } catch (RuntimeException | Error failure) {
      status = Failures.report(failure, context);
    }
    if (host.out().checkError()) {
      status = Failures.lostOutput(host.err());
    }
    host.err().flush();
    return status.code();
  }

  private static CommandLine parser(Host host, String[] arguments) {
    CommandLine parser = new CommandLine(new Cli());
    neededFor(arguments).forEach(parser::addSubcommand);
    for (CommandLine command : parser.getSubcommands().values()) {
      // A formula may begin with a minus sign; ProblemArguments catches mistyped options.
      command.setUnmatchedOptionsArePositionalParams(command.getMixins().containsKey("problem"));
    }
    return parser
        .setOut(host.out())
        .setErr(host.err())
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true);
  }

  /** Reflecting on a command takes milliseconds, so only the one that is named is built. */
  private static List<Class<?>> neededFor(String[] arguments) {
    String first = arguments.length == 0 ? "" : arguments[0];
    if (first.equals("--version")) {
      return List.of();
    }
    return COMMANDS.stream()
        .filter(Action.class::isAssignableFrom)
        .filter(command -> command.getAnnotation(Command.class).name().equals(first))
        .findAny()
        .<List<Class<?>>>map(List::of)
        .orElse(COMMANDS);
  }

  private static ExitStatus execute(ParseResult parsed, Context context) {
    if (CommandLine.printHelpIfRequested(parsed)) {
      return ExitStatus.SUCCESS;
    }
    List<CommandLine> path = parsed.asCommandLineList();
    CommandLine last = path.get(path.size() - 1);
    if (last.getCommandSpec().userObject() instanceof Action action) {
      return action.run(context);
    }
    last.usage(context.host().err());
    return ExitStatus.REFUSED;
  }

  /** The release, and the kernel that large products run on. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() throws IOException {
      Properties build = new Properties();
      try (InputStream in = Cli.class.getResourceAsStream("version.properties")) {
        build.load(Objects.requireNonNull(in));
      }
      return new String[] {
        "stiefel " + build.getProperty("version"),
        "kernel: " + Kernels.description(),
        "Java " + Runtime.version()
      };
    }
  }
}
