package org.stiefel.cli.command;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.stiefel.Inputs;
import org.stiefel.InvalidInputException;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.formats.Formats;
import org.stiefel.matrix.Operand;
import picocli.CommandLine.Option;

/** The unknowns of a formula, and the files that hold several. */
final class Unknowns {
  private static final Pattern DECLARATION =
      Pattern.compile("([\\p{L}_][\\p{L}0-9_]*)(?::([1-9][0-9]{0,8}))?");

  @Option(
      names = "--unknowns",
      paramLabel = "U,V",
      description = "A formula's unknowns, each with -k orthonormal columns, or as in U:3,V:2.")
  @Nullable String list;

  @Option(names = "--complex", description = "Complex unknowns, although all inputs are real.")
  boolean complex;

  /** The problem over the field that was asked for. */
  Problem inField(Problem problem) {
    return complex ? problem.complex() : problem;
  }

  /** The columns of each, by name; 0 for k. */
  private Map<String, Integer> declared() {
    Map<String, Integer> declared = new LinkedHashMap<>();
    for (String item : list == null ? new String[0] : list.split(",", -1)) {
      Matcher parts = DECLARATION.matcher(item.strip());
      if (!parts.matches()
          || declared.put(
                  parts.group(1), parts.group(2) == null ? 0 : Integer.parseInt(parts.group(2)))
              != null) {
        throw new InvalidInputException(
            "--unknowns is '" + list + "', but must list distinct names, as in U,V or U:3,V:2");
      }
    }
    return declared;
  }

  /** Refuses a list that is malformed, or that is given with an application. */
  void check(String objective) {
    if (!declared().isEmpty() && ProblemArguments.isName(objective)) {
      throw new InvalidInputException(
          "--unknowns belongs to a formula, and " + objective + " is an application");
    }
  }

  Inputs addTo(Inputs given) {
    Inputs inputs = given;
    for (Map.Entry<String, Integer> unknown : declared().entrySet()) {
      if (given.has(unknown.getKey())) {
        throw new InvalidInputException(
            unknown.getKey() + " is both an input and an unknown; rename one");
      }
      inputs = inputs.withUnknown(unknown.getKey(), unknown.getValue());
    }
    return inputs;
  }

  private boolean areSeveral() {
    return declared().size() > 1;
  }

  /** Refuses an output that cannot hold them. */
  void checkOutput(Path file, Formats formats) {
    if (areSeveral() && !formats.holdsSeveral(file)) {
      throw new InvalidInputException(
          "-o " + file + ": several unknowns need a .npz or a .mat file");
    }
  }

  /** Writes each under its name, where the format has names. */
  void write(Result result, Path file, Formats formats) {
    if (list != null && formats.holdsSeveral(file)) {
      formats.write(result.isComplex() ? result.complexUnknowns() : result.unknowns(), file);
    } else {
      formats.write(result.isComplex() ? result.complexPoint() : result.point(), file);
    }
  }

  /** Reads the start: one matrix, or an array of each unknown's name. */
  Options withStart(Options options, String source, Formats formats) {
    if (!areSeveral()) {
      return options.withStart(formats.read(source));
    }
    Map<String, Operand> starts = new LinkedHashMap<>();
    declared().keySet().forEach(name -> starts.put(name, formats.read(source + ":" + name)));
    return options.withStarts(starts);
  }
}
