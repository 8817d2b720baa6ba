package org.stiefel.formats.io;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;

/**
 * Writes a file whole or not at all: the content goes to a draft beside it, which then takes its
 * place in one step. A symbolic link is followed, and the old file's permissions are kept. Every
 * failure is an {@link InvalidInputException}, and leaves the old file as it was.
 *
 * <p>Some files may be written but not replaced: one in a read-only folder, another user's in a
 * sticky folder, or a mount point. The finished draft is copied into those, by {@link InPlace}.
 */
public final class AtomicFile {
  /** How much of the target's name a draft's name ends with; enough for any extension. */
  private static final int NAME_TAIL = 40;

  private static final Set<PosixFilePermission> OWNER_ONLY =
      Set.of(PosixFilePermission.OWNER_READ, PosixFilePermission.OWNER_WRITE);

  private AtomicFile() {}

  /** What goes in a file. */
  @FunctionalInterface
  public interface Content {
    /** Writes over {@code draft}, an empty file with the same extension as the target. */
    void writeTo(Path draft) throws IOException;
  }

  /** Refuses a place that cannot be written, so that long work need not start. */
  public static void check(Path file) {
    try {
      requireWritable(file);
      // Permissions do not show everything, such as a file that may only be appended to.
      draftFor(file).close();
      if (Files.isRegularFile(file)) {
        FileChannel.open(file, StandardOpenOption.WRITE).close();
      }
    } catch (IOException e) {
      throw Failures.unwritable(file.toString(), e);
    }
  }

  /** Writes the content. */
  public static void write(Path file, Content content) {
    try {
      requireWritable(file);
      try (Draft draft = draftFor(file)) {
        if (draft.besideTarget()) {
          replace(destination(file), draft.path(), content);
          return;
        }
        content.writeTo(draft.path());
        if (isDevice(file)) {
          send(file, draft.path());
        } else {
          InPlace.overwrite(file, draft.path());
        }
      }
    } catch (IOException e) {
      throw Failures.unwritable(file.toString(), e);
    } catch (UncheckedIOException e) {
      throw Failures.unwritable(file.toString(), Objects.requireNonNull(e.getCause()));
    }
  }

  private static void requireWritable(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new InvalidInputException(file + ": this is a folder; name a file in it");
    }
    if (!Files.exists(file)) {
      Path folder = destination(file).resolveSibling(".");
      if (!Files.isDirectory(folder)) {
        throw new NoSuchFileException(folder.toString());
      }
    } else if (!Files.isWritable(file)) {
      throw new AccessDeniedException(file.toString());
    }
  }

  private static boolean isDevice(Path file) {
    return Files.exists(file) && !Files.isRegularFile(file);
  }

  private static Path destination(Path file) throws IOException {
    if (Files.exists(file)) {
      return file.toRealPath();
    }
    return Files.isSymbolicLink(file) ? file.resolveSibling(Files.readSymbolicLink(file)) : file;
  }

  /** Creates an empty draft: beside the file if possible, and otherwise in the temporary folder. */
  private static Draft draftFor(Path file) throws IOException {
    if (!isDevice(file)) {
      String unique = Long.toUnsignedString(ThreadLocalRandom.current().nextLong(), 36);
      Path beside = destination(file).resolveSibling("." + unique + "-" + tail(file));
      try {
        return new Draft(Files.createFile(beside), true);
      } catch (IOException closedFolder) {
        if (!Files.exists(file)) {
          throw closedFolder;
        }
      }
    }
    try {
      return new Draft(Files.createTempFile("stiefel", tail(file)), false);
    } catch (IOException e) {
      throw new InvalidInputException(
          "%s: cannot be written: no draft can be made beside it or in %s; choose another place, or name a writable folder with -Djava.io.tmpdir"
              .formatted(file, System.getProperty("java.io.tmpdir")),
          e);
    }
  }

  private static void replace(Path destination, Path draft, Content content) throws IOException {
    PosixFileAttributeView old =
        Files.getFileAttributeView(destination, PosixFileAttributeView.class);
    Set<PosixFilePermission> kept =
        old != null && Files.exists(destination) ? old.readAttributes().permissions() : null;
    // Until it is finished, the draft of an existing file is private.
    permit(draft, kept == null ? null : OWNER_ONLY);
    content.writeTo(draft);
    try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
      channel.force(false);
    }
    permit(draft, kept);
    try {
      Files.move(draft, destination, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException irreplaceable) {
      if (!Files.isRegularFile(destination)) {
        throw irreplaceable;
      }
      permit(draft, kept == null ? null : OWNER_ONLY);
      InPlace.overwrite(destination, draft);
    }
  }

  private static void permit(Path draft, @Nullable Set<PosixFilePermission> permissions)
      throws IOException {
    if (permissions != null) {
      Files.setPosixFilePermissions(draft, permissions);
    }
  }

  /** A pipe or a device must not be replaced, so it is sent the finished draft. */
  private static void send(Path device, Path draft) throws IOException {
    try (OutputStream out = Files.newOutputStream(device, StandardOpenOption.WRITE)) {
      Files.copy(draft, out);
    }
  }

  private static String tail(Path file) {
    String name = String.valueOf(file.getFileName());
    int extra = Math.max(0, name.codePointCount(0, name.length()) - NAME_TAIL);
    return name.substring(name.offsetByCodePoints(0, extra));
  }

  /** A file that is deleted after use, and whether it is in its target's folder. */
  private record Draft(Path path, boolean besideTarget) implements Closeable {
    Draft {
      path.toFile().deleteOnExit(); // a signal ends the JVM without running finally blocks
    }

    @Override
    public void close() throws IOException {
      Files.deleteIfExists(path);
    }
  }
}
