package org.stiefel.cli.output;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stiefel.Result;

/** What a command that solves has to present. */
public sealed interface Outcome {
  /** What was asked for, in a few words. */
  String title();

  Result result();

  /** All the time between having read the input and writing the output. */
  Duration elapsed();

  /** Where the point or the model was written, if anywhere. */
  @Nullable Path file();

  /** What the user should know. */
  default List<String> notices() {
    return result().notices();
  }

  /** The outcome of {@code solve}. */
  record Solved(String title, Result result, Duration elapsed, @Nullable Path file)
      implements Outcome {}
}
