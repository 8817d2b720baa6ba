package org.stiefel.formats.model;

import static org.stiefel.formats.io.Failures.refuse;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stiefel.matrix.Matrix;

/**
 * A parsed JSON value that knows where it stands, so that a value of the wrong kind is refused by
 * its path. Fields can then be read in any order, the version first.
 */
record Json(String path, @Nullable Object value) {
  /** Parses the next value; the parser bounds the nesting. */
  static Json parse(JsonParser parser) throws IOException {
    return new Json("", value(parser, parser.nextToken()));
  }

  private static @Nullable Object value(JsonParser parser, @Nullable JsonToken token)
      throws IOException {
    if (token == null) {
      throw new EOFException();
    }
    return switch (token) {
      case START_OBJECT -> {
        Map<String, @Nullable Object> fields = new HashMap<>();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
          fields.put(name, value(parser, parser.nextToken()));
        }
        yield fields;
      }
      case START_ARRAY -> {
        List<@Nullable Object> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          items.add(value(parser, parser.currentToken()));
        }
        yield items;
      }
      case VALUE_STRING -> parser.getText();
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      default -> null;
    };
  }

  boolean isPresent() {
    return value != null;
  }

  Json field(String name) {
    Object field = value instanceof Map<?, ?> fields ? fields.get(name) : null;
    return new Json(path.isEmpty() ? name : path + "." + name, field);
  }

  List<Json> items() {
    List<?> items = as(List.class, "a list");
    return IntStream.range(0, items.size())
        .mapToObj(i -> new Json(path + "[" + i + "]", items.get(i)))
        .toList();
  }

  String text() {
    return as(String.class, "text");
  }

  double number() {
    return as(Double.class, "a number");
  }

  boolean truth() {
    return as(Boolean.class, "true or false");
  }

  List<String> texts() {
    return items().stream().map(Json::text).toList();
  }

  double[] numbers() {
    return items().stream().mapToDouble(Json::number).toArray();
  }

  Matrix matrix() {
    double[][] rows = items().stream().map(Json::numbers).toArray(double[][]::new);
    for (double[] row : rows) {
      if (row.length != rows[0].length) {
        throw refuse("the rows of '%s' differ in length; fit the model again", path);
      }
    }
    return Matrix.of(rows);
  }

  private <T> T as(Class<T> type, String kind) {
    if (value == null) {
      throw refuse("the field '%s' is missing; fit the model again", path);
    }
    if (!type.isInstance(value)) {
      throw refuse("the field '%s' must be %s; fit the model again", path, kind);
    }
    return type.cast(value);
  }
}
