package org.stiefel.formats.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;

/**
 * Copies a finished draft into a file that cannot be replaced, and keeps the old content through a
 * failure as far as that is possible. The file grows to its new length first, so a full disk shows
 * before an old byte has changed. After a later failure, a backup is copied back.
 */
final class InPlace {
  private InPlace() {}

  /** Gives {@code file} the content of {@code draft}. A signal ends the JVM only after that. */
  static void overwrite(Path file, Path draft) throws IOException {
    Semaphore finished = new Semaphore(0);
    Thread delay = new Thread(finished::acquireUninterruptibly, "stiefel-finish-writing");
    changeHooks(() -> Runtime.getRuntime().addShutdownHook(delay));
    try {
      overwriteOrRestore(file, draft);
    } finally {
      finished.release();
      changeHooks(() -> Runtime.getRuntime().removeShutdownHook(delay));
    }
  }

  private static void changeHooks(Runnable change) {
    try {
      change.run();
    } catch (IllegalStateException shuttingDown) {
      // The hooks are running already, and the caller may be one of them.
    }
  }

  private static void overwriteOrRestore(Path file, Path draft) throws IOException {
    Path backup = backUp(file);
    try {
      grow(file, draft);
    } catch (IOException e) {
      discard(backup);
      throw e;
    }
    try {
      copy(draft, 0, file);
    } catch (IOException e) {
      restore(file, backup, e);
      discard(backup);
      throw e;
    }
    discard(backup);
  }

  /** A private copy in the temporary folder; null if the file is unreadable or there is no room. */
  private static @Nullable Path backUp(Path file) throws IOException {
    Path backup = null;
    try {
      backup = Files.createTempFile("stiefel", ".old");
      try (OutputStream out = Files.newOutputStream(backup)) {
        Files.copy(file, out);
      }
      return backup;
    } catch (IOException e) {
      discard(backup);
      return null;
    }
  }

  /** Appends the part of the draft that lies beyond the file's end, or changes nothing. */
  private static void grow(Path file, Path draft) throws IOException {
    long length = Files.size(file);
    try {
      if (Files.size(draft) > length) {
        copy(draft, length, file);
      }
    } catch (IOException e) {
      undo(
          () -> {
            try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
              return channel.truncate(length);
            }
          });
      throw e;
    }
  }

  private static void restore(Path file, @Nullable Path backup, IOException cause) {
    if (backup == null || !undo(() -> copy(backup, 0, file))) {
      throw new InvalidInputException(
          Failures.unwritable(file.toString(), cause).getMessage()
              + ". It may be partly overwritten"
              + (backup == null ? "" : "; its old content is in " + backup),
          cause);
    }
  }

  /** Tries a repair, and says whether it worked. An interrupt, which closes channels, must wait. */
  private static boolean undo(Failures.Work<?> repair) {
    boolean interrupted = Thread.interrupted();
    try {
      repair.run();
      return true;
    } catch (IOException e) {
      return false;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Makes {@code target} equal {@code source} from an offset on, and returns the bytes written. */
  private static long copy(Path source, long offset, Path target) throws IOException {
    // Without CREATE, which Linux may refuse for another user's file in a sticky folder.
    try (FileChannel out = FileChannel.open(target, StandardOpenOption.WRITE);
        InputStream in = Files.newInputStream(source)) {
      in.skipNBytes(offset);
      long written = in.transferTo(Channels.newOutputStream(out.position(offset)));
      out.truncate(offset + written).force(false);
      return written;
    }
  }

  private static void discard(@Nullable Path backup) throws IOException {
    if (backup != null) {
      Files.deleteIfExists(backup);
    }
  }
}
