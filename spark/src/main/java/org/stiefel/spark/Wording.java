package org.stiefel.spark;

import java.util.regex.Pattern;
import org.stiefel.InvalidInputException;
import org.stiefel.Result;

/** The estimators' messages name options of the command line. Here those are params. */
final class Wording {
  /** An option, and the value that the message suggests for it. */
  private static final Pattern OPTION =
      Pattern.compile("(?<= )(?:a )?--(metric|ridge|standardize)(?: (total|within|[0-9.]+))?");

  private Wording() {}

  static Result of(Result result) {
    return result.toBuilder().notices(result.notices().stream().map(Wording::of).toList()).build();
  }

  static InvalidInputException of(InvalidInputException refusal) {
    String message = String.valueOf(refusal.getMessage());
    return OPTION.matcher(message).find()
        ? new InvalidInputException(of(message), refusal)
        : refusal;
  }

  private static String of(String message) {
    return OPTION
        .matcher(message)
        .replaceAll(option -> option.group(2) == null ? "the param $1" : "the param $1=$2");
  }
}
