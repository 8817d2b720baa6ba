package org.stiefel.formats.text;

import static org.stiefel.formats.io.Failures.refuse;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.stiefel.InvalidInputException;

/**
 * How a text file writes its table, as its first lines show.
 *
 * @param mark the decimal mark, or {@link #UNKNOWN} if no number there settles it
 * @param utf8 whether those lines are UTF-8
 */
record Dialect(Separator separator, char mark, boolean utf8) {
  static final char UNKNOWN = '?';

  private static final int SAMPLE_BYTES = 1 << 16;
  private static final int WIDE_SAMPLE_BYTES = 1 << 24;
  private static final int SAMPLE_LINES = 8;
  private static final int CELLS_PER_LINE = 200;
  private static final int LINES_JUDGED = 60;
  private static final List<Separator> LEAST_TO_MOST_TELLING =
      List.of(Separator.BLANKS, Separator.BAR, Separator.COMMA, Separator.SEMICOLON, Separator.TAB);
  private static final Numerals POINT = new Numerals('.', false);
  private static final Numerals COMMA = new Numerals(',', false);

  /** The dialect under which most of the cells are numbers. */
  static Dialect of(Path file) throws IOException {
    byte[] head = head(file);
    Trial single = Trial.of(head, Separator.NONE, LINES_JUDGED);
    Trial best = single;
    for (Separator separator : LEAST_TO_MOST_TELLING) {
      if (occurs(separator, head)) {
        Trial trial = Trial.of(head, separator, LINES_JUDGED);
        boolean better =
            best.separator == Separator.NONE
                || trial.score() >= best.score()
                || trial.isTidierThan(best);
        best = trial.divides() && better ? trial : best;
      }
    }
    if (best.separator == Separator.COMMA && best.startsWithOneWord && single.words == 1) {
      throw refuse(
          "it may be one column with decimal commas, or two under a title; use decimal points, or"
              + " name both columns");
    }
    Trial chosen =
        best.mark() == UNKNOWN ? Trial.of(head, best.separator, Integer.MAX_VALUE) : best;
    return new Dialect(chosen.separator, chosen.mark(), Encoding.isUtf8(head, 0, head.length));
  }

  List<String> notices() {
    return utf8 ? List.of() : List.of("it is not UTF-8, so its text was read as Windows-1252");
  }

  /** Whole lines from the start, enough of them even where each is very long. */
  private static byte[] head(Path file) throws IOException {
    for (int size = SAMPLE_BYTES; ; size *= 4) {
      byte[] bytes;
      try (InputStream in = Encoding.open(file)) {
        bytes = in.readNBytes(size);
      }
      int lines = 0;
      int end = 0;
      for (int i = 0; i < bytes.length; i++) {
        if (bytes[i] == '\n' || bytes[i] == '\r') {
          lines += i > end ? 1 : 0;
          end = i + 1;
        }
      }
      if (bytes.length < size) {
        return bytes;
      }
      if (lines >= SAMPLE_LINES || size >= WIDE_SAMPLE_BYTES) {
        return Arrays.copyOf(bytes, lines == 0 ? size : end);
      }
    }
  }

  private static boolean occurs(Separator separator, byte[] head) {
    for (byte symbol : head) {
      if (symbol == separator.symbol || (separator == Separator.BLANKS && symbol == '\t')) {
        return true;
      }
    }
    return false;
  }

  /** What one separator makes of the first lines. */
  private static final class Trial {
    private final Separator separator;
    private int lines;
    private int dividedLines;
    private int textLines;
    private boolean startsWithOneWord;
    private int dividedTextLines;
    private int numbers;
    private int words;
    private int points;
    private int commas;
    private int width;
    private boolean ragged;

    private Trial(Separator separator) {
      this.separator = separator;
    }

    static Trial of(byte[] head, Separator separator, int mostLines) throws IOException {
      Trial trial = new Trial(separator);
      try (Tokenizer cells = new Tokenizer(new ByteArrayInputStream(head), separator, true)) {
        while (trial.lines < mostLines && cells.next()) {
          if (cells.count() > 0 && !cells.startsWith(0, '#') && !cells.startsWith(0, '%')) {
            trial.judge(cells);
          }
        }
      } catch (InvalidInputException endsInsideQuotes) {
        trial.words++; // if the file is at fault rather than the sample, reading it will say so
      }
      return trial;
    }

    private void judge(Tokenizer cells) {
      int found = 0;
      int other = 0;
      for (int j = 0; j < Math.min(cells.count(), CELLS_PER_LINE); j++) {
        boolean point = !Double.isNaN(cells.number(j, POINT));
        boolean comma = !Double.isNaN(cells.number(j, COMMA));
        if (point || comma) {
          found++;
          if (point != comma && !Numerals.isDoubtful(cells.text(j))) {
            points += point ? 1 : 0;
            commas += comma ? 1 : 0;
          }
        } else if (!cells.text(j).isEmpty()) {
          other++;
        }
      }
      if (found + other > 0) {
        ragged |= width > 0 && width != cells.count();
        width = cells.count();
      }
      if (found > 0) {
        lines++;
        dividedLines += cells.count() > 1 ? 1 : 0;
      } else if (other > 0) {
        startsWithOneWord |= lines + textLines == 0 && cells.count() == 1;
        textLines++;
        dividedTextLines += cells.count() > 1 ? 1 : 0;
      }
      numbers += found;
      words += other;
    }

    /** Lines without a number count only in a file that has no others, such as one of labels. */
    boolean divides() {
      return lines > 0 ? 2 * dividedLines >= lines : 2 * dividedTextLines > textLines;
    }

    /** Blanks find more numbers than tabs in names such as "sample 1", but leave rows uneven. */
    boolean isTidierThan(Trial other) {
      return separator == Separator.TAB
          && other.separator == Separator.BLANKS
          && other.ragged
          && !ragged
          && words <= other.words;
    }

    double score() {
      return numbers / (double) Math.max(1, numbers + words);
    }

    char mark() {
      if (points + commas == 0) {
        return UNKNOWN;
      }
      return points >= commas ? '.' : ',';
    }
  }
}
