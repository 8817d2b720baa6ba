package org.stiefel.cli.command;

import java.io.File;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.stiefel.Inputs;
import org.stiefel.InvalidInputException;
import org.stiefel.formats.Formats;
import org.stiefel.internal.NdArrays;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.Operand;

/** An input on the command line, NAME=VALUE. */
record Assignment(String name, String value) {
  private static final Pattern ASSIGNMENT =
      Pattern.compile("([\\p{L}_][\\p{L}\\p{N}_]*)=(.+)", Pattern.DOTALL);
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?((\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?|NaN|Infinity)");

  private static final String UNSIGNED = "(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?";
  private static final Pattern COMPLEX =
      Pattern.compile("([-+]?" + UNSIGNED + "(?=[-+]))?([-+]?" + UNSIGNED + ")[ij]");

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
    Map<String, BiFunction<Inputs, String, Inputs>> read = new HashMap<>();
    Inputs inputs = Inputs.none();
    for (Assignment input : assignments) {
      Matcher complex = COMPLEX.matcher(input.value);
      if (complex.matches()) {
        double real = complex.group(1) == null ? 0 : Double.parseDouble(complex.group(1));
        inputs =
            inputs.with(
                input.name,
                ComplexMatrix.ofRowMajor(1, 1, real, Double.parseDouble(complex.group(2))));
      } else if (input.isFile()) {
        inputs =
            read.computeIfAbsent(input.value, file -> read(file, formats, context))
                .apply(inputs, input.name);
      } else if (input.isNumber()) {
        inputs = inputs.with(input.name, Double.parseDouble(input.value));
      } else {
        inputs = inputs.with(input.name, input.value);
      }
    }
    return inputs;
  }

  /** Reads a file, and returns what adds its content to the inputs under a name. */
  private static BiFunction<Inputs, String, Inputs> read(
      String file, Formats formats, Context context) {
    NdArray array;
    try {
      array = formats.readArray(file, context::notice);
    } catch (InvalidInputException notOneArray) {
      List<Operand> stack = stack(file, formats).orElseThrow(() -> notOneArray);
      return (inputs, name) -> inputs.withStack(name, stack);
    }
    return (inputs, name) ->
        array.rank() == 2
            ? inputs.with(name, NdArrays.matrix(name, array))
            : inputs.with(name, array);
  }

  /** What is wrong with a file as one array says more than what is wrong with it as a stack. */
  private static Optional<List<Operand>> stack(String file, Formats formats) {
    try {
      return formats.readStack(file);
    } catch (InvalidInputException noStack) {
      return Optional.empty();
    }
  }

  private boolean isNumber() {
    return NUMBER.matcher(value).matches();
  }

  /** A missing file must be reported as one, so anything that looks like a path counts. */
  boolean isFile() {
    return !isNumber()
        && !COMPLEX.matcher(value).matches()
        && (value.contains(".") || value.contains(File.separator));
  }
}
