package org.stiefel.formats.detect;

import static org.stiefel.formats.io.Failures.refuse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.stiefel.formats.hdf5.Hdf5Format;
import org.stiefel.formats.io.Conversion;
import org.stiefel.formats.io.Streams;
import org.stiefel.formats.market.MarketFormat;
import org.stiefel.formats.matlab.MatFormat;
import org.stiefel.formats.numpy.NpyFormat;
import org.stiefel.formats.octave.OctaveFormat;
import org.stiefel.spi.FileFormat;

/**
 * Tells a file's format from its content, or from an extension that no service claims. These
 * formats are not services themselves, so that a plugin is free to take their names and extensions.
 */
public final class Detector {
  private Detector() {}

  /** The format of a file, if it shows one. Refuses a format that is known but not read. */
  public static Optional<FileFormat> detect(Path file) throws IOException {
    Head head = Head.of(file);
    if (OctaveFormat.begins(head.text())) {
      return Optional.of(new OctaveFormat());
    }
    if (head.text().startsWith("%%MatrixMarket")) {
      return Optional.of(new MarketFormat());
    }
    Optional<Conversion> foreign = Foreign.byContent(head);
    Optional<FileFormat> binary = foreign.isPresent() ? Optional.empty() : binary(head);
    if (binary.isPresent() && !head.hasExtension(List.of("h5ad"))) {
      if (Streams.isGzipped(file)) {
        throw refuse("this format is not read through gzip; unpack the file with gunzip");
      }
      return binary;
    }
    foreign = foreign.or(() -> Foreign.byExtension(head));
    if (foreign.isPresent()) {
      throw foreign.get().refusal(file);
    }
    return Optional.empty();
  }

  /** Whether a file's name is that of a format which is read although no service claims it. */
  public static boolean isNamedForHdf5(Path file) {
    return new Head(file, "", "", List.of()).hasExtension(Hdf5Format.EXTENSIONS);
  }

  private static Optional<FileFormat> binary(Head head) {
    if (head.bytes().startsWith("\u0093NUMPY")) {
      return Optional.of(new NpyFormat());
    }
    if (MatFormat.begins(head.bytes())) {
      return Optional.of(new MatFormat());
    }
    return Hdf5Format.begins(head.bytes()) || head.hasExtension(Hdf5Format.EXTENSIONS)
        ? Optional.of(new Hdf5Format())
        : Optional.empty();
  }
}
