package org.stiefel.formats.variables;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import org.stiefel.kernel.Dense;

/** Decodes arrays of characters. */
public final class Characters {
  private Characters() {}

  /** The rows of a matrix of UTF-16 units, as MATLAB has them, or of bytes, as Octave does. */
  public static List<String> rows(Dense codes) {
    List<String> rows = new ArrayList<>();
    for (int i = 0; codes.columns > 0 && i < codes.rows; i++) {
      StringBuilder row = new StringBuilder();
      for (int j = 0; j < codes.columns; j++) {
        int code = (int) codes.get(i, j);
        row.appendCodePoint(Character.isValidCodePoint(code) ? code : code & 0xff);
      }
      boolean bytes = row.chars().allMatch(code -> code <= 0xff);
      rows.add(bytes ? decode(row.toString().getBytes(ISO_8859_1)) : row.toString());
    }
    return rows;
  }

  /** These bytes as UTF-8 if they are valid in it, and otherwise as Latin-1. */
  public static String decode(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    return text.indexOf('\ufffd') < 0 ? text : new String(bytes, ISO_8859_1);
  }
}
