package org.stiefel.spark;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.stiefel.applications.statistics.Schema;
import scala.Option;

/** A column whose every row must be a finite vector of this size. */
record VectorColumn(String name, int size) implements Serializable {
  static final int UNKNOWN_SIZE = -1;

  /** The column whose first row is this one. */
  static VectorColumn startingWith(String name, @Nullable Vector first) {
    int size = present(name, first).size();
    if (size == 0) {
      throw Columns.refusal(name, "has an empty vector; give at least one feature");
    }
    return new VectorColumn(name, size);
  }

  static boolean isOne(StructType schema, String name) {
    return Columns.type(schema, name).equals(SQLDataTypes.VectorType());
  }

  static void require(StructType schema, String name) {
    if (!isOne(schema, name)) {
      throw Columns.refusal(
          name,
          "has the type %s, but must hold spark.ml vectors; make them with VectorAssembler or array_to_vector"
              .formatted(Columns.type(schema, name).simpleString()));
    }
  }

  /** The schema with one more column of vectors. */
  static StructType append(StructType schema, String name, int size) {
    if (Columns.has(schema, name)) {
      throw Columns.refusal(name, "exists already; choose another name for the output");
    }
    AttributeGroup group =
        size == UNKNOWN_SIZE ? new AttributeGroup(name) : new AttributeGroup(name, size);
    return schema.add(name, SQLDataTypes.VectorType(), true, group.toMetadata());
  }

  /** A row's vector, unless it is null, of another size or not finite. */
  Vector checked(@Nullable Vector cell) {
    Vector vector = present(name, cell);
    if (vector.size() != size) {
      throw Columns.refusal(
          name,
          "has a vector of size %d where %d is expected; all rows must have one size"
              .formatted(vector.size(), size));
    }
    double[] values = vector instanceof SparseVector sparse ? sparse.values() : vector.toArray();
    for (int e = 0; e < values.length; e++) {
      if (!Double.isFinite(values[e])) {
        int index = vector instanceof SparseVector sparse ? sparse.indices()[e] : e;
        throw Columns.refusal(
            name,
            "has %s at index %d of a vector; drop or impute such rows".formatted(values[e], index));
      }
    }
    return vector;
  }

  /** Names the entries as VectorAssembler recorded them, or else by position, from 1. */
  Schema describe(StructType schema) {
    Option<Attribute[]> attributes =
        AttributeGroup.fromStructField(Columns.field(schema, name)).attributes();
    List<String> names =
        (attributes.isEmpty() ? Stream.<Attribute>empty() : Stream.of(attributes.get()))
            .map(Attribute::name)
            .filter(Option::isDefined)
            .map(Option::get)
            .distinct()
            .toList();
    boolean named = names.size() == size;
    return new Schema(
        Columns.title(name),
        named ? names : IntStream.rangeClosed(1, size).mapToObj(Integer::toString).toList(),
        named);
  }

  private static Vector present(String name, @Nullable Vector cell) {
    if (cell == null) {
      throw Columns.refusal(name, "has a null; drop or fill such rows");
    }
    return cell;
  }
}
