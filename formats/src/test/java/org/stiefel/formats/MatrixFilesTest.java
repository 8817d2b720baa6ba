package org.stiefel.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.data.Table;
import org.stiefel.formats.text.TextFormat;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SparseMatrix;

/** Files that other programs wrote, by samples.py, and files made by the formats' definitions. */
class MatrixFilesTest extends FileFixture {
  private static final Matrix M = Matrix.ofRowMajor(2, 4, 1, 0, 2, 0, 0, 3, 0, 100);

  @ParameterizedTest
  @ValueSource(strings = {"i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f2", "f4", "f8", "f16"})
  void everyRealTypeOrderAndLayout(String type) throws IOException {
    for (String variant : List.of("-little-C", "-little-F", "-big-C", "-big-F")) {
      String source = sample("types.npz") + ":" + type + variant;
      assertThat(matrix(source)).isEqualTo(M);
      assertThat(FORMATS.readTable(source, PLAIN).toMatrix()).isEqualTo(M);
    }
  }

  @Test
  void extremesOfTheTypes() throws IOException {
    String odd = sample("odd.npz");
    assertThat(matrix(odd + ":truth")).isEqualTo(M.map(Math::signum));
    assertThat(matrix(odd + ":largest").get(0, 0)).isEqualTo(0x1p64);
    assertThat(matrix(odd + ":halves").toRowMajor()).containsExactly(-1.5, 0x1p-24, 65504);
  }

  @Test
  void imagesAreFlattenedAndLabelsMayBeText() throws IOException {
    String odd = sample("odd.npz");
    Table table = FORMATS.readTable(odd + ":images", odd + ":names", PLAIN);
    assertThat(table.toMatrix()).isEqualTo(Matrix.of(2, 4, (i, j) -> 4 * i + j));
    assertThat(labels(table)).containsExactly("rosé", "red");
  }

  @ParameterizedTest
  @ValueSource(strings = {"csr", "csc", "coo", "dia", "bsr"})
  void sciPysSparseLayouts(String layout) throws IOException {
    String file = sample(layout + ".npz");
    assertThat(FORMATS.read(file)).isInstanceOf(SparseMatrix.class);
    assertThat(matrix(file)).isEqualTo(M);
    assertThat(FORMATS.readTable(file, PLAIN).toMatrix()).isEqualTo(M);
  }

