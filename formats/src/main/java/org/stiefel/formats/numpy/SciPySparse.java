package org.stiefel.formats.numpy;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.stiefel.formats.io.Failures.damaged;
import static org.stiefel.formats.io.Failures.quote;
import static org.stiefel.formats.io.Failures.refuse;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipOutputStream;
import org.stiefel.formats.binary.Entries;
import org.stiefel.formats.binary.NumberOutput;
import org.stiefel.formats.io.Limits;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.ComplexSparseMatrix;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SparseMatrix;

/** The layouts of scipy.sparse.save_npz. */
final class SciPySparse {
  private final NpzArchive archive;
  private final int rows;
  private final int columns;
  private final NpyArray data;

  private SciPySparse(NpzArchive archive) throws IOException {
    this.archive = archive;
    double[] shape = archive.array("shape").flattened().data;
    if (shape.length != 2) {
      throw refuse(
          "the sparse array has %d dimensions, but a matrix has two; reshape it", shape.length);
    }
    this.data = archive.array("data");
    Limits.sparse((long) shape[0], (long) shape[1], data.header().rows() * data.header().columns());
    this.rows = (int) shape[0];
    this.columns = (int) shape[1];
  }

  static Operand read(NpzArchive archive) throws IOException {
    SciPySparse reader = new SciPySparse(archive);
    String layout = String.join("", archive.array("format").strings());
    Operand matrix =
        switch (layout) {
          case "csr" -> reader.compressed(true);
          case "csc" -> reader.compressed(false);
          case "coo" -> reader.coordinates();
          case "dia" -> reader.diagonals();
          case "bsr" -> reader.blocks();
          default ->
              throw refuse("the sparse layout %s is unknown; save matrix.tocsr()", quote(layout));
        };
    if (reader.data.header().kind() == 'b') { // true and true make true
      double[] sums = Storage.ifSparse(matrix).orElseThrow().values;
      Arrays.setAll(sums, e -> Math.signum(sums[e]));
    }
    return matrix;
  }

  private Operand compressed(boolean byRows) throws IOException {
    Dense values = data.flattened();
    int[] minor = indices("indices");
    int[] major = Entries.expand(indices("indptr"), byRows ? rows : columns, minor.length);
    return Entries.assemble(
        rows, columns, major.length, byRows ? major : minor, byRows ? minor : major, values);
  }

  private Operand coordinates() throws IOException {
    Dense values = data.flattened();
    int count = values.rows * values.columns;
    if (archive.has("row")) {
      return Entries.assemble(rows, columns, count, indices("row"), indices("col"), values);
    }
    double[] both = archive.array("coords").flattened().data;
    int[] row = Arrays.stream(both, 0, both.length / 2).mapToInt(i -> (int) i).toArray();
    int[] column = Arrays.stream(both, row.length, both.length).mapToInt(j -> (int) j).toArray();
    return Entries.assemble(rows, columns, count, row, column, values);
  }

  private Operand diagonals() throws IOException {
    Dense values = data.flattened();
    int[] offsets = indices("offsets");
    if (offsets.length != values.rows) {
      throw damaged("its diagonals and their offsets differ in number");
    }
    return values.isComplex()
        ? ComplexSparseMatrix.of(
            diagonals(values.real(), offsets), diagonals(values.imaginary(), offsets))
        : diagonals(values, offsets);
  }

  private SparseMatrix diagonals(Dense values, int[] offsets) {
    SparseMatrix.Builder matrix = SparseMatrix.builder(rows, columns);
    for (int d = 0; d < offsets.length; d++) {
      long end = Math.min(Math.min(columns, values.columns), (long) rows + offsets[d]);
      for (int j = Math.max(0, offsets[d]); j < end; j++) {
        if (values.get(d, j) != 0) {
          matrix.add(j - offsets[d], j, values.get(d, j));
        }
      }
    }
    return matrix.build();
  }

  private Operand blocks() throws IOException {
    List<Long> shape = data.header().shape();
    if (shape.size() != 3 || data.header().columns() == 0) {
      throw damaged("its blocks have the shape " + shape);
    }
    int height = shape.get(1).intValue();
    int width = shape.get(2).intValue();
    Dense values = data.flattened();
    int[] blockColumn = indices("indices");
    int[] blockRow =
        Entries.expand(indices("indptr"), rows / height, Math.min(blockColumn.length, values.rows));
    int[] row = new int[blockRow.length * values.columns];
    int[] column = new int[row.length];
    for (int e = 0; e < row.length; e++) {
      int block = e / values.columns;
      row[e] = blockRow[block] * height + e % values.columns / width;
      long place = (long) blockColumn[block] * width + e % width;
      column[e] = place == (int) place ? (int) place : -1;
    }
    return Entries.assemble(rows, columns, row.length, row, column, values);
  }

  private int[] indices(String name) throws IOException {
    return archive.array(name).indices();
  }

  /** Writes compressed rows. */
  static void write(Csr csr, ZipOutputStream zip) throws IOException {
    NumberOutput numbers = new NumberOutput(zip);
    start(zip, "format", "|S3", "");
    zip.write("csr".getBytes(US_ASCII));
    start(zip, "shape", "<i4", "2,");
    numbers.integers(new int[] {csr.rows, csr.columns}, 2);
    start(zip, "indptr", "<i4", (csr.rows + 1) + ",");
    numbers.integers(csr.starts, csr.rows + 1);
    start(zip, "indices", "<i4", csr.entries() + ",");
    numbers.integers(csr.indices, csr.entries());
    start(zip, "data", NpyHeader.doubles(csr.field()), csr.entries() + ",");
    numbers.rows(csr.stored());
  }

  private static void start(ZipOutputStream zip, String name, String type, String shape)
      throws IOException {
    zip.putNextEntry(NpzFormat.entry(name));
    zip.write(NpyHeader.bytes(type, shape));
  }
}
