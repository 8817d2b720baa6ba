package org.stiefel.formats.hdf5;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.stiefel.formats.io.Limits;
import org.stiefel.formats.table.RowReader;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;

/** One pass over a dataset's rows, which are read in bands as high as its chunks. */
final class Bands implements RowReader {
  /** A band may take one part in this many of the heap. Higher chunks are read more than once. */
  private static final int HEAP_PARTS = 6;

  private final FileChannel channel;
  private final Axes axes;
  private final Field field;
  private final Blocks blocks;
  private Dense band = new Dense(0, 0);
  private int bandStart;

  Bands(Path file, Axes axes, Field field, Blocks blocks) throws IOException {
    this.field = field;
    this.channel = FileChannel.open(file);
    this.axes = axes;
    this.blocks = blocks;
  }

  @Override
  public Dense read(int first, int count) throws IOException {
    int end = first + count;
    int held = Math.max(0, Math.min(count, bandStart + band.rows - first));
    if (held == 0 && bandEnd(first, end) == end) {
      return gather(first, end);
    }
    Dense rows = Limits.dense(count, axes.columns(), field);
    if (held > 0) {
      rows.rows(0, held).set(band.rows(first - bandStart, first - bandStart + held));
    }
    if (held < count) {
      bandStart = first + held;
      band = new Dense(0, 0); // its memory serves the next one
      band = gather(bandStart, bandEnd(bandStart, end));
      rows.rows(held, count).set(band.rows(0, count - held));
    }
    return rows;
  }

  private int bandEnd(int start, int needed) {
    long aligned = needed + (long) Math.floorMod(-needed, blocks.height());
    long entries =
        Math.min(Dense.MAX_ENTRIES, Runtime.getRuntime().maxMemory() / HEAP_PARTS / Double.BYTES);
    long affordable = start + entries / Math.max(1, axes.columns());
    return (int) Math.max(needed, Math.min(axes.rows(), Math.min(aligned, affordable)));
  }

  private Dense gather(int start, int end) throws IOException {
    Dense block = Limits.dense(end - start, axes.columns(), field);
    blocks.read(channel, start, block);
    return block;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
