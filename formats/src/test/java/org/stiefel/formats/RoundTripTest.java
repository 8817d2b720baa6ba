package org.stiefel.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.data.Table;
import org.stiefel.formats.text.Numerals;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SparseMatrix;

/** Seeded properties of writing and then reading. */
class RoundTripTest extends FileFixture {
  private final SplittableRandom random = new SplittableRandom(7);

  static Stream<String> extensions() {
    return Stream.of("csv", "tsv", "txt", "csv.gz", "npy", "npz", "mtx", "mtx.gz", "mat");
  }

  private double number() {
    double any = Double.longBitsToDouble(random.nextLong());
    return switch (random.nextInt(5)) {
      case 0 -> random.nextInt(3);
      case 1 -> random.nextInt(-9999, 9999) / 1000.0;
      case 2 -> Double.isFinite(any) ? any : -0.0;
      default -> random.nextGaussian();
    };
  }

  private Matrix matrix(int rows, int columns) {
    return Matrix.of(rows, columns, (i, j) -> number());
  }

  @ParameterizedTest
  @MethodSource("extensions")
  void denseMatricesComeBackBitForBit(String extension) {
    Path file = folder.resolve("m." + extension);
    for (int trial = 0; trial < 60; trial++) {
      Matrix matrix = matrix(random.nextInt(1, 9), random.nextInt(1, 9));
      FORMATS.write(matrix.named("A"), file);
      assertThat(FORMATS.read(file)).isEqualTo(matrix);
    }
  }

  @ParameterizedTest
  @MethodSource("extensions")
  void sparseMatricesComeBackBitForBit(String extension) {
    Path file = folder.resolve("m." + extension);
    for (int entries = 0; entries < 30; entries++) {
      int rows = random.nextInt(1, 9);
      int columns = random.nextInt(1, 9);
      SparseMatrix.Builder builder = SparseMatrix.builder(rows, columns);
      for (int e = 0; e < entries; e++) {
        builder.add(random.nextInt(rows), random.nextInt(columns), random.nextGaussian());
      }
      FORMATS.write(builder.build(), file);
      assertThat(FORMATS.read(file).toDense()).isEqualTo(builder.build().toDense());
    }
  }

  @ParameterizedTest
  @MethodSource("extensions")
  void tallAndWideTablesComeBackBitForBit(String extension) {
    Path file = folder.resolve("t." + extension);
    for (Matrix matrix : List.of(matrix(17_000, 2), matrix(3, 9000))) {
      FORMATS.write(Table.of(matrix), file);
      assertThat(FORMATS.readTable(file, PLAIN).toMatrix()).isEqualTo(matrix);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "tsv", "txt"})
  void labelsComeBack(String extension) {
    Path file = folder.resolve("t." + extension);
    List<String> pool = List.of("a", "b c", "x,y", "p;q", "\"", "1\n2", "NA", "é", "#", "-1", "07");
    for (int trial = 0; trial < 100; trial++) {
      Matrix matrix = matrix(random.nextInt(1, 9), 2);
      List<String> labels =
          IntStream.range(0, matrix.rows())
              .mapToObj(i -> pool.get(random.nextInt(pool.size())))
              .toList();
      FORMATS.write(Table.of(List.of("u", "v w"), matrix, labels), file);
      Table table = FORMATS.readTable(file, PLAIN.withLabel("label"));
      assertThat(table.columns()).containsExactly("u", "v w");
      assertThat(table.toMatrix()).isEqualTo(matrix);
      assertThat(labels(table)).isEqualTo(labels);
    }
  }

  @Test
  void aSpreadsheetWillNotEvaluateText() throws IOException {
    Path file = folder.resolve("t.csv");
    List<String> labels = List.of("=1+1", "@A1", "-1", " +x");
    FORMATS.write(Table.of(List.of("-a"), Matrix.zeros(4, 1), labels), file);
    assertThat(Files.readAllLines(file))
        .containsExactly(
            "\"'-a\",label", "0.0,\"'=1+1\"", "0.0,\"'@A1\"", "0.0,-1", "0.0,\"' +x\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"npy", "npz", "mat", "mtx.gz", "csv.gz"})
  void everyTruncationIsRefused(String extension) throws IOException {
    Path file = folder.resolve("whole." + extension);
    FORMATS.write(matrix(3, 2), file);
    byte[] whole = Files.readAllBytes(file);
    for (int length = 0; length < whole.length; length++) {
      String cut = file("cut." + extension, Arrays.copyOf(whole, length));
      assertRefused(() -> FORMATS.read(cut), cut);
    }
  }

  @Test
  void numbersAreRoundedAsTheJdkRoundsThem() {
    Numerals point = new Numerals('.', false);
    Numerals comma = new Numerals(',', false);
    for (int trial = 0; trial < 20_000; trial++) {
      String format = "%." + random.nextInt(20) + (random.nextBoolean() ? "f" : "e");
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(-8, 17));
      String text = String.format(Locale.ROOT, format, value);
      assertThat(point.parse(text)).as(text).isEqualTo(Double.parseDouble(text));
      assertThat(comma.parse(text.replace('.', ','))).as(text).isEqualTo(Double.parseDouble(text));
    }
  }
}
