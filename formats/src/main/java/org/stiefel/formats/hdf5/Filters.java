package org.stiefel.formats.hdf5;

import static org.stiefel.formats.io.Failures.damaged;
import static org.stiefel.formats.io.Failures.refuse;

import com.ning.compress.lzf.LZFException;
import com.ning.compress.lzf.impl.VanillaChunkDecoder;
import io.jhdf.AbstractNode;
import io.jhdf.api.Dataset;
import io.jhdf.filter.ByteShuffleFilter;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.stiefel.formats.io.Conversion;

/** What was done to each chunk of a dataset before it was stored, in order. */
record Filters(List<FilterInfo> steps) {
  private static final int DEFLATE = 1;
  private static final int SHUFFLE = 2;
  private static final int FLETCHER = 3;
  private static final int LZF = 32000;

  private static final int FLETCHER_MODULUS = 0xffff;

  /** A dataset's filters; refuses one that is not known. */
  static Filters of(Path file, Dataset dataset) {
    List<FilterInfo> steps =
        ((AbstractNode) dataset)
            .getHeader().getMessagesOfType(FilterPipelineMessage.class).stream()
                .flatMap(message -> message.getFilters().stream())
                .toList();
    for (FilterInfo step : steps) {
      if (!List.of(DEFLATE, SHUFFLE, FLETCHER, LZF).contains(step.getId())) {
        throw refuse(
            "it is compressed with filter %d of HDF5, but only gzip and LZF are read; %s",
            step.getId(), Conversion.DATASET.advice(file, dataset.getPath()));
      }
    }
    return new Filters(steps);
  }

  /** The {@code size} bytes of a chunk, for which the steps in {@code skipped} were left out. */
  byte[] undo(byte[] stored, BitSet skipped, int size) throws IOException {
    byte[] bytes = stored;
    // A checksum may have been added before the chunk was compressed.
    int most = (int) Math.min(Integer.MAX_VALUE, (long) size + Integer.BYTES);
    for (int i = steps.size() - 1; i >= 0; i--) {
      if (!skipped.get(i)) {
        int[] settings = steps.get(i).getData();
        bytes =
            switch (steps.get(i).getId()) {
              case DEFLATE -> inflate(bytes, most);
              case FLETCHER -> verify(bytes);
              case SHUFFLE -> unshuffle(bytes, settings);
              default -> expand(bytes, size);
            };
      }
    }
    if (bytes.length != size) {
      throw damaged("a chunk of " + size + " bytes holds " + bytes.length);
    }
    return bytes;
  }

  private static byte[] unshuffle(byte[] bytes, int[] settings) {
    try {
      return new ByteShuffleFilter().decode(bytes, settings);
    } catch (RuntimeException e) {
      throw damaged("a shuffled chunk cannot be restored");
    }
  }

  /** jHDF's own filter would load sun.misc.Unsafe, about which newer JVMs print warnings. */
  private static byte[] expand(byte[] bytes, int size) {
    byte[] plain = new byte[size];
    try {
      new VanillaChunkDecoder().decodeChunk(bytes, 0, plain, 0, size);
    } catch (LZFException | RuntimeException e) {
      throw damaged("a chunk compressed with LZF cannot be restored");
    }
    return plain;
  }

  private static byte[] inflate(byte[] bytes, int most) throws IOException {
    Inflater inflater = new Inflater();
    try (InputStream in =
        new InflaterInputStream(new ByteArrayInputStream(bytes), inflater, bytes.length + 1)) {
      byte[] plain = new byte[most];
      int length = in.readNBytes(plain, 0, most);
      if (in.read() >= 0) {
        throw damaged("a chunk expands past its size");
      }
      return Arrays.copyOf(plain, length);
    } finally {
      inflater.end();
    }
  }

  /** Checks and removes Fletcher's two sums of big-endian 16-bit words. */
  private static byte[] verify(byte[] bytes) {
    int length = bytes.length - Integer.BYTES;
    if (length < 0) {
      throw damaged("a chunk has no checksum");
    }
    int sum = 0;
    int sumOfSums = 0;
    for (int at = 0; at < length; at += 2) {
      int word = (bytes[at] & 0xff) << 8 | (at + 1 < length ? bytes[at + 1] & 0xff : 0);
      sum = (sum + word) % FLETCHER_MODULUS;
      sumOfSums = (sumOfSums + sum) % FLETCHER_MODULUS;
    }
    ByteBuffer stored = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    if (stored.getChar(length) % FLETCHER_MODULUS != sum
        || stored.getChar(length + 2) % FLETCHER_MODULUS != sumOfSums) {
      throw damaged("a chunk has a wrong checksum");
    }
    return Arrays.copyOf(bytes, length);
  }
}
