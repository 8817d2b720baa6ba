package org.stiefel.formats.model;

import static org.stiefel.formats.io.Failures.refuse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import org.stiefel.InvalidInputException;
import org.stiefel.data.Classifier;
import org.stiefel.data.Model;
import org.stiefel.data.View;
import org.stiefel.formats.io.Failures;
import org.stiefel.internal.Text;
import org.stiefel.matrix.Matrix;

/** The layout of a model file. Fields that a reader does not know are ignored. */
public final class ModelJson {
  private static final String FORMAT = "stiefel-model";
  private static final int VERSION = 1;
  private static final String NOT_A_MODEL = "give a file that 'stiefel fit -o' wrote";
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .build();

  private ModelJson() {}

  /** Reads a model. */
  public static Model read(InputStream in) throws IOException {
    Json root = parse(in);
    if (!FORMAT.equals(root.field("format").value())) {
      throw refuse("this is JSON, but not a model; %s", NOT_A_MODEL);
    }
    double version = root.field("version").number();
    if (version != VERSION) {
      throw refuse(
          "the model has format version %s, but this release reads version %d; use a newer Stiefel,"
              + " or fit the model again",
          Text.number(version), VERSION);
    }
    List<View> views = root.field("views").items().stream().map(ModelJson::view).toList();
    Model model =
        Model.of(method(root.field("method").text()), root.field("objective").number(), views)
            .withClasses(root.field("classes").texts())
            .withRidge(root.field("ridge").number());
    Json classifier = root.field("classifier");
    if (classifier.isPresent()) {
      model =
          model.withClassifier(
              Classifier.of(
                  classifier.field("means").matrix(),
                  classifier.field("covariance").matrix(),
                  classifier.field("priors").numbers()));
    }
    Json regression = root.field("regression");
    return regression.isPresent()
        ? model.withRegression(
            regression.field("targets").texts(),
            regression.field("coefficients").matrix(),
            regression.field("intercept").numbers())
        : model;
  }

  private static Json parse(InputStream in) throws IOException {
    try (JsonParser parser = JSON.createParser(in)) {
      Json root = Json.parse(parser);
      if (parser.nextToken() != null) {
        throw refuse("there is more after the JSON value; %s", NOT_A_MODEL);
      }
      return root;
    } catch (JsonEOFException e) {
      throw new EOFException(e.getOriginalMessage());
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String place =
          at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
      throw new InvalidInputException("this is not valid JSON" + place + "; " + NOT_A_MODEL, e);
    }
  }

  private static Model.Method method(String name) {
    return Arrays.stream(Model.Method.values())
        .filter(method -> method.toString().equals(name))
        .findFirst()
        .orElseThrow(
            () -> refuse("the method %s is unknown; use a newer Stiefel", Failures.quote(name)));
  }

  private static View view(Json view) {
    return View.of(
        view.field("columns").texts(),
        view.field("header").truth(),
        view.field("mean").numbers(),
        view.field("scale").numbers(),
        view.field("loadings").matrix());
  }

  /** Writes a model. */
  public static void write(Model model, OutputStream out) throws IOException {
    try (JsonGenerator json = JSON.createGenerator(out)) {
      json.setPrettyPrinter(
          new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n")));
      json.writeStartObject();
      json.writeStringField("format", FORMAT);
      json.writeNumberField("version", VERSION);
      json.writeStringField("method", model.method().toString());
      json.writeNumberField("objective", model.objective());
      json.writeNumberField("ridge", model.ridge());
      write(json, "classes", model.classes());
      json.writeArrayFieldStart("views");
      for (View view : model.views()) {
        json.writeStartObject();
        write(json, "columns", view.columns());
        json.writeBooleanField("header", view.hasHeader());
        write(json, "mean", view.mean());
        write(json, "scale", view.scale());
        write(json, "loadings", view.loadings());
        json.writeEndObject();
      }
      json.writeEndArray();
      if (model.regression().isPresent()) {
        Model.Regression regression = model.regression().get();
        json.writeObjectFieldStart("regression");
        write(json, "targets", regression.targets());
        write(json, "coefficients", regression.coefficients());
        write(json, "intercept", regression.intercept());
        json.writeEndObject();
      }
      if (model.classifier().isPresent()) {
        Classifier classifier = model.classifier().get();
        json.writeObjectFieldStart("classifier");
        write(json, "means", classifier.means());
        write(json, "covariance", classifier.covariance());
        write(json, "priors", classifier.priors());
        json.writeEndObject();
      }
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  private static void write(JsonGenerator json, String name, List<String> texts)
      throws IOException {
    json.writeFieldName(name);
    json.writeArray(texts.toArray(String[]::new), 0, texts.size());
  }

  private static void write(JsonGenerator json, String name, double[] numbers) throws IOException {
    json.writeFieldName(name);
    json.writeArray(numbers, 0, numbers.length);
  }

  private static void write(JsonGenerator json, String name, Matrix matrix) throws IOException {
    json.writeArrayFieldStart(name);
    for (double[] row : matrix.toArray()) {
      json.writeArray(row, 0, row.length);
    }
    json.writeEndArray();
  }
}
