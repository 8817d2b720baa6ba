package org.stiefel.cli.command;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Stream;
import org.stiefel.cli.process.Host;
import org.stiefel.kernel.Kernels;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The root of the command line. */
@Command(
    name = "stiefel",
    description = "Optimization under orthogonality constraints, with convergence guarantees.",
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    scope = ScopeType.INHERIT,
    footer = {
      "",
      "Exit status: 0 success; 1 not converged, or a check failed; 2 bad usage or input; 70 a bug."
    })
public final class Cli {
  private static final List<Class<?>> ACTIONS =
      List.of(
          SolveCommand.class,
          ExplainCommand.class,
          FitCommand.class,
          TransformCommand.class,
          PredictCommand.class,
          ListCommand.class,
          CheckCommand.class);

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  // Not picocli's version provider, which every subcommand would call as it inherits.
  @Option(
      names = {"-V", "--version"},
      description = "Show the release and the active kernel.")
  boolean version;

  private Cli() {}

  /** Runs one command and returns its exit status. Every failure becomes a message. */
  public static int run(Host host, String... arguments) {
    Context context = new Context(host);
    ExitStatus status;
    try {
      status = new Cli().execute(context, arguments);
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

  /** The script with which Bash and Zsh complete commands and options. */
  public static String completionScript() {
    CommandLine parser = new CommandLine(new Cli());
    ACTIONS.forEach(parser::addSubcommand);
    return AutoComplete.bash(parser.getCommandName(), parser);
  }

  private ExitStatus execute(Context context, String[] arguments) {
    // Reflecting on a command takes milliseconds, so only the one that is named is built.
    String first = arguments.length == 0 ? "" : arguments[0];
    List<Class<?>> named =
        ACTIONS.stream()
            .filter(action -> action.getAnnotation(Command.class).name().equals(first))
            .toList();
    if (!named.isEmpty() && Stream.of(arguments).noneMatch(EngineOptions::isOneOfThem)) {
      context.loadAhead();
    }
    CommandLine parser = new CommandLine(this);
    for (Class<?> action : named.isEmpty() && !first.equals("--version") ? ACTIONS : named) {
      parser.addSubcommand(action);
    }
    ParseResult parsed = configured(parser, context.host()).parseArgs(arguments);

    if (CommandLine.printHelpIfRequested(parsed)) {
      return ExitStatus.SUCCESS;
    }
    if (version) {
      context.out().print(release());
      return ExitStatus.SUCCESS;
    }
    if (parsed.hasSubcommand()
        && parsed.subcommand().commandSpec().userObject() instanceof Action action) {
      return action.run(context);
    }
    parser.usage(context.host().err());
    return ExitStatus.REFUSED;
  }

  private static CommandLine configured(CommandLine parser, Host host) {
    for (CommandLine command : parser.getSubcommands().values()) {
      // A formula may begin with a minus sign; ProblemArguments catches mistyped options.
      command.setUnmatchedOptionsArePositionalParams(
          command.getMixins().containsKey("problem")
              || command.getCommand() instanceof CheckCommand);
    }
    return parser
        .setOut(host.out())
        .setErr(host.err())
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true);
  }

  private static String release() {
    Properties build = new Properties();
    try (InputStream in = Cli.class.getResourceAsStream("version.properties")) {
      build.load(Objects.requireNonNull(in));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return "stiefel "
        + build.getProperty("version")
        + "\nkernel: "
        + Kernels.description()
        + "\nJava "
        + Runtime.version()
        + "\n";
  }
}
