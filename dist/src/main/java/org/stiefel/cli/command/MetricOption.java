package org.stiefel.cli.command;

import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.formats.Formats;
import org.stiefel.matrix.SymmetricOperator;
import picocli.CommandLine.Option;

/** The M of the constraint PᵀMP = I. */
final class MetricOption {
  @Option(names = "--metric", paramLabel = "FILE", description = "Make the constraint PᵀMP = I.")
  @Nullable String file;

  Stream<String> sources() {
    return Stream.ofNullable(file);
  }

  Optional<SymmetricOperator> read(Formats formats) {
    return Optional.ofNullable(file).map(source -> read(formats, source));
  }

  static SymmetricOperator read(Formats formats, String source) {
    return SymmetricOperator.of(formats.read(source).named("the metric"));
  }
}
