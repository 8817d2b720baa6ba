package org.stiefel.formats.hdf5;

import static org.stiefel.formats.io.Failures.damaged;

import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.object.message.FillValueMessage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import org.stiefel.formats.binary.NumberInput;
import org.stiefel.kernel.Dense;

/**
 * Reads any run of a dataset's rows. jHDF only says where the data is: its own reading takes a
 * dataset whole or decompresses a chunk for every slice, and passes over fill values and checksums.
 */
@FunctionalInterface
interface Blocks {
  /** Fills a matrix with the rows from {@code first} on. */
  void read(FileChannel channel, int first, Dense into) throws IOException;

  /** The number of rows that are best read together, starting from a multiple of it. */
  default int height() {
    return 1;
  }

  /** The reader for a dataset's layout. */
  static Blocks of(Hdf5File file, DatasetBase dataset, Axes axes, NumberCode code) {
    if (dataset instanceof ChunkedDataset) {
      return new Chunks(file, dataset, axes, code);
    }
    if (dataset.isEmpty()) { // nothing was ever written to it
      double[] fill = fill(dataset, code);
      return (channel, first, into) -> repeat(fill, into);
    }
    if (dataset instanceof ContiguousDataset contiguous) {
      long start = file.root().getUserBlockSize() + contiguous.getDataAddress();
      if (start < 0 || dataset.getSizeInBytes() > file.root().size() - start) {
        throw damaged("a dataset runs past the end of the file");
      }
      return contiguous(start, axes, code);
    }
    byte[] compact = bytes(dataset.getDataBuffer());
    if (compact.length < dataset.getSizeInBytes()) {
      throw damaged("a dataset has fewer numbers than places");
    }
    double[] numbers = code.decode(compact, (int) dataset.getSize());
    int[] size = Arrays.stream(axes.lengths()).mapToInt(length -> (int) length).toArray();
    return (channel, first, into) ->
        axes.scatter(numbers, new long[size.length], size, into, first);
  }

  private static Blocks contiguous(long start, Axes axes, NumberCode code) {
    long bytes = code.bytes();
    return new Blocks() {
      /** Each column of a reversed dataset costs a seek, which this many rows make up for. */
      private static final int COLUMN_RUN = 256;

      @Override
      public void read(FileChannel channel, int first, Dense into) throws IOException {
        NumberInput in =
            new NumberInput(
                Channels.newInputStream(channel), code.type(), code.order(), code.field());
        if (axes.sampleAxis() == 0 || axes.rows() == 1) {
          channel.position(start + bytes * first * axes.columns());
          in.read(into.parts().data, 0, into.parts().data.length);
        } else {
          in.readColumns(
              into, j -> channel.position(start + bytes * ((long) j * axes.rows() + first)));
        }
      }

      @Override
      public int height() {
        return axes.sampleAxis() == 0 ? 1 : COLUMN_RUN;
      }
    };
  }

  /** Gives every entry of a matrix these parts. */
  static void repeat(double[] parts, Dense into) {
    if (into.isComplex()) {
      Arrays.setAll(into.parts().data, i -> parts[i % 2]);
    } else {
      Arrays.fill(into.data, parts[0]);
    }
  }

  /** The parts of the entries that were never written. */
  static double[] fill(DatasetBase dataset, NumberCode code) {
    return dataset.getHeader().getMessagesOfType(FillValueMessage.class).stream()
        .filter(FillValueMessage::isFillValueDefined)
        .map(message -> bytes(message.getFillValue()))
        .filter(value -> value.length == code.bytes())
        .map(value -> code.decode(value, 1))
        .findFirst()
        .orElse(new double[code.field().parts()]);
  }

  private static byte[] bytes(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.duplicate().get(bytes);
    return bytes;
  }
}
