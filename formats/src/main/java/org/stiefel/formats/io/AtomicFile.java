package org.stiefel.formats.io;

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
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.stiefel.InvalidInputException;

/**
 * Writes a file whole or not at all: the content goes to a draft beside it, which then takes its
 * place in one step. A symbolic link is followed, and the old file's permissions are kept. Every
 * failure is an {@link InvalidInputException}, and leaves the old file as it was.
 */
public final class AtomicFile {
  /** How much of the target's name a draft's name ends with; enough for any extension. */
  private static final int NAME_TAIL = 40;

  private AtomicFile() {}

  /** What goes in a file. */
  @FunctionalInterface
  public interface Content {
    /** Writes over {@code draft}, an empty file with the same extension as the target. */
    void writeTo(Path draft) throws IOException;
  }

  /** Refuses a place that plainly cannot be written, so that long work need not start. */
  public static void check(Path file) {
    try {
      requireWritable(file);
    } catch (IOException e) {
      throw Failures.unwritable(file.toString(), e);
    }
  }

  /** Writes the content. */
  public static void write(Path file, Content content) {
    try {
      requireWritable(file);
      if (isDevice(file)) {
        send(file, content);
      } else {
        replace(file, content);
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
    if (Files.exists(file) && !Files.isWritable(file)) {
      throw new AccessDeniedException(file.toString());
    }
    if (!isDevice(file)) {
      Path folder = destination(file).resolveSibling(".");
      if (!Files.isDirectory(folder)) {
        throw new NoSuchFileException(folder.toString());
      }
      if (!Files.isWritable(folder)) {
        throw new AccessDeniedException(folder.toString());
      }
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

  private static void replace(Path file, Content content) throws IOException {
    Path destination = destination(file);
    String unique = Long.toUnsignedString(ThreadLocalRandom.current().nextLong(), 36);
    Path draft = Files.createFile(destination.resolveSibling("." + unique + "-" + tail(file)));
    try {
      draft.toFile().deleteOnExit(); // a signal ends the JVM without running finally blocks
      PosixFileAttributeView old =
          Files.getFileAttributeView(destination, PosixFileAttributeView.class);
      if (old != null && Files.exists(destination)) {
        Files.setPosixFilePermissions(draft, old.readAttributes().permissions());
      }
      content.writeTo(draft);
      try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
        channel.force(false);
      }
      Files.move(draft, destination, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** A pipe or a device must not be replaced, so it is sent the finished draft. */
  private static void send(Path device, Content content) throws IOException {
    Path draft = Files.createTempFile("stiefel", tail(device));
    try {
      content.writeTo(draft);
      try (OutputStream out = Files.newOutputStream(device, StandardOpenOption.WRITE)) {
        Files.copy(draft, out);
      }
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static String tail(Path file) {
    String name = String.valueOf(file.getFileName());
    int extra = Math.max(0, name.codePointCount(0, name.length()) - NAME_TAIL);
    return name.substring(name.offsetByCodePoints(0, extra));
  }
}
