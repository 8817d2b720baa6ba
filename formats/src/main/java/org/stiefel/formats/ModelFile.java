package org.stiefel.formats;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import org.stiefel.InvalidInputException;
import org.stiefel.data.Model;
import org.stiefel.formats.io.AtomicFile;
import org.stiefel.formats.io.Failures;
import org.stiefel.formats.io.Source;
import org.stiefel.formats.io.Streams;
import org.stiefel.formats.model.ModelJson;

/** Saves a fitted model as versioned JSON, from which it comes back bit for bit. */
public final class ModelFile {
  private ModelFile() {}

  /**
   * The model in this file.
   *
   * @throws InvalidInputException if it is not a model, or is from a newer release
   */
  public static Model read(Path file) {
    return Failures.reading(
        file.toString(),
        () -> {
          new Source(file, null).requireFile();
          try (InputStream in = Streams.read(file)) {
            return ModelJson.read(in);
          }
        });
  }

  /** Writes a model whole or not at all. */
  public static void write(Model model, Path file) {
    AtomicFile.write(
        file,
        draft -> {
          try (OutputStream out = Streams.write(draft)) {
            ModelJson.write(model, out);
          }
        });
  }
}
