package org.stiefel.formats.hdf5;

import static org.stiefel.formats.io.Failures.damaged;
import static org.stiefel.formats.io.Failures.refuse;

import io.jhdf.Constants;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.btree.BTreeV1;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.DatasetInfo;
import io.jhdf.dataset.chunked.indexing.BTreeIndex;
import io.jhdf.dataset.chunked.indexing.ExtensibleArrayIndex;
import io.jhdf.dataset.chunked.indexing.FixedArrayIndex;
import io.jhdf.dataset.chunked.indexing.ImplicitChunkIndex;
import io.jhdf.dataset.chunked.indexing.SingleChunkIndex;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.storage.HdfBackingStorage;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.stiefel.formats.binary.NumberInput;
import org.stiefel.formats.io.Conversion;
import org.stiefel.formats.io.Limits;
import org.stiefel.kernel.Dense;

/** A dataset that is stored as boxes of one size, each of which may be compressed or absent. */
final class Chunks implements Blocks {
  /** A chunk is in memory as stored, as filtered and as doubles. */
  private static final int COPIES = 3;

  private final Axes axes;
  private final NumberCode code;
  private final Filters filters;
  private final long base;
  private final double[] fill;
  private final int[] size;
  private final int entries;
  private final int bytes;
  private final NavigableMap<Long, List<Chunk>> byFirstRow = new TreeMap<>();

  Chunks(Hdf5File file, DatasetBase dataset, Axes axes, NumberCode code) {
    this.axes = axes;
    this.code = code;
    this.filters = Filters.of(file.path(), dataset);
    this.base = file.root().getUserBlockSize();
    this.fill = Blocks.fill(dataset, code);
    this.size = ((ChunkedDataset) dataset).getChunkDimensions();
    if (size.length != axes.shape().size() || Arrays.stream(size).anyMatch(n -> n <= 0)) {
      throw damaged("its chunks have the size " + Arrays.toString(size));
    }
    this.entries = Arrays.stream(size).reduce(1, Math::multiplyExact);
    Limits.heap(
        "a chunk of " + entries + " numbers",
        (long) COPIES * code.field().parts() * Double.BYTES * entries);
    this.bytes = Math.multiplyExact(entries, code.bytes());
    long fileSize = file.root().size();
    for (Chunk chunk : index(file, dataset)) {
      if (chunk.getAddress() != Constants.UNDEFINED_ADDRESS) {
        requireInPlace(chunk, fileSize);
        long row = chunk.getChunkOffset()[axes.sampleAxis()];
        byFirstRow.computeIfAbsent(row, key -> new ArrayList<>()).add(chunk);
      }
    }
  }

  private void requireInPlace(Chunk chunk, long fileSize) {
    long[] corner = chunk.getChunkOffset();
    if (chunk.getAddress() < 0
        || chunk.getSize() <= 0
        || chunk.getAddress() > fileSize - base - chunk.getSize()
        || IntStream.range(0, size.length)
            .anyMatch(axis -> corner[axis] < 0 || corner[axis] % size[axis] != 0)) {
      throw damaged("a chunk lies outside the file or its dataset");
    }
  }

  private Collection<Chunk> index(Hdf5File file, DatasetBase dataset) {
    HdfBackingStorage storage = file.root().getHdfBackingStorage();
    DataLayoutMessage message = dataset.getHeader().getMessageOfType(DataLayoutMessage.class);
    if (message instanceof ChunkedDataLayoutMessage tree) {
      return tree.getBTreeAddress() == Constants.UNDEFINED_ADDRESS
          ? List.of()
          : BTreeV1.createDataBTree(storage, tree.getBTreeAddress(), size.length).getChunks();
    }
    ChunkedDataLayoutMessageV4 layout = (ChunkedDataLayoutMessageV4) message;
    long address = layout.getAddress();
    if (address == Constants.UNDEFINED_ADDRESS) {
      return List.of();
    }
    // An array of chunks is laid out for the largest size to which the dataset may grow.
    long[] largest = dataset.getMaxSize();
    long[] lengths = axes.lengths();
    long[] extent =
        IntStream.range(0, size.length).mapToLong(a -> Math.max(largest[a], lengths[a])).toArray();
    DatasetInfo info = new DatasetInfo(bytes, extent, size);
    return switch (layout.getIndexingType()) {
      case ChunkedDataLayoutMessageV4.SINGLE_CHUNK_INDEX ->
          new SingleChunkIndex(layout, info).getAllChunks();
      case ChunkedDataLayoutMessageV4.IMPLICIT_INDEX ->
          new ImplicitChunkIndex(address, info).getAllChunks();
      case ChunkedDataLayoutMessageV4.FIXED_ARRAY_INDEX ->
          new FixedArrayIndex(storage, address, info).getAllChunks();
      case ChunkedDataLayoutMessageV4.EXTENSIBLE_ARRAY_INDEX -> {
        // jHDF places these rightly only if none is absent and it is the first axis that grows.
        Collection<Chunk> chunks = new ExtensibleArrayIndex(storage, address, info).getAllChunks();
        if (largest[0] >= 0 || chunks.size() != count(extent)) {
          throw refuse(
              "its kind of growing dataset is not read; %s",
              Conversion.DATASET.advice(file.path(), dataset.getPath()));
        }
        yield chunks;
      }
      default -> new BTreeIndex(storage, address, info).getAllChunks();
    };
  }

  private long count(long[] extent) {
    return IntStream.range(0, size.length)
        .mapToLong(axis -> (extent[axis] + size[axis] - 1) / size[axis])
        .reduce(1, Math::multiplyExact);
  }

  @Override
  public int height() {
    return size[axes.sampleAxis()];
  }

  @Override
  public void read(FileChannel channel, int first, Dense into) throws IOException {
    Blocks.repeat(fill, into);
    long end = (long) first + into.rows;
    for (List<Chunk> row : byFirstRow.subMap((long) first - height() + 1, end).values()) {
      for (Chunk chunk : row) {
        channel.position(base + chunk.getAddress());
        byte[] stored = NumberInput.bytes(Channels.newInputStream(channel), chunk.getSize());
        byte[] plain = filters.undo(stored, chunk.getFilterMask(), bytes);
        axes.scatter(code.decode(plain, entries), chunk.getChunkOffset(), size, into, first);
      }
    }
  }
}
