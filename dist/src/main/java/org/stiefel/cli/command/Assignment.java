package org.stiefel.cli.command;

import java.io.File;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.stiefel.Inputs;
import org.stiefel.InvalidInputException;
import org.stiefel.formats.Formats;
import org.stiefel.internal.NdArrays;
import org.stiefel.matrix.NdArray;

/** An input on the command line, NAME=VALUE. */
record Assignment(String name, String value) {
  private static final Pattern ASSIGNMENT =
      Pattern.compile("([\\p{L}_][\\p{L}\\p{N}_]*)=(.+)", Pattern.DOTALL);
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?((\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?|NaN|Infinity)");

  static boolean isOne(String argument) {
    return ASSIGNMENT.matcher(argument).matches();
  }

  static List<Assignment> parse(List<String> arguments) {
    return arguments.stream().map(Assignment::parse).toList();
  }

  private static Assignment parse(String argument) {
    Matcher matcher = ASSIGNMENT.matcher(argument);
    if (!matcher.matches()) {
      throw new InvalidInputException(
          "'%s' is not an input; write NAME=VALUE, as in A=matrix.csv, and put a formula in quotes"
              .formatted(argument));
    }
    return new Assignment(matcher.group(1), matcher.group(2));
  }

  /** Reads the inputs; a file that has several names is read once. */
  static Inputs read(List<Assignment> assignments, Formats formats, Context context) {
    Map<String, NdArray> read = new HashMap<>();
    Inputs inputs = Inputs.none();
    for (Assignment input : assignments) {
      if (input.isFile()) {
        NdArray array =
            read.computeIfAbsent(input.value, file -> formats.readArray(file, context::notice));
        inputs =
            array.rank() == 2
                ? inputs.with(input.name, NdArrays.matrix(input.name, array))
                : inputs.with(input.name, array);
      } else if (input.isNumber()) {
        inputs = inputs.with(input.name, Double.parseDouble(input.value));
      } else {
        inputs = inputs.with(input.name, input.value);
      }
    }
    return inputs;
  }

  private boolean isNumber() {
    return NUMBER.matcher(value).matches();
  }

  /** A missing file must be reported as one, so anything that looks like a path counts. */
  boolean isFile() {
    return !isNumber() && (value.contains(".") || value.contains(File.separator));
  }
}
