package org.stiefel.formats.octave;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.stiefel.formats.io.Failures.quote;
import static org.stiefel.formats.io.Failures.refuse;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.stiefel.InvalidInputException;
import org.stiefel.formats.io.Limits;
import org.stiefel.formats.text.Encoding;
import org.stiefel.kernel.Dense;

/**
 * Reads the comments, numbers and strings of Octave's text. It works on bytes, because a string is
 * known by its length in them and may hold anything.
 */
final class Scanner implements Closeable {
  /** Room for every digit of a double written without an exponent. */
  private static final int LONGEST_NUMBER = 1100;

  /** Comments are cut here; those that matter hold a word and a name or a number. */
  private static final int LONGEST_COMMENT = 4096;

  /** NumPy's limit; Octave has none. */
  private static final int MOST_DIMENSIONS = 64;

  private final Path file;
  private final InputStream in;
  private final byte[] buffer = new byte[1 << 16];
  private final byte[] word = new byte[LONGEST_NUMBER];
  private int position;
  private int limit;
  private long passed;
  private long line = 1;

  /** A place to come back to. */
  record Place(Path file, long offset, long line) {
    Scanner open() throws IOException {
      Scanner scanner = new Scanner(file);
      try {
        scanner.in.skipNBytes(offset);
      } catch (IOException | RuntimeException e) {
        scanner.close();
        throw e;
      }
      scanner.passed = offset;
      scanner.line = line;
      return scanner;
    }
  }

  /** A comment such as "# rows: 3". One without a colon has an empty value. */
  record Keyword(String key, String value) {}

  Scanner(Path file) throws IOException {
    this.file = file;
    this.in = Encoding.open(file);
  }

  Place place() {
    return new Place(file, passed + position, line);
  }

  /** Passes blanks and line ends, and says whether the file ends there. */
  boolean atEnd() throws IOException {
    while (peek() >= 0 && peek() <= ' ') {
      take();
    }
    return peek() < 0;
  }

  /** Passes blanks and line ends, and says whether a comment follows. */
  boolean atComment() throws IOException {
    return !atEnd() && (peek() == '#' || peek() == '%');
  }

  /** Passes blanks and line ends, and says whether something other than a comment follows. */
  boolean atData() throws IOException {
    return !atEnd() && !atComment();
  }

  /** Passes all lines before the next comment. */
  void skipData() throws IOException {
    while (atData()) {
      while (peek() >= 0 && !isLineEnd(peek())) {
        position++;
      }
    }
  }

  /** Reads the next line, which must be a comment. */
  Keyword keyword() throws IOException {
    if (atData()) {
      throw here("data stands where a line such as '# rows: 3' belongs");
    }
    take();
    ByteArrayOutputStream comment = new ByteArrayOutputStream();
    for (; peek() >= 0 && !isLineEnd(peek()); position++) {
      if (comment.size() < LONGEST_COMMENT) {
        comment.write(peek());
      }
    }
    String[] parts = comment.toString(UTF_8).split(":", 2);
    return new Keyword(parts[0].strip(), parts.length < 2 ? "" : parts[1].strip());
  }

  /** The value of the next line, which must have this key. */
  String value(String key) throws IOException {
    return value(keyword(), key);
  }

  private String value(Keyword keyword, String key) throws IOException {
    if (!keyword.key().equals(key)) {
      throw here("expected '# " + key + ":'");
    }
    return keyword.value();
  }

  /** The count in the next line, which must have this key. */
  long count(String key) throws IOException {
    return count(keyword(), key);
  }

  /** The count in the line that was just read, which must have this key. */
  long count(Keyword keyword, String key) throws IOException {
    String value = value(keyword, key);
    if (!value.matches("\\d{1,18}")) {
      throw here(quote(value) + " is not a size");
    }
    return Long.parseLong(value);
  }

  /** Reads the shape that begins with this line: rows and columns, or a list of dimensions. */
  List<Long> shape(Keyword first) throws IOException {
    if (!first.key().equals("ndims")) {
      return List.of(count(first, "rows"), count("columns"));
    }
    long dimensions = count(first, "ndims");
    if (dimensions > MOST_DIMENSIONS) {
      throw here("an array cannot have " + dimensions + " dimensions");
    }
    List<Long> shape = new ArrayList<>();
    while (shape.size() < dimensions) {
      shape.add(whole(0, Long.MAX_VALUE));
    }
    return shape;
  }

  /** Reads a whole number within these bounds. */
  long whole(long least, long most) throws IOException {
    double number = number();
    if (number != Math.rint(number) || number < least || number > most) {
      throw here(number + " is out of place as a size or an index");
    }
    return (long) number;
  }

  /** Reads a number. Octave ends every line, so one that ends the file was cut short. */
  double number() throws IOException {
    return number(' ');
  }

  /** Reads a number into an entry; a complex one is written as (1,2), or as its real part alone. */
  void entry(Dense matrix, int row, int column) throws IOException {
    if (!matrix.isComplex() || atComment() || peek() != '(') {
      matrix.set(row, column, number(), 0);
      return;
    }
    position++;
    double real = part(',');
    matrix.set(row, column, real, part(')'));
  }

  private double part(char end) throws IOException {
    double part = number(end);
    if (peek() != end) {
      throw here("a complex number lacks its '" + end + "'");
    }
    position++;
    return part;
  }

  private double number(char end) throws IOException {
    if (atComment()) {
      throw here("a variable has fewer numbers than it declares");
    }
    int length = 0;
    while (peek() > ' ' && peek() != end && length < word.length) {
      word[length++] = buffer[position++];
    }
    if (peek() < 0) {
      throw new EOFException();
    }
    if (length > 0 && length < word.length && word[length - 1] <= '9') {
      try {
        return JavaDoubleParser.parseDouble(word, 0, length);
      } catch (NumberFormatException e) {
        return special(length);
      }
    }
    return special(length);
  }

  private double special(int length) throws IOException {
    String text = new String(word, 0, length, UTF_8);
    return switch (text) {
      case "NaN", "NA" -> Double.NaN;
      case "Inf" -> Double.POSITIVE_INFINITY;
      case "-Inf" -> Double.NEGATIVE_INFINITY;
      default -> throw here(quote(text) + " is not a number");
    };
  }

  /** Reads the string on the line after a comment. */
  byte[] string(long length) throws IOException {
    Limits.heap("a string of " + length + " characters", length);
    if (take() == '\r' && peek() == '\n') {
      take();
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    while (bytes.size() < length) {
      bytes.write(take());
    }
    return bytes.toByteArray();
  }

  /** Refuses the file for a fault on this line, unless that is only where it was cut. */
  InvalidInputException here(String problem) throws IOException {
    if (peek() < 0) {
      throw new EOFException();
    }
    return refuse("line %d: %s; save it again from Octave", line, problem);
  }

  private static boolean isLineEnd(int symbol) {
    return symbol == '\n' || symbol == '\r';
  }

  private int take() throws IOException {
    int symbol = peek();
    if (symbol < 0) {
      throw new EOFException();
    }
    position++;
    line += symbol == '\n' ? 1 : 0;
    return symbol;
  }

  /** The next byte, or −1 at the end. */
  private int peek() throws IOException {
    if (position == limit) {
      passed += limit;
      position = 0;
      limit = in.readNBytes(buffer, 0, buffer.length);
    }
    return position < limit ? buffer[position] & 0xff : -1;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