  @Test
  void aTruthThatIsListedTwiceIsStillOne() throws IOException {
    assertThat(matrix(sample("twice.npz"))).isEqualTo(Matrix.ofRowMajor(1, 2, 1, 0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"v4.mat", "v6.mat", "v7.mat"})
  void matlabVariables(String name) throws IOException {
    for (String variable : List.of(":dense", ":bytes", ":sparse")) {
      assertThat(matrix(sample(name) + variable)).isEqualTo(M);
    }
  }

  @Test
  void theSheetWithNumbersIsRead() throws IOException {
    Table table = FORMATS.readTable(sample("book.xlsx"), PLAIN.withLabel("kind"));
    assertThat(table.columns()).containsExactly("a", "b", "c", "d");
    assertThat(table.toMatrix()).isEqualTo(M);
    assertThat(labels(table)).containsExactly("rosé", "2");
  }

  @ParameterizedTest
  @CsvSource({
    "odd.npz,:objects,pickled",
    "odd.npz,:records,structured",
    "odd.npz,:images,reshape",
    "odd.npz,:names,text",
    "odd.npz,'',several arrays",
    "odd.npz,:truht,did you mean 'truth'",
    "v7.mat,:note,text",
    "v7.mat,:record,struct",
    "v7.mat,'',several variables",
    "book.xlsx,:Data,'row 4, column 6'",
    "book.xlsx,:Dada,unknown sheet",
    "model-v1.json,'',no known format"
  })
  void refusalsNameTheCause(String name, String array, String mention) throws IOException {
    String source = sample(name) + array;
    assertRefused(() -> FORMATS.read(source), source + ": ", mention);
  }

  @Test
  void unusableFilesAreNamed() throws IOException {
    String newer = file("new.mat", "MATLAB 7.3 MAT-file" + " ".repeat(600));
    assertRefused(() -> FORMATS.read(newer), "truncated");
    assertRefused(() -> FORMATS.read(folder.resolve("none.csv")), "none.csv: no such file");
    assertRefused(() -> FORMATS.read(folder), "folder");
    assertRefused(() -> FORMATS.read(file("e.npy", "")), "empty");
    assertRefused(() -> FORMATS.read(file("a.csv", "1,2") + ":A"), "no named arrays");
    assertRefused(() -> FORMATS.read(file("z.csv", "PK\3\4")), "workbook");
    assertRefused(() -> FORMATS.read(file("z.xlsx", "1,2")), "not a workbook");
    assertRefused(() -> Formats.of(List.of(new TextFormat(), new TextFormat())), "claim .csv");
  }

  @ParameterizedTest
  @CsvSource({"9000,3", "40,20000", "1,5", "5,1"})
  void fortranOrderIsStreamedByRows(int rows, int columns) throws IOException {
    ByteBuffer data = ByteBuffer.allocate(4 * rows * columns).order(ByteOrder.BIG_ENDIAN);
    for (int e = 0; e < rows * columns; e++) {
      data.putInt(e);
    }
    String file = npy(">i4", "True", rows + ", " + columns, data.array());
    Matrix expected = Matrix.of(rows, columns, (i, j) -> j * rows + i);
    assertThat(FORMATS.readTable(file, PLAIN).toMatrix()).isEqualTo(expected);
    assertThat(matrix(file)).isEqualTo(expected);
  }

  @Test
  void notANumberIsAMissingCell() throws IOException {
    Path file = folder.resolve("x.npy");
    FORMATS.write(Matrix.ofRowMajor(2, 2, 1, 7, Double.NaN, 8), file);
    assertRefused(() -> FORMATS.readTable(file, PLAIN).toMatrix(), "row 2, column 1");
    assertThat(labels(FORMATS.readTable(file, PLAIN.withLabel("2").withDropMissing(true))))
        .containsExactly("7");
  }

  @Test
  void aChangedByteFailsTheChecksum() throws IOException {
    Path file = folder.resolve("x.npz");
    FORMATS.write(M, file);
    byte[] bytes = Files.readAllBytes(file);
    int directory = new String(bytes, ISO_8859_1).indexOf("PK\1\2");
    bytes[directory + 16] ^= 1;
    assertRefused(() -> FORMATS.read(file("y.npz", bytes)), "checksum");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "array real general/2 2/1/2/3/4 ~ 1 3 2 4",
        "ARRAY integer symmetric/% note//2 2/1/2/3 ~ 1 2 2 3",
        "array real skew-symmetric/2 2/5 ~ 0 -5 5 0",
        "coordinate pattern symmetric/2 2 2/2 1/2 2 ~ 0 1 1 1",
        "coordinate pattern general/2 2 2/2 1 7.5/2 2 ~ 0 0 1 1",
        "coordinate pattern symmetric/2 2 2/2 1/1 2 ~ 0 1 1 0",
        "coordinate real symmetric/3 3 5/2 1 4/1 2 5/2 1 1/1 3 6/2 2 7 ~ 0 5 6 5 7 0 6 0 0",
        "coordinate real skew-symmetric/2 2 2/1 2 -5/2 1 5 ~ 0 -5 5 0",
        "coordinate real general/2 2 3/1 2 1.5D0/1 2 1/2 1 -1 ~ 0 2.5 -1 0"
      })
  void matrixMarket(String text, String entries) throws IOException {
    assertThat(matrix(market(text)).toRowMajor())
        .containsExactly(matrix(file("row.txt", entries)).toRowMajor());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "array quaternion general/1 1/1 2 3 4 ~ quaternion",
        "array real general/2 2/1/2/3 ~ 3 of the 4 entries",
        "array real general/1 1/1/2 ~ line 4: there are more",
        "coordinate real general/2 2 1/0 1 5 ~ count from 1",
        "coordinate real general/2 2 1/1 1 nan ~ not a finite number",
        "coordinate real symmetric/2 2 2/1 2 5/2 1 6 ~ (2, 1) is 6.0, but (1, 2) is 5.0",
        "coordinate real symmetric/2 2 2/1 2 5/2 1 0 ~ both triangles",
        "coordinate real skew-symmetric/2 2 2/1 2 5/2 1 5 ~ both triangles",
        "coordinate real symmetric/2 3 0 ~ cannot be symmetric",
        "array real general/100000 100000 ~ limit",
        "coordinate real general/5 5 99999999999 ~ limit",
        "coordinate real general/3000000000 2 0 ~ limit"
      })
  void faultyMatrixMarket(String text, String mention) {
    assertRefused(() -> FORMATS.read(market(text)), mention);
  }

  @ParameterizedTest
  @CsvSource({"'40000, 40000',truncated", "'4294967296, 4294967296',limit", "'-1, 2',dimension"})
  void aDeclaredShapeIsNotTrusted(String shape, String mention) {
    assertRefused(() -> FORMATS.read(npy("<f8", "False", shape, new byte[8])), mention);
  }

  private String market(String text) throws IOException {
    return file("m.mtx", "%%MatrixMarket matrix " + text.replace('/', '\n'));
  }

  private String npy(String type, String fortran, String shape, byte[] data) throws IOException {
    String header =
        "{'shape': (%s), 'fortran_order': %s, 'descr': '%s'}\n".formatted(shape, fortran, type);
    String start = "\u0093NUMPY\1\0" + (char) header.length() + "\0" + header;
    return file("a.npy", (start + new String(data, ISO_8859_1)).getBytes(ISO_8859_1));
  }
}
