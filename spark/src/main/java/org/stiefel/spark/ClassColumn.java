package org.stiefel.spark;

import java.io.Serial;
import java.io.Serializable;
import java.util.HashSet;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Reads a column of classes. Each task gets its own copy, and counts the classes that it meets. */
final class ClassColumn implements Serializable {
  @Serial private static final long serialVersionUID = 1L;

  /** Each class costs a mean in every task, so a column of identifiers must not get far. */
  private static final int MOST_CLASSES = 10_000;

  private final String name;
  private final HashSet<String> seen = new HashSet<>();

  ClassColumn(String name) {
    this.name = name;
  }

  static void require(StructType schema, String name) {
    DataType type = Columns.type(schema, name);
    if (!(type instanceof NumericType
        || type instanceof StringType
        || type instanceof BooleanType)) {
      throw Columns.refusal(
          name,
          "has the type %s, but classes must be strings, booleans or whole numbers"
              .formatted(type.simpleString()));
    }
  }

  /** The name of a row's class. The number 3.0 is the class "3", as it is in a file. */
  String label(@Nullable Object cell) {
    if (cell == null) {
      throw Columns.refusal(name, "has a null; drop or label such rows");
    }
    String label = cell instanceof Number number ? whole(number) : cell.toString();
    if (seen.add(label) && seen.size() > MOST_CLASSES) {
      throw Columns.refusal(
          name,
          "has over %d classes; choose a column of classes, not of identifiers"
              .formatted(MOST_CLASSES));
    }
    return label;
  }

  private String whole(Number number) {
    double value = number.doubleValue();
    if (!Double.isFinite(value)) {
      throw Columns.refusal(name, "has " + number + "; drop or label such rows");
    }
    if (value != (double) number.longValue()) {
      throw Columns.refusal(
          name,
          "has "
              + number
              + ", but classes must be whole numbers; for a regression, use OrthogonalLeastSquares"
              + " with numericTarget");
    }
    return Long.toString(number.longValue());
  }
}
