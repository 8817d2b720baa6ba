package org.stiefel.formats.io;

import java.io.IOException;
import java.io.InputStream;

/** A stream that is defined by how it reads many bytes, rather than one. */
public abstract class BulkInputStream extends InputStream {
  @Override
  public abstract int read(byte[] into, int offset, int length) throws IOException;

  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 1 ? Byte.toUnsignedInt(one[0]) : -1;
  }
}
