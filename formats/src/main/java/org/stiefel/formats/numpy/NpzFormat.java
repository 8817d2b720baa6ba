package org.stiefel.formats.numpy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.stiefel.data.TableOptions;
import org.stiefel.formats.io.NamesMatrices;
import org.stiefel.formats.io.Source;
import org.stiefel.formats.io.Streams;
import org.stiefel.formats.table.ArrayGrid;
import org.stiefel.formats.table.Grid;
import org.stiefel.formats.table.GridFormat;
import org.stiefel.formats.table.Labels;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Csr;
import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.Operand;

/** What numpy.savez and scipy.sparse.save_npz write. */
public final class NpzFormat extends GridFormat implements NamesMatrices {
  /** For {@link java.util.ServiceLoader}. */
  public NpzFormat() {}

  @Override
  public String name() {
    return "npz";
  }

  @Override
  public String description() {
    return "NumPy arrays (FILE:NAME picks one), or a SciPy sparse matrix";
  }

  @Override
  public List<String> extensions() {
    return List.of("npz");
  }

  @Override
  protected Grid grid(Source source, TableOptions options) throws IOException {
    NpzArchive archive = new NpzArchive(source);
    if (archive.isSparse()) {
      return ArrayGrid.of(SciPySparse.read(archive));
    }
    NpyArray array = archive.chosen();
    // Compressed data allows no seeking, which Fortran order would need.
    return array.header().fortran() ? ArrayGrid.of(array.matrix()) : array.grid(array::rows);
  }

  @Override
  protected Operand matrix(Source source) throws IOException {
    NpzArchive archive = new NpzArchive(source);
    return archive.isSparse() ? SciPySparse.read(archive) : archive.chosen().matrix();
  }

  @Override
  public NdArray array(Source source, Consumer<String> notices) throws IOException {
    NpzArchive archive = new NpzArchive(source);
    return archive.isSparse() ? NdArray.of(SciPySparse.read(archive)) : archive.chosen().whole();
  }

  @Override
  public Optional<List<Operand>> list(Source source) throws IOException {
    NpzArchive archive = new NpzArchive(source);
    if (source.array() != null || archive.isSparse() || archive.names().size() < 2) {
      return Optional.empty();
    }
    List<Operand> matrices = new ArrayList<>();
    for (String name : archive.names()) {
      matrices.add(archive.array(name).matrix().named(source + ":" + name));
    }
    return Optional.of(matrices);
  }

  @Override
  public Labels labels(Source source) throws IOException {
    return new NpzArchive(source).chosen().labels();
  }

  @Override
  public boolean writable() {
    return true;
  }

  @Override
  public void write(Operand matrix, Path file) throws IOException {
    Csr sparse = Storage.ifSparse(matrix).orElse(null);
    if (sparse == null) {
      write(Map.of("arr_0", matrix), file);
      return;
    }
    try (ZipOutputStream zip = archive(file)) {
      SciPySparse.write(sparse, zip);
    }
  }

  @Override
  public void write(Map<String, ? extends Operand> matrices, Path file) throws IOException {
    try (ZipOutputStream zip = archive(file)) {
      for (Map.Entry<String, ? extends Operand> matrix : matrices.entrySet()) {
        zip.putNextEntry(entry(matrix.getKey()));
        NpyFormat.write(matrix.getValue(), zip);
      }
    }
  }

  private static ZipOutputStream archive(Path file) throws IOException {
    ZipOutputStream zip = new ZipOutputStream(Streams.write(file));
    zip.setLevel(Deflater.BEST_SPEED);
    return zip;
  }

  /** An entry with a fixed date, so that equal matrices give equal files. */
  static ZipEntry entry(String array) {
    ZipEntry entry = new ZipEntry(array + ".npy");
    entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
    return entry;
  }
}
