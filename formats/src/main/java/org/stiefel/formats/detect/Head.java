package org.stiefel.formats.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.stiefel.formats.io.Streams;

/**
 * The name and the beginning of a file, decompressed.
 *
 * @param bytes the first bytes, as Latin-1
 * @param text its whole lines, if it is text
 * @param lines those that follow the opening comments and blank lines
 */
record Head(Path file, String bytes, String text, List<String> lines) {
  /** Enough for the comments that describe a data set, and read in one go. */
  private static final int LENGTH = 1 << 13;

  static Head of(Path file) throws IOException {
    String bytes;
    try (InputStream in = Streams.read(file)) {
      bytes = new String(in.readNBytes(LENGTH), ISO_8859_1);
    }
    // Without its zeros and its byte-order mark, ASCII is the same in every Unicode encoding.
    String text = bytes.replace("\0", "");
    int start = 0;
    while (start < text.length() && text.charAt(start) > '~') {
      start++;
    }
    List<String> all = text.substring(start).lines().toList();
    int end = bytes.length() == LENGTH ? Math.max(0, all.size() - 1) : all.size();
    int first = 0;
    while (first < end && isComment(all.get(first))) {
      first++;
    }
    return new Head(file, bytes, String.join("\n", all.subList(0, end)), all.subList(first, end));
  }

  private static boolean isComment(String line) {
    return line.isBlank() || line.startsWith("#") || line.startsWith("%");
  }

  /** Whether the name ends in one of these extensions, perhaps followed by .gz. */
  boolean hasExtension(List<String> extensions) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    String plain = name.endsWith(".gz") ? name.substring(0, name.lastIndexOf('.')) : name;
    int dot = plain.lastIndexOf('.');
    return dot >= 0 && extensions.contains(plain.substring(dot + 1));
  }
}
