package org.stiefel.formats.matlab;

import static org.stiefel.formats.io.Failures.damaged;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.zip.InflaterInputStream;
import org.stiefel.formats.io.BulkInputStream;
import org.stiefel.formats.io.Limits;

/** The content of one outermost variable of a MAT-file, decompressed, and the place in it. */
final class Cursor extends BulkInputStream {
  private final InputStream in;
  private final ByteOrder order;
  private final Element stored;
  private long offset;

  private Cursor(InputStream file, ByteOrder order) throws IOException {
    this.order = order;
    this.stored = Element.read(file, order);
    this.in = new BufferedInputStream(isCompressed() ? new InflaterInputStream(file) : file);
  }

  /** Opens the variable whose tag is at this position of the file. */
  static Cursor open(Path file, ByteOrder order, long position) throws IOException {
    FileChannel channel = FileChannel.open(file);
    try {
      InputStream bytes = Channels.newInputStream(channel.position(position));
      Cursor cursor = new Cursor(new BufferedInputStream(bytes), order);
      if (position + cursor.storedBytes() > channel.size()) {
        throw new EOFException();
      }
      (cursor.isCompressed() ? Element.read(cursor.in, order) : cursor.stored).requireVariable();
      return cursor;
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  /** What the variable takes in the file. */
  long storedBytes() {
    return Element.TAG_BYTES + stored.bytes();
  }

  long offset() {
    return offset;
  }

  /** Reads the next tag. */
  Element next() throws IOException {
    return Element.read(this, order);
  }

  /** Moves on to this offset. */
  void skipTo(long target) throws IOException {
    requireWithin(target);
    in.skipNBytes(target - offset);
    offset = target;
  }

  /** Checks what was read: by the checksum that ends compressed data, or else by its length. */
  void verify() throws IOException {
    if (isCompressed()) {
      transferTo(OutputStream.nullOutputStream());
    } else {
      requireWithin(stored.bytes());
    }
  }

  private void requireWithin(long end) {
    if (offset > end) {
      throw damaged("a variable's data runs past its end");
    }
  }

  private boolean isCompressed() {
    return stored.code() == Element.COMPRESSED;
  }

  @Override
  public int read(byte[] into, int at, int length) throws IOException {
    int count = in.read(into, at, length);
    offset += Math.max(count, 0);
    Limits.decompressed(offset);
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
