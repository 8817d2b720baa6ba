package org.stiefel.spark;

import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.stiefel.applications.statistics.Schema;
import org.stiefel.applications.statistics.Side;
import org.stiefel.applications.statistics.Summary;
import org.stiefel.applications.statistics.Treatment;

/**
 * A data set as samples that are checked as they are read: features with a class, or features
 * followed by the entries of a second vector.
 *
 * @param second the entries of the second vector; null for samples with classes
 */
record Samples(
    JavaRDD<Sample> rows, Schema first, @Nullable Schema second, String labelCol, Tree tree) {

  /**
   * Reads only the first row, which tells the sizes.
   *
   * @param numericTarget whether a scalar label is a second vector of one entry, and not a class
   */
  static Samples of(
      Dataset<?> dataset, String featuresCol, String labelCol, boolean numericTarget, int depth) {
    StructType schema = dataset.schema();
    Dataset<Row> rows =
        dataset.select(Columns.named(schema, featuresCol), Columns.named(schema, labelCol));
    List<Row> head = rows.takeAsList(1);
    if (head.isEmpty()) {
      throw Columns.refusal(featuresCol, "has no rows to fit");
    }
    VectorColumn x = VectorColumn.startingWith(featuresCol, head.get(0).getAs(0));
    Function<Row, Sample> reader;
    Schema second = null;
    if (VectorColumn.isOne(schema, labelCol)) {
      VectorColumn y = VectorColumn.startingWith(labelCol, head.get(0).getAs(1));
      second = y.describe(schema);
      reader = row -> Sample.joining(x.checked(row.getAs(0)), y.checked(row.getAs(1)));
    } else if (numericTarget) {
      TargetColumn y = new TargetColumn(labelCol);
      second = y.describe();
      reader = row -> Sample.joining(x.checked(row.getAs(0)), y.checked(row.getAs(1)));
    } else {
      ClassColumn classes = new ClassColumn(labelCol);
      reader = row -> new Sample(x.checked(row.getAs(0)), classes.label(row.get(1)));
    }
    return new Samples(
        rows.javaRDD().map(reader), x.describe(schema), second, labelCol, new Tree(depth));
  }

  boolean isPaired() {
    return second != null;
  }

  /** The number of entries in a sample. */
  int width() {
    return first.columns().size() + secondWidth();
  }

  /** The size of the second vector; 0 for samples with classes. */
  int secondWidth() {
    return second == null ? 0 : second.columns().size();
  }

  /** The features of labelled samples, which must be of two classes or more. */
  Side side(Summary summary, Treatment treatment) {
    if (summary.classes().size() < 2) {
      throw Columns.refusal(
          labelCol,
          "has a single class, '%s', but at least two are needed"
              .formatted(summary.classes().get(0)));
    }
    return Side.of(first, summary, treatment);
  }
}
