package org.stiefel.cli.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.Optimizer;
import org.stiefel.Options;
import org.stiefel.applications.Fit;
import org.stiefel.applications.FitOptions;
import org.stiefel.applications.Occa;
import org.stiefel.applications.Olda;
import org.stiefel.applications.Olsr;
import org.stiefel.applications.Umds;
import org.stiefel.cli.output.Outcome;
import org.stiefel.cli.output.Words;
import org.stiefel.cli.process.Progress;
import org.stiefel.data.Model.Method;
import org.stiefel.data.Table;
import org.stiefel.engine.Stiefel;
import org.stiefel.formats.Formats;
import org.stiefel.formats.ModelFile;
import org.stiefel.internal.Text;
import org.stiefel.spi.FileFormat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "fit",
    description = "Fit a model with orthonormal loadings to tables whose rows are samples.",
    footer = {
      "",
      "  fit olda TABLE --label COLUMN   directions that separate the classes",
      "  fit occa X Y                    directions in which two tables correlate",
      "  fit olsr TABLE --label COLUMN   directions that predict the classes",
      "  fit olsr X Y                    directions of X that predict Y",
      "  fit umds D1 D2 ...              one embedding for several matrices of distances"
    })
final class FitCommand implements Action {
  private static final String MODEL_EXTENSION = ".json";

  @Parameters(index = "0", paramLabel = "METHOD", description = "olda, occa, olsr or umds.")
  String methodName = "";

  @Parameters(index = "1..*", arity = "1..*", paramLabel = "FILE", description = "The tables.")
  List<String> files = new ArrayList<>();

  @Option(names = "-k", paramLabel = "K", description = "The number of scores.")
  @Nullable Integer columns;

  @Mixin TableArguments reading = new TableArguments();

  @Option(names = "--standardize", description = "Scale each column to variance 1.")
  boolean standardize;

  @Option(
      names = "--ridge",
      paramLabel = "R",
      description = "Add R · (mean diagonal) · I to the denominator (default: only if needed).")
  @Nullable Double ridge;

  @Option(
      names = "--metric",
      paramLabel = "FILE|total|within",
      description =
          "Make the constraint PᵀMP = I. For olda, M can be the total or the within-class"
              + " covariance, which gives uncorrelated scores that classify better.")
  @Nullable String metric;

  @Option(
      names = "--row-penalty",
      paramLabel = "W",
      description =
          "For olda and olsr, select columns. A greater W keeps fewer; try 0.1, 0.3, 1, 3 with"
              + " --standardize and --cv.")
  double rowPenalty;

  @Option(
      names = "--cv",
      paramLabel = "N",
      description = "Also cross-validate in N stratified folds, which --seed draws.")
  @Nullable Integer folds;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE.json",
      description = "Save the model; for umds, a matrix file gets the embedding.")
  @Nullable Path output;

  @Mixin OutputOptions outputs = new OutputOptions();
  @Mixin SolverOptions solver = new SolverOptions();
  @Mixin EngineOptions engine = new EngineOptions();

  @Override
  public ExitStatus run(Context context) {
    Method method = method();
    requireFileCount(method);
    Stiefel stiefel = engine.load(context);
    Formats formats = Formats.of(stiefel.services(FileFormat.class));
    List<String> sources =
        Stream.of(reading.sources(files), solver.sources(), Stream.ofNullable(metric))
            .flatMap(names -> names)
            .toList();
    Destinations destinations = new Destinations(sources).withSummary();
    if (output != null && isEmbedding(method, output)) {
      formats.checkWritable(output);
      destinations.claim("-o", output);
    } else if (output != null) {
      destinations.claim("-o", output, List.of(MODEL_EXTENSION));
    }
    outputs.claim(destinations);

    Delivery delivery;
    boolean validated;
    try (Progress progress = new Progress(context.host())) {
      Options asked = solver.options(stiefel, formats);
      FitOptions options = options(formats);
      List<Table> tables = reading.open(formats, files, method == Method.UMDS);
      Options supervised = SolverOptions.supervised(asked, sources, context.host(), progress);

      progress.show("fitting");
      long began = System.nanoTime();
      Fit fit = fit(method, stiefel, tables, options.withSolverOptions(supervised));
      Outcome outcome =
          new Outcome.Fitted(fit, tables, Duration.ofNanos(System.nanoTime() - began), output);

      validated = folds == null || fit.validation().isPresent();

      progress.show("writing");
      delivery = Delivery.writeFiles(outcome, outputs, file -> save(fit, formats, file));
    }
    ExitStatus status = delivery.summarize(context);
    return status == ExitStatus.SUCCESS && !validated ? ExitStatus.FELL_SHORT : status;
  }

  private static void save(Fit fit, Formats formats, Path file) {
    if (isEmbedding(fit.model().method(), file)) {
      formats.write(fit.result().point(), file);
    } else {
      ModelFile.write(fit.model(), file);
    }
  }

  private Method method() {
    List<String> known = Arrays.stream(Method.values()).map(Method::toString).toList();
    if (!known.contains(methodName)) {
      throw new InvalidInputException(Text.unknown("method", methodName, known));
    }
    return Method.valueOf(methodName.toUpperCase(Locale.ROOT));
  }

  private void requireFileCount(Method method) {
    int count = files.size();
    String wanted =
        switch (method) {
          case OLDA -> count == 1 ? null : "one table, and its labels as --label or --labels";
          case OCCA -> count == 2 ? null : "two tables, X and Y";
          case OLSR -> count <= 2 ? null : "one table with labels, or two tables, X and Y";
          case UMDS -> null;
        };
    if (wanted != null) {
      throw new InvalidInputException(
          "fit %s was given %s, but takes %s"
              .formatted(method, Words.count(count, "file"), wanted));
    }
  }

  private static boolean isEmbedding(Method method, Path file) {
    return method == Method.UMDS
        && !file.toString().toLowerCase(Locale.ROOT).endsWith(MODEL_EXTENSION);
  }

  private FitOptions options(Formats formats) {
    FitOptions options =
        FitOptions.defaults().withStandardize(standardize).withRowPenalty(rowPenalty);
    if (columns != null) {
      options = options.withColumns(columns);
    }
    if (ridge != null) {
      options = options.withRidge(ridge);
    }
    if (folds != null) {
      options = options.withFolds(folds);
    }
    if (metric == null) {
      return options;
    }
    for (FitOptions.DataMetric covariance : FitOptions.DataMetric.values()) {
      if (covariance.name().equalsIgnoreCase(metric)) {
        return options.withDataMetric(covariance);
      }
    }
    if (metric.chars().allMatch(Character::isLetter) && !Files.exists(Path.of(metric))) {
      throw new InvalidInputException(
          "--metric " + metric + " is no file, and neither total nor within");
    }
    return options.withMetric(MetricOption.read(formats, metric));
  }

  private static Fit fit(
      Method method, Optimizer optimizer, List<Table> tables, FitOptions options) {
    Table first = tables.get(0);
    return switch (method) {
      case OLDA -> Olda.fit(optimizer, first, options);
      case OCCA -> Occa.fit(optimizer, first, tables.get(1), options);
      case OLSR ->
          tables.size() == 1
              ? Olsr.fit(optimizer, first, options)
              : Olsr.fit(optimizer, first, tables.get(1), options);
      case UMDS -> Umds.fit(optimizer, tables, options);
    };
  }
}
