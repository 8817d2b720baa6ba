package org.stiefel.cli.command;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.data.Model;
import org.stiefel.data.Table;
import org.stiefel.data.TableOptions;
import org.stiefel.data.View;
import org.stiefel.formats.Formats;
import picocli.CommandLine.Option;

/** The options that say how to read tables, for {@code fit} and {@code transform}. */
final class TableArguments {
  @Option(
      names = "--label",
      paramLabel = "COLUMN",
      description = "The column of class labels, by name or by position from 1.")
  @Nullable String label;

  @Option(names = "--labels", paramLabel = "FILE", description = "The labels, one for each row.")
  @Nullable String labels;

  @Option(
      names = "--ignore",
      paramLabel = "COLUMNS",
      split = ",",
      hideParamSyntax = true,
      description = "Columns to leave out, separated by commas.")
  List<String> ignored = new ArrayList<>();

  @Option(names = "--drop-missing", description = "Leave out each row that has a missing cell.")
  boolean dropMissing;

  @Option(names = "--header", description = "The first row of each table names its columns.")
  boolean header;

  @Option(names = "--no-header", description = "The first row of each table is a sample.")
  boolean noHeader;

  private final List<Set<String>> knownHeaders = new ArrayList<>();

  /** Takes a first row of numbers for a header if it has the names of this model's columns. */
  void expectColumnsOf(Model model) {
    model.views().stream()
        .filter(View::hasHeader)
        .map(View::columns)
        .filter(names -> names.stream().anyMatch(name -> name.matches("[-+]?[\\d.,]+")))
        .forEach(names -> knownHeaders.add(new LinkedHashSet<>(names)));
  }

  /** These files, and any other that will be read. */
  Stream<String> sources(List<String> files) {
    return Stream.concat(files.stream(), Stream.ofNullable(labels));
  }

  Table open(Formats formats, String file) {
    return open(formats, file, layout(), column -> true);
  }

  /**
   * Opens tables of the same samples, or of the distances among them. A column that is named need
   * be in only one of them.
   */
  List<Table> open(Formats formats, List<String> files, boolean distances) {
    TableOptions layout = layout().withDistances(distances);
    if (files.size() == 1 || (label == null && ignored.isEmpty())) {
      return files.stream().map(file -> open(formats, file, layout, column -> true)).toList();
    }
    List<Table> whole = files.stream().map(file -> formats.readTable(file, layout())).toList();
    List<Table> tables = new ArrayList<>();
    for (int i = 0; i < files.size(); i++) {
      Table own = whole.get(i);
      // A column that no table has goes to the reader, which takes it as a position or refuses it.
      Predicate<String> applies =
          column -> has(own, column) || whole.stream().noneMatch(other -> has(other, column));
      tables.add(open(formats, files.get(i), layout, applies));
    }
    return tables;
  }

  private TableOptions layout() {
    if (header && noHeader) {
      throw new InvalidInputException("--header and --no-header contradict each other; give one");
    }
    return header || noHeader
        ? TableOptions.defaults().withHeader(header)
        : TableOptions.defaults();
  }

  private Table open(Formats formats, String file, TableOptions layout, Predicate<String> applies) {
    TableOptions options =
        layout.withIgnored(ignored.stream().filter(applies).toList()).withDropMissing(dropMissing);
    if (label != null && applies.test(label)) {
      options = options.withLabel(label);
    }
    if (options.header().isEmpty() && beginsWithKnownHeader(formats, file)) {
      options = options.withHeader(true);
    }
    return labels == null
        ? formats.readTable(file, options)
        : formats.readTable(file, labels, options);
  }

  private boolean beginsWithKnownHeader(Formats formats, String file) {
    if (knownHeaders.isEmpty()) {
      return false;
    }
    try {
      Table headed = formats.readTable(file, TableOptions.defaults().withHeader(true));
      return knownHeaders.stream()
          .anyMatch(
              names ->
                  headed.columns().stream()
                      .filter(names::contains)
                      .toList()
                      .equals(List.copyOf(names)));
    } catch (InvalidInputException noSuchHeader) {
      return false;
    }
  }

  private static boolean has(Table table, String column) {
    return table.columns().stream().anyMatch(column.strip()::equalsIgnoreCase);
  }
}
