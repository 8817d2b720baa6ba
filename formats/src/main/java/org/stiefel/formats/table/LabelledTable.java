package org.stiefel.formats.table;

import static org.stiefel.formats.io.Failures.refuse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.data.Batch;
import org.stiefel.data.Table;
import org.stiefel.formats.io.Failures;
import org.stiefel.matrix.Matrix;

/** A table whose labels come from another file, matched to its rows by position. */
public final class LabelledTable implements Table {
  private final Table table;
  private final String labelFile;
  private final List<String> labels;
  private final List<String> labelNotices;

  private LabelledTable(
      Table table, String labelFile, List<String> labels, List<String> labelNotices) {
    this.table = table;
    this.labelFile = labelFile;
    this.labels = labels;
    this.labelNotices = labelNotices;
  }

  /** Joins a table to the labels of a file, the first of which may be a header. */
  public static Table of(Table table, String labelFile, Labels file, boolean dropMissing) {
    List<String> all = file.values();
    // A first label that never recurs is a header or a class of one; only counting can tell.
    boolean mayHaveHeader = !all.isEmpty() && all.lastIndexOf(all.get(0)) == 0;
    List<String> labels = all;
    if (mayHaveHeader) {
      long rows = countRows(table);
      labels = all.size() == rows + 1 || isWordAboveNumbers(all) ? all.subList(1, all.size()) : all;
      if (labels.size() != rows) {
        throw mismatch(table, labelFile, labels.size(), rows);
      }
    }
    List<String> notices =
        Stream.concat(
                file.notices().stream(), checkMissing(labelFile, labels, dropMissing).stream())
            .map(notice -> labelFile + ": " + notice)
            .toList();
    return new LabelledTable(table, labelFile, labels, notices);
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

  /** With no column selected, no number is parsed and no row is dropped for lack of one. */
  private static long countRows(Table table) {
    long[] rows = {0};
    table.select(List.of()).forEach(batch -> rows[0] = end(batch));
    return rows[0];
  }

  private static long end(Batch batch) {
    return batch.position(batch.values().rows() - 1) + 1;
  }

  private static InvalidInputException mismatch(Table table, String file, int labels, long rows) {
    return refuse(
        "%s: it has %,d labels, but %s has %,d rows; give one label for each row",
        file, labels, table.name(), rows);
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
  public List<String> notices() {
    return Stream.concat(table.notices().stream(), labelNotices.stream()).toList();
  }

  @Override
  public Table select(List<String> names) {
    return new LabelledTable(table.select(names), labelFile, labels, labelNotices);
  }

  @Override
  public Cursor open() {
    Cursor cursor = table.open();
    return new Cursor() {
      private long seen;

      @Override
      public @Nullable Batch next() {
        for (Batch batch = cursor.next(); batch != null; batch = cursor.next()) {
          seen = end(batch);
          if (seen > labels.size()) {
            break;
          }
          Batch labelled = label(batch);
          if (labelled.values().rows() > 0) {
            return labelled;
          }
        }
        long rows = seen == labels.size() ? seen : countRows(table);
        if (rows != labels.size()) {
          throw mismatch(table, labelFile, labels.size(), rows);
        }
        return null;
      }

      @Override
      public void close() {
        cursor.close();
      }
    };
  }

  private Batch label(Batch batch) {
    Matrix values = batch.values();
    int[] kept =
        IntStream.range(0, values.rows())
            .filter(i -> !labels.get((int) batch.position(i)).isEmpty())
            .toArray();
    long[] positions = new long[kept.length];
    List<String> names = new ArrayList<>(kept.length);
    for (int i = 0; i < kept.length; i++) {
      positions[i] = batch.position(kept[i]);
      names.add(labels.get((int) positions[i]));
    }
    return Batch.of(
        kept.length == values.rows()
            ? values
            : Matrix.of(kept.length, values.columns(), (i, j) -> values.get(kept[i], j)),
        names,
        positions);
  }
}
