package org.stiefel.formats.io;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Byte streams over files that may be compressed. */
public final class Streams {
  private static final int BUFFER = 1 << 16;
  private static final byte[] GZIP_MAGIC = {0x1f, (byte) 0x8b};

  private Streams() {}

  /** The file's bytes, decompressed if they are gzipped, whatever its name says. */
  public static InputStream read(Path file) throws IOException {
    PushbackInputStream in = new PushbackInputStream(Files.newInputStream(file), 2);
    try {
      byte[] magic = in.readNBytes(2);
      in.unread(magic);
      return Arrays.equals(magic, GZIP_MAGIC) ? new Bounded(new GZIPInputStream(in, BUFFER)) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** Whether a file is gzipped, whatever its name says. */
  public static boolean isGzipped(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return Arrays.equals(in.readNBytes(GZIP_MAGIC.length), GZIP_MAGIC);
    }
  }

  /** An entry's bytes. Reading the last of them verifies the checksum, which ZipFile does not. */
  public static InputStream read(ZipFile archive, ZipEntry entry) throws IOException {
    Limits.decompressed(entry.getSize());
    CRC32 checksum = new CRC32();
    return new Bounded(new CheckedInputStream(archive.getInputStream(entry), checksum)) {
      @Override
      void check(long total) throws ZipException {
        if (total >= entry.getSize()
            && (total > entry.getSize() || checksum.getValue() != entry.getCrc())) {
          throw new ZipException("wrong checksum in " + Failures.quote(entry.getName()));
        }
      }
    };
  }

  /** Writes over the file, gzipped if its name ends in .gz. */
  public static OutputStream write(Path file) throws IOException {
    OutputStream out = Files.newOutputStream(file);
    boolean gzipped = file.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
    return new BufferedOutputStream(gzipped ? new GZIPOutputStream(out, BUFFER) : out, BUFFER);
  }

  /** Decompressed bytes, counted as they pass. */
  private static class Bounded extends BulkInputStream {
    private final InputStream in;
    private long total;

    Bounded(InputStream in) {
      this.in = in;
    }

    void check(long bytes) throws ZipException {
      Limits.decompressed(bytes);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = in.read(into, offset, length);
      total += Math.max(count, 0);
      check(total);
      return count;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
