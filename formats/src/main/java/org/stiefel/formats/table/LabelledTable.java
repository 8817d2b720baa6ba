package org.stiefel.formats.table;

import static org.stiefel.formats.io.Failures.quote;
import static org.stiefel.formats.io.Failures.refuse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.data.Batch;
import org.stiefel.data.Table;
import org.stiefel.formats.io.Failures;
import org.stiefel.matrix.Matrix;
import org.stiefel.rows.GuessedNames;
import org.stiefel.rows.NamedRows;
import org.stiefel.rows.RowCursor;
import org.stiefel.rows.RowMatch;

/** A table whose labels come from another file, matched to its rows by name or by position. */
public final class LabelledTable implements Table, GuessedNames {
  private final Table table;
  private final String labelFile;
  private final Labels file;
  private final RowMatch match;

  private LabelledTable(Table table, String labelFile, Labels file, RowMatch match) {
    this.table = table;
    this.labelFile = labelFile;
    this.file = file;
    this.match = match;
  }

  /** Joins a table to the labels of a file, the first of which may be a header. */
  public static Table of(Table table, String labelFile, Labels file, boolean dropMissing) {
    Labels labels = withoutHeader(table, labelFile, file);
    List<String> notices = new ArrayList<>(file.notices());
    List<String> values = labels.values();
    boolean headed = values.size() < file.values().size();
    if (!headed && isOnlyLoneLabel(values)) {
      String otherwise =
          table.hasHeader()
              ? "if it is a header, the labels are one short and out of step: write NA in any blank"
                  + " row"
              : "if both files begin with a header, give --header";
      notices.add(
          quote(values.get(0)) + " occurs only on top, but was read as a label; " + otherwise);
    }
    notices.addAll(checkMissing(labelFile, values, dropMissing));
    notices.replaceAll(notice -> labelFile + ": " + notice);
    String header = headed ? file.values().get(0) : "";
    RowMatch match = new RowMatch(table, NamedRows.of(labelFile, header, labels.rowNames()));
    return new LabelledTable(
        table, labelFile, new Labels(values, notices, labels.rowNames()), match);
  }

  private static Labels withoutHeader(Table table, String labelFile, Labels file) {
    List<String> all = file.values();
    if (!file.rowNames().isEmpty() && file.rowNames().get(0).isEmpty()) {
      return file.withoutHeader();
    }
    // A first label that never recurs is a header or a class of one; only counting can tell. So it
    // is with the 0 by which pandas heads a column, if the table's header is numbers too.
    boolean mayHaveHeader =
        !all.isEmpty()
            && (all.lastIndexOf(all.get(0)) == 0
                || (all.get(0).equals("0") && hasNumbersForNames(table)));
    if (!mayHaveHeader) {
      return file;
    }
    long rows = RowCursor.count(table);
    Labels labels = all.size() == rows + 1 || isWordAboveNumbers(all) ? file.withoutHeader() : file;
    if (labels.values().size() != rows) {
      throw mismatch(table, labelFile, labels.values().size(), rows);
    }
    return labels;
  }

  private static boolean hasNumbersForNames(Table table) {
    return table.hasHeader()
        && table.columns().stream().allMatch(name -> name.matches("-?\\d[\\d.,#]*"));
  }

  /** Whether every label recurs but the first. */
  private static boolean isOnlyLoneLabel(List<String> labels) {
    return labels.size() > 1
        && !labels.get(0).isEmpty()
        && labels.lastIndexOf(labels.get(0)) == 0
        && !labels.stream()
            .skip(1)
            .collect(Collectors.groupingBy(label -> label, Collectors.counting()))
            .containsValue(1L);
  }

  private static boolean isWordAboveNumbers(List<String> all) {
    Predicate<String> whole = Pattern.compile("-?\\d+").asMatchPredicate();
    return all.size() > 1
        && !all.get(0).isEmpty()
        && !whole.test(all.get(0))
        && all.stream().skip(1).allMatch(whole);
  }

