package org.stiefel.formats.market;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import org.stiefel.formats.io.Streams;
import org.stiefel.formats.text.Encoding;
import org.stiefel.formats.text.Numerals;
import org.stiefel.formats.text.Separator;
import org.stiefel.formats.text.Tokenizer;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.matrix.Operand;
import org.stiefel.spi.FileFormat;

/** NIST's Matrix Market exchange format. */
public final class MarketFormat implements FileFormat {
  /** For {@link java.util.ServiceLoader}. */
  public MarketFormat() {}

  @Override
  public String name() {
    return "mtx";
  }

  @Override
  public String description() {
    return "Matrix Market, dense or sparse";
  }

  @Override
  public List<String> extensions() {
    return List.of("mtx", "mm", "mtx.gz");
  }

  @Override
  public Operand read(Path file) throws IOException {
    try (Tokenizer lines =
        new Tokenizer(Encoding.open(file), Separator.BLANKS, /* quoting= */ false)) {
      return new MarketReader(lines).read();
    }
  }

  @Override
  public boolean writable() {
    return true;
  }

  @Override
  public void write(Operand matrix, Path file) throws IOException {
    try (Writer out = new BufferedWriter(new OutputStreamWriter(Streams.write(file), US_ASCII))) {
      Csr sparse = Storage.ifSparse(matrix).orElse(null);
      String kind =
          (sparse == null ? "array " : "coordinate ") + (matrix.isComplex() ? "complex" : "real");
      out.write("%%MatrixMarket matrix " + kind + " general\n");
      if (sparse != null) {
        write(sparse, out);
      } else {
        write(Storage.entries(matrix), out);
      }
    }
  }

  private static void write(Csr matrix, Writer out) throws IOException {

    out.write(matrix.rows + " " + matrix.columns + " " + matrix.entries() + "\n");
    for (int i = 0; i < matrix.rows; i++) {
      for (int e = matrix.starts[i]; e < matrix.starts[i + 1]; e++) {
        out.write((i + 1) + " " + (matrix.indices[e] + 1) + " ");
        out.write(entry(matrix.field(), matrix.values[e], matrix.imaginary(e)));
      }
    }
  }

  private static void write(Dense matrix, Writer out) throws IOException {

    out.write(matrix.rows + " " + matrix.columns + "\n");
    for (int j = 0; j < matrix.columns; j++) {
      for (int i = 0; i < matrix.rows; i++) {
        out.write(entry(matrix.field(), matrix.real(i, j), matrix.imaginary(i, j)));
      }
    }
  }

  private static String entry(Field field, double real, double imaginary) {
    return Numerals.format(real)
        + (field == Field.REAL ? "" : " " + Numerals.format(imaginary))
        + "\n";
  }
}
