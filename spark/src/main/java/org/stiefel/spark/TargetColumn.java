package org.stiefel.spark;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.stiefel.applications.statistics.Schema;

/** A column of numbers that is the single target of a regression. */
record TargetColumn(String name) implements Serializable {
  static void require(StructType schema, String name) {
    DataType type = Columns.type(schema, name);
    if (!(type instanceof NumericType)) {
      throw Columns.refusal(
          name,
          "has the type %s, but a target must be a number; cast it, or leave numericTarget unset to fit classes"
              .formatted(type.simpleString()));
    }
  }

  /** A row's target as a vector, unless it is null or not finite. */
  Vector checked(@Nullable Number cell) {
    if (cell == null || !Double.isFinite(cell.doubleValue())) {
      throw Columns.refusal(
          name, "has " + (cell == null ? "a null" : cell) + "; drop or impute such rows");
    }
    return Vectors.dense(cell.doubleValue());
  }

  Schema describe() {
    return new Schema(Columns.title(name), List.of(name), true);
  }
}
