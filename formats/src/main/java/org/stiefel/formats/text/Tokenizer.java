package org.stiefel.formats.text;

import static org.stiefel.formats.io.Failures.refuse;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.stiefel.formats.io.Limits;

/**
 * Splits text into records, and records into cells, without allocating: a cell is a range of the
 * buffer. Quotes follow RFC 4180 but may have spaces around them; lines end in LF, CRLF or CR.
 */
public final class Tokenizer implements Closeable {
  private static final int INCOMPLETE = -1;
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long EACH_BYTE = 0x0101010101010101L;
  private static final byte DOS_END_OF_FILE = 0x1a;

  private final InputStream in;
  private final byte separator;
  private final boolean blanks;
  private final boolean quoting;

  /** A line feed at {@code limit} ends every scan, and there is room to read a word there. */
  private byte[] buffer = new byte[1 << 16];

  private int position;
  private int limit;
  private boolean exhausted;

  private int[] starts = new int[16];
  private int[] ends = new int[16];
  private boolean[] quoted = new boolean[16];
  private int count;
  private long line;
  private int linesInRecord = 1;

  /** Splits these bytes; without {@code quoting}, a quote is a character like any other. */
  public Tokenizer(InputStream in, Separator separator, boolean quoting) {
    this.in = in;
    this.separator = separator.symbol;
    this.blanks = separator == Separator.BLANKS;
    this.quoting = quoting;
    buffer[0] = '\n';
  }

  /** Moves to the next record, which may be blank; false at the end. */
  public boolean next() throws IOException {
    line += linesInRecord;
    while (position < limit || !exhausted) {
      int end = split(position);
      if (end != INCOMPLETE) {
        position = end;
        return true;
      }
      refill();
    }
    linesInRecord = 0;
    return false;
  }

  /** The line on which the record starts, counting from 1. */
  public long line() {
    return line;
  }

  /** The number of cells in the record. */
  public int count() {
    return count;
  }

  /** A cell's text. */
  public String text(int cell) {
    String text = Encoding.decode(buffer, starts[cell], ends[cell]);
    return quoted[cell] ? text.replace("\"\"", "\"") : text;
  }

  /** A cell's number, or NaN. */
  public double number(int cell, Numerals numerals) {
    return numerals.parse(buffer, starts[cell], ends[cell]);
  }

  /** Whether a cell begins with this character. */
  public boolean startsWith(int cell, char first) {
    return starts[cell] < ends[cell] && buffer[starts[cell]] == first;
  }

  boolean isQuoted(int cell) {
    return quoted[cell];
  }

  /** Splits the record at {@code at}; returns where the next one starts. */
  private int split(int at) {
    byte[] bytes = buffer;

    count = 0;
    linesInRecord = 1;
    while (true) {
      at = skipSpaces(at);
      if (blanks && isLineEnd(bytes[at])) {
        return afterLineEnd(at);
      }
      int start = at;
      int closing = quoting && bytes[at] == '"' ? closingQuote(at + 1) : at;
      if (closing == INCOMPLETE) {
        return INCOMPLETE;
      }
      at = cellEnd(closing);

      int end = at;
      while (end > start && isSpace(bytes[end - 1])) {
        end--;
      }
      // A cell that goes on after its closing quote, as in "a"b, is taken as it stands.
      int quotes = closing > start && end == closing + 1 ? 1 : 0;
      add(start + quotes, end - quotes, quotes == 1);
      if (isLineEnd(bytes[at])) {
        return afterLineEnd(at);
      }
      at++;
    }
  }

  /** Searches eight bytes at a time for the separator or a control character. */
  private int cellEnd(int at) {
    while (true) {
      long word = (long) WORDS.get(buffer, at);
      long unlike = word ^ (EACH_BYTE * separator);
      long separators = (unlike - EACH_BYTE) & ~unlike;
      long controls = (word - EACH_BYTE * ' ') & ~word;
      long found = (separators | controls) & (EACH_BYTE << 7);
      if (found == 0) {
        at += Long.BYTES;
      } else {
        at += Long.numberOfTrailingZeros(found) / Byte.SIZE;
        if (buffer[at] == separator || isLineEnd(buffer[at]) || (blanks && isSpace(buffer[at]))) {
          return at;
        }
        at++;
      }
    }
  }

  private int skipSpaces(int at) {
    while (isSpace(buffer[at]) && (blanks || buffer[at] != separator)) {
      at++;
    }
    return at;
  }

  private int closingQuote(int from) {
    for (int at = from; at < limit; at++) {
      if (buffer[at] == '"') {
        if (buffer[at + 1] != '"') {
          return at;
        }
        at++;
      } else if (buffer[at] == '\n' || (buffer[at] == '\r' && buffer[at + 1] != '\n')) {
        linesInRecord++;
      }
    }
    if (exhausted) {
      throw refuse(
          "a quote that opens on line %d never closes, so the file may be truncated; close the"
              + " quote or remove it",
          line);
    }
    return INCOMPLETE;
  }

  private int afterLineEnd(int at) {
    if (at + 1 >= limit) {
      return exhausted ? limit : INCOMPLETE;
    }
    return buffer[at] == '\r' && buffer[at + 1] == '\n' ? at + 2 : at + 1;
  }

  private void add(int start, int end, boolean inQuotes) {
    if (count == starts.length) {
      Limits.tableColumns(count + 1L);
      int capacity = Math.min(2 * count, Limits.TABLE_COLUMNS);
      starts = Arrays.copyOf(starts, capacity);
      ends = Arrays.copyOf(ends, capacity);
      quoted = Arrays.copyOf(quoted, capacity);
    }
    starts[count] = start;
    ends[count] = end;
    quoted[count++] = inQuotes;
  }

  /** Moves the unfinished record to the front, and reads on. */
  private void refill() throws IOException {
    int kept = limit - position;
    if (kept >= Limits.LINE_BYTES) {
      throw refuse(
          "line %d is longer than the limit of %d MiB; check the line ends, and that quotes close",
          line, Limits.LINE_BYTES >> 20);
    }
    // The record is split again from its start, so it must be a small part of the buffer.
    int wanted = Math.min(8 * kept, Limits.LINE_BYTES + Long.BYTES);
    byte[] target = wanted > buffer.length ? new byte[wanted] : buffer;
    System.arraycopy(buffer, position, target, 0, kept);
    buffer = target;
    position = 0;
    limit = kept + in.readNBytes(buffer, kept, buffer.length - Long.BYTES - kept);
    exhausted = limit < buffer.length - Long.BYTES;
    if (exhausted && limit > 0 && buffer[limit - 1] == DOS_END_OF_FILE) {
      limit--;
    }
    buffer[limit] = '\n';
  }

  private static boolean isSpace(byte symbol) {
    return symbol == ' ' || symbol == '\t';
  }

  private static boolean isLineEnd(byte symbol) {
    return symbol == '\n' || symbol == '\r';
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
