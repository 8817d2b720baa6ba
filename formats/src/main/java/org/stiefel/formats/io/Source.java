package org.stiefel.formats.io;

import static org.stiefel.formats.io.Failures.refuse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.Text;

/** A file, and perhaps the name of one array or sheet in it. */
public record Source(Path file, @Nullable String array) {
  /** Reads FILE or FILE:NAME. A file whose own name has a colon wins. */
  public static Source parse(String text) {
    int colon = text.lastIndexOf(':');
    // A colon in second place follows a drive's letter.
    if (colon > 1 && text.indexOf('/', colon) < 0 && !exists(text)) {
      return new Source(path(text.substring(0, colon)), text.substring(colon + 1));
    }
    return new Source(path(text), null);
  }

  private static boolean exists(String text) {
    try {
      return Files.exists(Path.of(text));
    } catch (InvalidPathException e) {
      return false;
    }
  }

  private static Path path(String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw new InvalidInputException(
          Failures.quote(text) + " cannot be a file's name: " + e.getReason(), e);
    }
  }

  /** Checks that the file is there and can be read more than once. */
  public void requireFile() throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
    if (attributes.isDirectory()) {
      throw refuse("this is a folder; name a file in it");
    }
    if (!attributes.isRegularFile()) {
      throw refuse("this is a pipe or a device; save its content to a file");
    }
    if (attributes.size() == 0) {
      throw refuse("the file is empty; save it again");
    }
  }

  /** The file, in a format that has no named parts. */
  public Path whole() {
    if (array != null) {
      throw refuse("this kind of file has no named arrays; leave out ':%s'", array);
    }
    return file;
  }

  /** The name that was asked for, or else the only one of {@code usable}. */
  public String choose(String kind, List<String> all, List<String> usable) {
    if (array != null) {
      if (!all.contains(array)) {
        throw new InvalidInputException(Text.unknown(kind, array, all));
      }
      return array;
    }
    List<String> candidates = usable.isEmpty() ? all : usable;
    if (candidates.isEmpty()) {
      throw refuse("it holds no %s; save it again", kind);
    }
    if (candidates.size() > 1) {
      throw refuse(
          "it holds several %ss (%s); pick one, as in %s:%s",
          kind, String.join(", ", candidates), file, candidates.get(0));
    }
    return candidates.get(0);
  }

  @Override
  public String toString() {
    return array == null ? file.toString() : file + ":" + array;
  }
}
