package org.stiefel.cli.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.applications.Score;
import org.stiefel.cli.output.JsonSummary;
import org.stiefel.cli.output.ScoreSummary;
import org.stiefel.cli.process.Progress;
import org.stiefel.data.Model;
import org.stiefel.data.Table;
import org.stiefel.formats.Formats;
import org.stiefel.formats.ModelFile;
import org.stiefel.matrix.Matrix;
import org.stiefel.spi.FileFormat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "predict",
    description = "Write the class or the targets of each row, and score them against the truth.",
    footer = {
      "",
      "  predict MODEL FILE -o OUT           the class or the targets of each row",
      "  predict MODEL FILE --label COLUMN   the accuracy, and a confusion table",
      "  predict MODEL X Y                   r2 of olsr, or the correlation of occa"
    })
final class PredictCommand implements Action {
  private static final String NUMBER = "-?\\d+(\\.\\d+)?(E-?\\d+)?";

  @Parameters(index = "0", paramLabel = "MODEL", description = "The file that 'fit -o' wrote.")
  Path modelFile = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "FILE",
      description = "The samples. The model's columns are picked by name, and others ignored.")
  String file = "";

  @Parameters(
      index = "2",
      arity = "0..1",
      paramLabel = "Y",
      description = "The true targets, or the second table of occa.")
  @Nullable String targets;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description = "A matrix file, with a row for each sample.")
  @Nullable Path output;

  @Option(names = "--json", description = "Print one JSON object and nothing else.")
  boolean json;

  @Mixin RowOutput writing = new RowOutput();
  @Mixin TableArguments reading = new TableArguments();
  @Mixin EngineOptions engine = new EngineOptions();

  @Override
  public ExitStatus run(Context context) {
    List<FileFormat> known = engine.load(context).services(FileFormat.class);
    Formats formats = Formats.of(known);
    List<String> files = Stream.concat(Stream.of(file), Stream.ofNullable(targets)).toList();
    if (output != null) {
      formats.checkWritable(output);
      writing.check(known, output);
      new Destinations(
              Stream.concat(Stream.of(modelFile.toString()), reading.sources(files)).toList())
          .withSummary()
          .claim("-o", output);
    }

    Model model = ModelFile.read(modelFile);
    reading.expectColumnsOf(model);
    List<String> notices = new ArrayList<>();
    Score score;
    try (Progress progress = new Progress(context.host())) {
      List<Table> tables = reading.open(formats, files, false);
      progress.show("predicting");
      score = score(model, tables);
      if (score != null) {
        notices.addAll(score.notices());
      } else if (output == null) {
        throw new InvalidInputException(
            "there is nothing to do; give -o FILE for the predictions, or the truth to score them");
      }
      if (output != null) {
        Table predictions = writing.shape(model.predict(tables.get(0)));
        boolean asNumbers = !model.classes().isEmpty() && !RowOutput.isText(known, output);
        formats.write(
            asNumbers ? numbered(predictions, model.classes(), output) : predictions, output);
        notices.addAll(predictions.notices());
      }
    }
    List<String> distinct = notices.stream().distinct().toList();
    if (json) {
      context.out().print(JsonSummary.of(model, score, distinct));
    } else {
      context.out().print(score == null ? "" : ScoreSummary.of(score));
      distinct.forEach(context::notice);
    }
    return ExitStatus.SUCCESS;
  }

  private static @Nullable Score score(Model model, List<Table> tables) {
    if (tables.size() == 2) {
      return Score.of(model, tables.get(0), tables.get(1));
    }
    return tables.get(0).hasLabels() ? Score.of(model, tables.get(0)) : null;
  }

  /** The predicted classes as one column of numbers, for a format that holds no text. */
  private static Table numbered(Table predictions, List<String> classes, Path file) {
    for (String name : classes) {
      if (!name.matches(NUMBER)) {
        throw new InvalidInputException(
            "%s can hold only numbers, but there is a class '%s'; write a text file, such as a .csv"
                .formatted(file, name));
      }
    }
    DoubleStream.Builder column = DoubleStream.builder();
    predictions.forEach(
        batch -> batch.labels().forEach(name -> column.add(Double.parseDouble(name))));
    double[] values = column.build().toArray();
    return Table.of(Matrix.ofRowMajor(values.length, 1, values));
  }
}
