package org.stiefel.spark;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * What a model remembers of its column of labels, so that predictions can be compared with it.
 *
 * <p>A string is predicted as a string. A number in its place would be scored without complaint
 * against the numbers of a StringIndexer, which orders the classes differently.
 *
 * @param text whether predictions are strings, and not doubles
 * @param metadata the names behind the numbers, as StringIndexer records them; often empty
 */
record LabelType(boolean text, Metadata metadata) implements Serializable {
  /** Doubles that stand for no classes. */
  static final LabelType TARGET = new LabelType(false, Metadata.empty());

  static LabelType of(StructField field) {
    Metadata metadata = Metadata.empty();
    if (field.dataType() instanceof NumericType) {
      Attribute attribute = Attribute.fromStructField(field);
      metadata = attribute.isNominal() ? attribute.withoutName().toMetadata() : metadata;
    }
    return new LabelType(field.dataType() instanceof StringType, metadata);
  }

  /** For a model that was saved without its type: doubles, if all the classes can be. */
  static LabelType guessedFrom(List<String> classes) {
    return new LabelType(
        !classes.stream().allMatch(name -> name.matches("true|false|0|-?[1-9][0-9]*")),
        Metadata.empty());
  }

  static LabelType fromJson(String json) {
    Metadata saved = Metadata.fromJson(json);
    return new LabelType(saved.getBoolean("text"), saved.getMetadata("metadata"));
  }

  String toJson() {
    return new MetadataBuilder()
        .putBoolean("text", text)
        .putMetadata("metadata", metadata)
        .build()
        .json();
  }

  /** The cell for a class that {@link ClassColumn} named: its label, or that cast to a double. */
  Serializable cell(String name) {
    if (text) {
      return name;
    }
    return switch (name) {
      case "true" -> 1.0;
      case "false" -> 0.0;
      default -> Double.parseDouble(name);
    };
  }

  StructField field(String name) {
    return new StructField(
        name, text ? DataTypes.StringType : DataTypes.DoubleType, true, metadata);
  }

  /**
   * The schema with a column of predictions. Names are compared as the session compares them, since
   * a column "Label" would otherwise replace the true labels.
   */
  StructType append(StructType schema, String name) {
    for (String taken : schema.fieldNames()) {
      if (SQLConf.get().caseSensitiveAnalysis()
          ? taken.equals(name)
          : taken.equalsIgnoreCase(name)) {
        throw Columns.refusal(
            taken,
            "exists already, or is another output of this stage; choose another name for it or for"
                + " predictedLabelCol");
      }
    }
    return schema.add(field(name));
  }
}
