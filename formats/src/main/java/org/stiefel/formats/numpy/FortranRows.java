package org.stiefel.formats.numpy;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.stiefel.formats.binary.NumberInput;
import org.stiefel.formats.io.Limits;
import org.stiefel.formats.table.RowReader;
import org.stiefel.kernel.Dense;

/** Reads the rows of a file that is stored column by column. */
final class FortranRows implements RowReader {
  /** Each column costs a seek, so a wide file is read in bands of several batches. */
  private static final int BAND_ENTRIES = 1 << 22;

  private static final int SHORT_RUN = 256;

  private final NpyHeader header;
  private final FileChannel channel;
  private final NumberInput numbers;
  private Dense band = new Dense(0, 0);
  private int bandStart;

  FortranRows(Path file, NpyHeader header) throws IOException {
    this.header = header;
    this.channel = FileChannel.open(file);
    this.numbers = new NumberInput(Channels.newInputStream(channel), header.type(), header.order());
  }

  @Override
  public Dense read(int first, int count) throws IOException {
    if (count >= SHORT_RUN) {
      return gather(first, count);
    }
    if (first + count > bandStart + band.rows) {
      long batches = Math.max(1, BAND_ENTRIES / (count * header.columns()));
      band = gather(first, Math.min(batches * count, header.rows() - first));
      bandStart = first;
    }
    return band.rows(first - bandStart, first - bandStart + count).copy();
  }

  private Dense gather(long first, long count) throws IOException {
    Dense block = Limits.dense(count, header.columns());
    long rows = header.rows();
    numbers.readColumns(
        block, j -> channel.position(header.length() + (j * rows + first) * header.size()));
    return block;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
