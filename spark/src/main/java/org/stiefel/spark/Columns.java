package org.stiefel.spark;

import static java.util.stream.Collectors.joining;
import static org.apache.spark.sql.functions.col;

import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.stiefel.InvalidInputException;
import org.stiefel.applications.statistics.Labels;

/**
 * Finds a data frame's columns, and words the refusal of one. A name is that of a column, dots and
 * all, if there is one; otherwise its first dot that follows a struct's name leads into the struct.
 */
final class Columns {
  private Columns() {}

  static Column named(StructType schema, String name) {
    return col(
        path(schema, name, name).stream()
            .map(field -> "`" + field.name().replace("`", "``") + "`")
            .collect(joining(".")));
  }

  static StructField field(StructType schema, String name) {
    List<StructField> path = path(schema, name, name);
    return path.get(path.size() - 1);
  }

  static DataType type(StructType schema, String name) {
    return field(schema, name).dataType();
  }

  /** Whether a column at the top level has exactly this name. */
  static boolean has(StructType schema, String name) {
    return List.of(schema.fieldNames()).contains(name);
  }

  /** The fields that lead from this struct to the column, whose name ends with {@code rest}. */
  private static List<StructField> path(StructType struct, String name, String rest) {
    if (has(struct, rest)) {
      return List.of(struct.apply(rest));
    }
    for (int dot = rest.indexOf('.'); dot >= 0; dot = rest.indexOf('.', dot + 1)) {
      String head = rest.substring(0, dot);
      if (has(struct, head) && struct.apply(head).dataType() instanceof StructType inner) {
        return Stream.concat(
                Stream.of(struct.apply(head)), path(inner, name, rest.substring(dot + 1)).stream())
            .toList();
      }
    }
    String owner =
        rest.equals(name)
            ? "the data"
            : title(name.substring(0, name.length() - rest.length() - 1));
    throw refusal(
        name, "is missing; %s has %s".formatted(owner, Labels.some(List.of(struct.fieldNames()))));
  }

  /** What messages call a column. */
  static String title(String name) {
    return "column '" + name + "'";
  }

  static InvalidInputException refusal(String name, String complaint) {
    return new InvalidInputException(title(name) + " " + complaint);
  }
}
