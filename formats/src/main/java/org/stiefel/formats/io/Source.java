package org.stiefel.formats.io;

import static org.stiefel.formats.io.Failures.refuse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.Text;

/** A file, and perhaps the name of one array or sheet in it. */
public record Source(Path file, @Nullable String array) {
  /**
   * Reads FILE or FILE:NAME. A file whose own name has a colon wins. After a file that exists, the
   * name may have slashes and colons, as those of HDF5 do.
   */
  public static Source parse(String text) {
    int last = text.lastIndexOf(':');
    // A colon in second place follows a drive's letter.
    if (last <= 1 || is(text, Files::exists)) {
      return new Source(path(text), null);
    }
    for (int colon = last; colon > 1; colon = text.lastIndexOf(':', colon - 1)) {
      if (is(text.substring(0, colon), Files::isRegularFile)) {
        return split(text, colon);
      }
    }
    return text.indexOf('/', last) < 0 ? split(text, last) : new Source(path(text), null);
  }

  private static Source split(String text, int colon) {
    return new Source(path(text.substring(0, colon)), text.substring(colon + 1));
  }

  private static boolean is(String text, Predicate<Path> test) {
    try {
      return test.test(Path.of(text));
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