  private static List<String> checkMissing(String file, List<String> labels, boolean drop) {
    return Failures.reading(
        file,
        () -> {
          Gaps gaps = new Gaps(Gaps.policy(drop));
          int[] missing =
              IntStream.range(0, labels.size()).filter(i -> labels.get(i).isEmpty()).toArray();
          for (int i : missing) {
            gaps.report(() -> "label " + (i + 1) + " is missing", false);
          }
          return gaps.finish(labels.size() - missing.length);
        });
  }

  private static long end(Batch batch) {
    return batch.position(batch.values().rows() - 1) + 1;
  }

  private static InvalidInputException mismatch(Table table, String file, int labels, long rows) {
    String hint = labels == rows + 1 ? ", and above them no header that could be a label" : "";
    if (rows == labels + 1L && !table.hasHeader()) {
      hint = ", or --header if the table begins with one";
    }
    return refuse(
        "%s: it has %,d labels, but %s has %,d rows; give one label for each row%s",
        file, labels, table.name(), rows, hint);
  }

  @Override
  public String name() {
    return table.name();
  }

  @Override
  public List<String> columns() {
    return table.columns();
  }

  @Override
  public boolean hasHeader() {
    return table.hasHeader();
  }

  @Override
  public boolean hasLabels() {
    return true;
  }

  @Override
  public boolean hasRowNames() {
    return table.hasRowNames();
  }

  @Override
  public boolean namesAreGuessed() {
    return GuessedNames.in(table);
  }

  @Override
  public List<String> notices() {
    return Stream.of(table.notices(), file.notices(), match.notices())
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public Table select(List<String> names) {
    return new LabelledTable(table.select(names), labelFile, file, match);
  }

  @Override
  public Cursor open() {
    Cursor cursor = table.open();
    int count = file.values().size();
    return new Cursor() {
      private long seen;

      @Override
      public @Nullable Batch next() {
        for (Batch batch = cursor.next(); batch != null; batch = cursor.next()) {
          seen = end(batch);
          if (seen > count) {
            break;
          }
          Batch labelled = label(batch);
          if (labelled.values().rows() > 0) {
            return labelled;
          }
        }
        long rows = seen == count ? seen : RowCursor.count(table);
        if (rows != count) {
          if (match.bothNamed()) {
            match.partners(); // refuses with the names that differ, if any do
          }
          throw mismatch(table, labelFile, count, rows);
        }
        return null;
      }

      @Override
      public void close() {
        cursor.close();
      }
    };
  }

  /** Where in the file the label of each row is; −1 if it is not there. */
  private int[] places(Batch batch) {
    int[] places = new int[batch.values().rows()];
    boolean agree = true;
    for (int i = 0; i < places.length; i++) {
      places[i] = (int) batch.position(i);
      if (match.bothNamed()) {
        agree &= batch.rowNames().get(i).equals(file.rowNames().get(places[i]));
      } else if (table.hasRowNames()) {
        match.glance(batch.rowNames().get(i), places[i]);
      } else if (!file.rowNames().isEmpty()) {
        match.glance(file.rowNames().get(places[i]), places[i]);
      }
    }
    if (!agree) {
      match.partners().ifPresent(partners -> Arrays.setAll(places, i -> partners[places[i]]));
    }
    return places;
  }

  private Batch label(Batch batch) {
    Matrix values = batch.values();
    List<String> labels = file.values();
    int[] places = places(batch);
    int[] kept =
        IntStream.range(0, values.rows())
            .filter(i -> places[i] >= 0 && !labels.get(places[i]).isEmpty())
            .toArray();
    return Batch.of(
            kept.length == values.rows()
                ? values
                : Matrix.of(kept.length, values.columns(), (i, j) -> values.get(kept[i], j)),
            Arrays.stream(kept).mapToObj(i -> labels.get(places[i])).toList(),
            Arrays.stream(kept).mapToLong(batch::position).toArray())
        .withRowNames(
            hasRowNames()
                ? Arrays.stream(kept).mapToObj(batch.rowNames()::get).toList()
                : List.of());
  }
}
