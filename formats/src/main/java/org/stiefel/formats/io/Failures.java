package org.stiefel.formats.io;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;
import java.util.Objects;
import java.util.zip.ZipException;
import org.stiefel.InvalidInputException;

/** Turns whatever goes wrong with a file into one message that begins with the file's name. */
public final class Failures {
  private static final int EXCERPT_LENGTH = 40;

  private Failures() {}

  /** Work on a file. */
  @FunctionalInterface
  public interface Work<T> {
    T run() throws IOException;
  }

  /** A refusal; the file's name is added by {@link #reading}. */
  @SuppressWarnings("AnnotateFormatMethod")
  public static InvalidInputException refuse(String format, Object... arguments) {
    return new InvalidInputException(String.format(Locale.ROOT, format, arguments));
  }

  /** Refuses a file that breaks its format's rules. */
  public static InvalidInputException damaged(String how) {
    return refuse("the file is damaged: %s; save or copy it again", how);
  }

  /** Refuses complex numbers in a table. */
  public static InvalidInputException complex() {
    return refuse(
        "it holds complex numbers, but samples and labels must be real: 'fit' and its models are"
            + " real, and only 'solve' takes complex matrices. Save the real and imaginary parts as"
            + " columns of their own");
  }

  /** A file's own text, quoted, shortened and safe to print on a terminal. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("'");
    text.codePoints()
        .limit(EXCERPT_LENGTH)
        .forEach(c -> quoted.appendCodePoint(Character.isISOControl(c) ? '?' : c));
    return quoted + (text.codePointCount(0, text.length()) > EXCERPT_LENGTH ? "…'" : "'");
  }

  /** Runs work that reads the file of this name. */
  public static <T> T reading(String name, Work<T> work) {
    try {
      return work.run();
    } catch (InvalidInputException e) {
      throw named(name, e);
    } catch (IOException e) {
      throw unreadable(name, e);
    } catch (UncheckedIOException e) {
      throw unreadable(name, Objects.requireNonNull(e.getCause()));
    } catch (OutOfMemoryError e) {
      // What filled the heap was this file's content, which is unreachable by now.
      throw new InvalidInputException(name + ": it does not fit in " + Limits.heapAdvice(), e);
    }
  }

  /** Says why the file of this name could not be written. */
  public static InvalidInputException unwritable(String name, IOException cause) {
    String why =
        cause instanceof NoSuchFileException
            ? "its folder does not exist; create it, or choose another"
            : reason(cause) + "; free some space, or choose another place";
    if (cause instanceof AccessDeniedException) {
      why = "permission denied; choose a place where you may write";
    }
    return new InvalidInputException(name + ": cannot be written: " + why, cause);
  }

  private static InvalidInputException named(String name, InvalidInputException refusal) {
    String message = String.valueOf(refusal.getMessage());
    return message.startsWith(name + ": ")
        ? refusal
        : new InvalidInputException(name + ": " + message, refusal);
  }

  private static InvalidInputException unreadable(String name, IOException cause) {
    String why;
    if (cause instanceof NoSuchFileException) {
      why = "no such file; check the name and the folder";
    } else if (cause instanceof AccessDeniedException) {
      why = "permission denied; make the file readable";
    } else if (cause instanceof EOFException) {
      why = "the file is truncated: it ends before its data does; save or copy it again";
    } else if (cause instanceof ZipException) {
      why =
          "its compressed data is damaged or truncated ("
              + reason(cause)
              + "); save or copy it again";
    } else {
      why = "cannot be read: " + reason(cause);
    }
    return new InvalidInputException(name + ": " + why, cause);
  }

  private static String reason(IOException cause) {
    String reason = cause instanceof FileSystemException e ? e.getReason() : cause.getMessage();
    return Objects.requireNonNullElse(reason, cause.getClass().getSimpleName());
  }
}
