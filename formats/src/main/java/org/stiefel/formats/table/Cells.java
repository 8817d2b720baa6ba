package org.stiefel.formats.table;

import java.io.Closeable;
import java.io.IOException;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** A cursor over rows of cells that people typed or saved, as in a text file or a sheet. */
public interface Cells extends Closeable {
  /** How programs and people say that there is no value, in lower case. */
  Set<String> MISSING =
      Set.of("", "na", "nan", "-nan", "n/a", "#n/a", "<na>", "null", "none", "?", "-", ".");

  /** The errors of spreadsheets, such as #N/A and #DIV/0!, and LibreOffice's Err:502. */
  Pattern ERROR = Pattern.compile("#N/A|#GETTING_DATA|#[A-Z/0]+[!?]|Err:\\d{3}");

  /** Moves to the next row, which may be blank; false at the end. */
  boolean next() throws IOException;

  /** Where the row is, as in "line 7". */
  String place();

  /** The number of cells in the row. */
  int count();

  /** A cell's text, without quotes or surrounding spaces. */
  String text(int cell);

  /** Whether the cell is marked as text, whatever it looks like. */
  boolean isQuoted(int cell);

  /** A cell's number; NaN if it holds none. */
  double number(int cell);

  /** Whether a cell holds nothing. */
  default boolean isEmpty(int cell) {
    return text(cell).isEmpty();
  }

  /** Whether a cell holds a date or a time, which a sheet stores as a number. */
  default boolean isDate(int cell) {
    return false;
  }

  /** Whether a row's last cells are simply absent when they are empty, as in a sheet. */
  default boolean omitsEmptyCells() {
    return false;
  }

  /** Whether spaces divide the cells, so that the words of a title look like cells too. */
  default boolean splitsWords() {
    return false;
  }

  /** Whether a cell would be a number if only its decimal mark were certain. */
  default boolean isDoubtful(int cell) {
    return false;
  }

  /** Whether this text stands for a missing number. */
  static boolean isMissing(String text) {
    return text.length() <= 4 && MISSING.contains(text.toLowerCase(Locale.ROOT));
  }

  /** Whether this text is a spreadsheet's error, in place of a value. */
  static boolean isError(String text, boolean quoted) {
    return !quoted
        && (text.startsWith("#") || text.startsWith("Err:"))
        && ERROR.matcher(text).matches();
  }

  /** 1 for true and 0 for false, as languages and spreadsheets spell them; otherwise NaN. */
  static double truth(String text) {
    return switch (text) {
      case "True", "TRUE", "true", "WAHR", "VRAI", "VERDADERO", "VERDADEIRO", "VERO", "WAAR" -> 1;
      case "False", "FALSE", "false", "FALSCH", "FAUX", "FALSO", "ONWAAR" -> 0;
      default -> Double.NaN;
    };
  }

  /** Whether a row with this first cell may be a comment; "#N/A" is a spreadsheet's error. */
  static boolean startsComment(String text, boolean quoted) {
    return !quoted
        && (text.startsWith("#") || text.startsWith("%"))
        && !ERROR.matcher(text).matches();
  }

  /** Text without the differences that cannot be seen: outer spaces and how accents are coded. */
  static String tidy(String text) {
    if (isAscii(text)) {
      return text.strip();
    }
    String spaced = text.replace('\u00a0', ' ').replace('\u202f', ' ');
    String visible = spaced.replace("\ufeff", "").replace("\u200b", "");
    return Normalizer.normalize(visible.strip(), Normalizer.Form.NFC);
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0x80) {
        return false;
      }
    }
    return true;
  }
}
