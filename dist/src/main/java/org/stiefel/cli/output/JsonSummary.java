package org.stiefel.cli.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.stiefel.Approach;
import org.stiefel.Explanation;
import org.stiefel.Guarantee;
import org.stiefel.Result;
import org.stiefel.applications.Score;
import org.stiefel.data.Model;

/** One JSON object on one line. Every field is always there; a number that is unknown is null. */
public final class JsonSummary {
  private final JsonGenerator json;

  private JsonSummary(JsonGenerator json) {
    this.json = json;
  }

  /** The summary of a solve or a fit. */
  public static String of(Outcome outcome) {
    return object(summary -> summary.outcome(outcome));
  }

  /** The verdicts of an analysis, and its full report. */
  public static String of(Explanation explanation) {
    return object(summary -> summary.explanation(explanation));
  }

  /** The summary of a prediction, which has a score if the truth was given. */
  public static String of(Model model, @Nullable Score score, List<String> notices) {
    return object(summary -> summary.prediction(model, score, notices));
  }

  private interface Fields {
    void writeTo(JsonSummary summary) throws IOException;
  }

  private static String object(Fields fields) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      json.writeStartObject();
      fields.writeTo(new JsonSummary(json));
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  private void outcome(Outcome outcome) throws IOException {
    Result result = outcome.result();
    json.writeStringField("status", result.status().toString());
    number("objective", result.objective());
    number("residual", result.residual());
    json.writeNumberField("iterations", result.iterations());
    json.writeStringField("solver", result.solver());
    number("seconds", outcome.elapsed().toNanos() / 1e9);
    json.writeObjectFieldStart("guarantee");
    guarantee(result.guarantee());
    json.writeEndObject();
    json.writeStringField("optimality", result.optimality().toString());
    json.writeStringField("optimalityReason", result.optimalityReason());
    number("bound", result.bound());
    array("eigenvalues", result.eigenvalues());
    array("multipliers", result.multipliers());
    json.writeNumberField("zeroEntries", result.zeroEntries());
    json.writeNumberField("zeroRows", result.zeroRows());
    json.writeNumberField("runs", result.runs());
    json.writeNumberField("runsAtBest", result.runsAtBest());
    json.writeNumberField("blockProducts", result.blockProducts());
    json.writeNumberField("evaluations", result.evaluations());
    array("notices", result.notices());
    if (outcome instanceof Outcome.Fitted fitted) {
      json.writeStringField("method", fitted.model().method().toString());
      json.writeNumberField("samples", fitted.fit().samples());
      array("classes", fitted.model().classes());
      number("ridge", fitted.model().ridge());
      List<String> kept = fitted.fit().keptColumns().orElse(null);
      if (kept == null) {
        json.writeNullField("kept");
      } else {
        array("kept", kept);
      }
      validation(fitted.fit().validation().orElse(null));
    }
  }

  private void validation(@Nullable Score score) throws IOException {
    if (score == null) {
      json.writeNullField("validation");
      return;
    }
    json.writeObjectFieldStart("validation");
    score(score);
    json.writeNumberField("folds", score.folds().size());
    array(
        "scores",
        score.folds().stream().map(value -> Double.isFinite(value) ? value : null).toList());
    json.writeEndObject();
  }

  private void prediction(Model model, @Nullable Score score, List<String> notices)
      throws IOException {
    json.writeStringField("method", model.method().toString());
    array("classes", model.classes());
    if (score == null) {
      for (String field : List.of("score", "measure", "samples", "confusion")) {
        json.writeNullField(field);
      }
    } else {
      score(score);
    }
    array("notices", notices);
  }

  private void score(Score score) throws IOException {
    number("score", score.value());
    json.writeStringField("measure", score.measure());
    json.writeNumberField("samples", score.samples());
    json.writeArrayFieldStart("confusion");
    for (String truth : score.classes()) {
      long[] row =
          score.classes().stream().mapToLong(given -> score.confusion(truth, given)).toArray();
      json.writeArray(row, 0, row.length);
    }
    json.writeEndArray();
  }

  private void explanation(Explanation explanation) throws IOException {
    json.writeObjectFieldStart("guarantee");
    guarantee(explanation.guarantee());
    json.writeEndObject();
    for (Approach approach : Approach.values()) {
      json.writeObjectFieldStart(approach.name().toLowerCase(Locale.ROOT));
      guarantee(explanation.guarantee(approach));
      number("omega", explanation.omega(approach));
      json.writeEndObject();
    }
    json.writeStringField("report", explanation.toString());
  }

  private void guarantee(Guarantee guarantee) throws IOException {
    json.writeBooleanField("holds", guarantee.holds());
    json.writeStringField("reason", guarantee.reason());
  }

  private void number(String name, OptionalDouble value) throws IOException {
    number(name, value.orElse(Double.NaN));
  }

  private void number(String name, double value) throws IOException {
    if (Double.isFinite(value)) {
      json.writeNumberField(name, value);
    } else {
      json.writeNullField(name);
    }
  }

  /** The items are strings, numbers or null. */
  private void array(String name, List<?> items) throws IOException {
    json.writeArrayFieldStart(name);
    for (Object item : items) {
      json.writeObject(item);
    }
    json.writeEndArray();
  }
}
