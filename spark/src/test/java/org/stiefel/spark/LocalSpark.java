package org.stiefel.spark;

import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.stiefel.matrix.Matrix;

/** The one session of the tests: two threads, and two attempts for each task. */
final class LocalSpark {
  static final SparkSession SESSION =
      SparkSession.builder()
          .master("local[2,2]")
          .config("spark.driver.host", "127.0.0.1")
          .config("spark.driver.bindAddress", "127.0.0.1")
          .config("spark.ui.enabled", false)
          .getOrCreate();

  private LocalSpark() {}

  /** The columns features and label, with the rows in order in two partitions. */
  static Dataset<Row> frame(DataType labels, List<Row> rows) {
    StructType schema =
        new StructType().add("features", SQLDataTypes.VectorType()).add("label", labels);
    return SESSION.createDataFrame(
        JavaSparkContext.fromSparkContext(SESSION.sparkContext()).parallelize(rows, 2), schema);
  }

  /** A column of vectors as the rows of a matrix. */
  static Matrix collect(Dataset<Row> rows, String column) {
    return Matrix.of(
        rows.select(Columns.named(rows.schema(), column)).collectAsList().stream()
            .map(row -> row.<Vector>getAs(0).toArray())
            .toArray(double[][]::new));
  }
}
