package org.stiefel.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.stiefel.data.Table;
import org.stiefel.matrix.Matrix;

/** Handwritten digits of 8 × 8 pixels, as tables and as data frames. */
final class Digits {
  static final List<String> NAMES;
  static final Matrix PIXELS;
  static final List<String> LABELS;

  static {
    List<String[]> lines = lines().stream().map(line -> line.split(",")).toList();
    NAMES = List.of(lines.get(0)).subList(0, 64);
    PIXELS = Matrix.of(lines.size() - 1, 64, (i, j) -> Double.parseDouble(lines.get(i + 1)[j]));
    LABELS = lines.stream().skip(1).map(cells -> cells[64]).toList();
  }

  /** The upper half of each image. */
  static final Matrix TOP = PIXELS.columns(0, 32);

  /** Its fifth row. */
  static final Matrix MIDDLE = PIXELS.columns(32, 40);

  private Digits() {}

  static Table table() {
    return Table.of(PIXELS, LABELS);
  }

  /** The columns features, label, top and middle, with the i-th sample in the i-th row. */
  static Dataset<Row> frame(SparkSession session, int partitions, boolean sparse) {
    List<Row> rows =
        IntStream.range(0, PIXELS.rows())
            .mapToObj(
                i ->
                    RowFactory.create(
                        row(PIXELS, i, sparse),
                        Double.valueOf(LABELS.get(i)),
                        row(TOP, i, sparse),
                        row(MIDDLE, i, sparse)))
            .toList();
    DataType vector = SQLDataTypes.VectorType();
    StructType schema =
        new StructType()
            .add("features", vector)
            .add("label", DataTypes.DoubleType)
            .add("top", vector)
            .add("middle", vector);
    return session.createDataFrame(
        JavaSparkContext.fromSparkContext(session.sparkContext()).parallelize(rows, partitions),
        schema);
  }

  static Vector row(Matrix matrix, int i, boolean sparse) {
    Vector row = Vectors.dense(matrix.rows(i, i + 1).toRowMajor());
    return sparse ? row.toSparse() : row;
  }

  private static List<String> lines() {
    try (InputStream in = Digits.class.getResourceAsStream("/digits.csv")) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
