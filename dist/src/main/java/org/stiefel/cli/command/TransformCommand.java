package org.stiefel.cli.command;

import java.nio.file.Path;
import java.util.List;
import org.stiefel.InvalidInputException;
import org.stiefel.cli.output.Words;
import org.stiefel.cli.process.Progress;
import org.stiefel.data.Model;
import org.stiefel.data.Table;
import org.stiefel.formats.Formats;
import org.stiefel.formats.ModelFile;
import org.stiefel.spi.FileFormat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "transform",
    description = "Write the scores that a fitted model gives to the rows of a table.",
    footer = {"", "Example: stiefel transform model.json new.csv -o scores.csv"})
final class TransformCommand implements Action {
  @Parameters(index = "0", paramLabel = "MODEL", description = "The file that 'fit -o' wrote.")
  Path modelFile = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "FILE",
      description = "The samples. The model's columns are picked by name, and others ignored.")
  String file = "";

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "SCORES",
      description = "A matrix file. Given labels or row names, a text file gets a header too.")
  Path output = Path.of("");

  @Option(names = "--view", paramLabel = "1|2", description = "For occa: X (default) or Y.")
  int view = 1;

  @Mixin RowOutput writing = new RowOutput();
  @Mixin TableArguments reading = new TableArguments();
  @Mixin EngineOptions engine = new EngineOptions();

  @Override
  public ExitStatus run(Context context) {
    List<FileFormat> known = engine.load(context).services(FileFormat.class);
    Formats formats = Formats.of(known);
    formats.checkWritable(output);
    writing.check(known, output);
    new Destinations(reading.sources(List.of(modelFile.toString(), file)).toList())
        .claim("-o", output);

    Table scores;
    try (Progress progress = new Progress(context.host())) {
      Model model = ModelFile.read(modelFile);
      if (view < 1 || view > model.views().size()) {
        throw new InvalidInputException(
            "--view is %d, but the %s model in %s has %s, counted from 1"
                .formatted(
                    view, model.method(), modelFile, Words.count(model.views().size(), "view")));
      }
      reading.expectColumnsOf(model);
      Table samples = reading.open(formats, file);
      scores =
          writing.shape(
              view == 1
                  ? model.transform(samples)
                  : model.views().get(view - 1).transform(samples));
      progress.show("transforming");
      formats.write(scores, output);
    }
    scores.notices().forEach(context::notice);
    return ExitStatus.SUCCESS;
  }
}
