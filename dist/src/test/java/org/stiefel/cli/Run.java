package org.stiefel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;

/** What a command left on its streams. */
record Run(int status, String out, String err) {
  /** The scalars of standard output, which must be one JSON value, by JSON pointer. */
  Map<String, String> json() {
    Map<String, String> scalars = new LinkedHashMap<>();
    try (JsonParser parser = new JsonFactory().createParser(out)) {
      do {
        JsonToken token = parser.nextToken();
        assertThat(token).as("JSON from %s", this).isNotNull();
        if (token.isScalarValue()) {
          scalars.put(parser.getParsingContext().pathAsPointer().toString(), parser.getText());
        }
      } while (!parser.getParsingContext().inRoot());
      assertThat(parser.nextToken()).isNull();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return scalars;
  }

  double number(String field) {
    return Double.parseDouble(json().get("/" + field));
  }

  /** Asserts success with nothing on standard error. */
  Run succeeded() {
    assertThat(err).isEmpty();
    assertThat(status).as(out).isZero();
    return this;
  }

  /** Asserts a refusal whose one message has all these words. */
  void refused(String... words) {
    assertThat(status).as("status of %s", this).isEqualTo(2);
    assertThat(out).isEmpty();
    assertThat(err).startsWith("stiefel: ").contains(words).doesNotContain("\tat ");
  }
}
