package org.stiefel.spark;

import static org.apache.spark.sql.functions.col;

import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.stiefel.InvalidInputException;
import org.stiefel.applications.statistics.Labels;

/** Finds a data frame's columns, and words the refusal of one. */
final class Columns {
  private Columns() {}

  /** The column of exactly this name, dots and all. */
  static Column named(String name) {
    return col("`" + name.replace("`", "``") + "`");
  }

  static boolean has(StructType schema, String name) {
    return List.of(schema.fieldNames()).contains(name);
  }

  static DataType type(StructType schema, String name) {
    if (!has(schema, name)) {
      throw refusal(name, "is missing; the data has " + Labels.some(List.of(schema.fieldNames())));
    }
    return schema.apply(name).dataType();
  }

  /** What messages call a column. */
  static String title(String name) {
    return "column '" + name + "'";
  }

  static InvalidInputException refusal(String name, String complaint) {
    return new InvalidInputException(title(name) + " " + complaint);
  }
}
