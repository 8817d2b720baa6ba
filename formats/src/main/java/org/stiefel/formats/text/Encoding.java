package org.stiefel.formats.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.stiefel.formats.io.Failures.refuse;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.file.Path;
import org.stiefel.formats.io.BulkInputStream;
import org.stiefel.formats.io.Streams;

/**
 * Brings any text file to bytes in which ASCII stands for itself. Numbers are parsed from those
 * bytes, and only names and labels are ever decoded.
 */
public final class Encoding {
  private static final int HEAD = 512;

  private Encoding() {}

  /** The file's text without a byte-order mark, in UTF-8 if it was in UTF-16 or UTF-32. */
  public static InputStream open(Path file) throws IOException {
    PushbackInputStream in = new PushbackInputStream(Streams.read(file), HEAD);
    try {
      byte[] bytes = in.readNBytes(HEAD);
      String head = new String(bytes, ISO_8859_1);
      Charset charset = charset(head);
      String mark = new String("\ufeff".getBytes(charset), ISO_8859_1);
      int start = head.startsWith(mark) ? mark.length() : 0;
      in.unread(bytes, start, bytes.length - start);
      return charset.equals(UTF_8) ? in : new Transcoded(new InputStreamReader(in, charset));
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }

  private static Charset charset(String head) {
    if (head.startsWith("PK\3\4") || head.startsWith("\u00d0\u00cf\021\u00e0")) {
      throw refuse("this is a workbook or an archive, not text; save it as .xlsx or as CSV");
    }
    if (head.startsWith("\u00ff\u00fe\0\0") || head.matches("(?s)([^\0]\0\0\0){2}.*")) {
      return Charset.forName("UTF-32LE");
    }
    if (head.startsWith("\0\0\u00fe\u00ff") || head.matches("(?s)(\0\0\0[^\0]){2}.*")) {
      return Charset.forName("UTF-32BE");
    }
    // Without a mark, UTF-16 shows in the zero halves of its digits and separators.
    int[] zeros = new int[2];
    for (int i = head.indexOf(0); i >= 0; i = head.indexOf(0, i + 1)) {
      zeros[i % 2]++;
    }
    if (head.startsWith("\u00ff\u00fe") || zeros[1] > 8 * zeros[0] + head.length() / 8) {
      return UTF_16LE;
    }
    if (head.startsWith("\u00fe\u00ff") || zeros[0] > 8 * zeros[1] + head.length() / 8) {
      return UTF_16BE;
    }
    if (zeros[0] + zeros[1] > 0) {
      throw refuse("this is binary data, not text; export it as .csv, .npy or .mat");
    }
    return UTF_8;
  }

  /** Decodes UTF-8, and each byte that is not valid in it as Windows-1252. */
  static String decode(byte[] bytes, int from, int to) {
    String text = new String(bytes, from, to - from, UTF_8);
    if (text.indexOf('\ufffd') < 0) {
      return text;
    }
    CharsetDecoder utf8 = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes, from, to - from);
    CharBuffer out = CharBuffer.allocate(to - from);
    while (utf8.decode(in, out, /* endOfInput= */ true).isError()) {
      out.put(new String(new byte[] {in.get()}, Charset.forName("windows-1252")));
    }
    return out.flip().toString();
  }

  static boolean isUtf8(byte[] bytes, int from, int to) {
    try {
      UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, from, to - from));
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  /** Characters as UTF-8. */
  private static final class Transcoded extends BulkInputStream {
    private static final int CHUNK = 1 << 14;

    private final Reader reader;
    private final char[] chars = new char[CHUNK + 1];
    private ByteBuffer pending = ByteBuffer.allocate(0);

    Transcoded(Reader reader) {
      this.reader = reader;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (!pending.hasRemaining()) {
        int count = reader.read(chars, 0, CHUNK);
        if (count < 0) {
          return -1;
        }
        if (Character.isHighSurrogate(chars[count - 1])) {
          count += Math.max(0, reader.read(chars, count, 1));
        }
        pending = ByteBuffer.wrap(new String(chars, 0, count).getBytes(UTF_8));
      }
      int count = Math.min(length, pending.remaining());
      pending.get(into, offset, count);
      return count;
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }
  }
}
