package org.stiefel.formats.table;

import static org.stiefel.formats.io.Failures.quote;
import static org.stiefel.formats.io.Failures.refuse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.data.Batch;
import org.stiefel.data.TableOptions;
import org.stiefel.formats.io.Failures;
import org.stiefel.formats.io.Source;
import org.stiefel.formats.table.FirstRow.Verdict;
import org.stiefel.formats.table.Sample.Kind;
import org.stiefel.matrix.Matrix;

/** The table among the cells of a text file or a sheet. */
public final class CellGrid implements Grid {
  private final Failures.Work<Cells> opener;
  private final Layout layout;
  private final Heading heading;

  /** What to add to a fault in the first row of data. */
  private final String firstRowHint;

  private CellGrid(
      Failures.Work<Cells> opener, Layout layout, Heading heading, String firstRowHint) {
    this.opener = opener;
    this.layout = layout;
    this.heading = heading;
    this.firstRowHint = firstRowHint;
  }

  /** Finds the table, and adds these notices to its own. */
  public static CellGrid of(Failures.Work<Cells> opener, TableOptions options, List<String> notices)
      throws IOException {
    Layout layout = layout(opener, options);
    List<String> all = new ArrayList<>(notices);
    remark(layout.top(), "say which it is with --header or --no-header").ifPresent(all::add);
    boolean hint = !layout.heading().named() && options.header().isEmpty();
    return new CellGrid(
        opener,
        layout,
        heading(layout, options.distances() && options.label().isEmpty(), all),
        hint ? " (if that row is a header, give --header)" : "");
  }

  /** All the numbers, without the names of the rows and the columns. */
  public static Matrix matrix(Source source, Failures.Work<Cells> opener, Consumer<String> notices)
      throws IOException {
    Layout layout = layout(opener, TableOptions.defaults());
    Matrix matrix = numbers(source, opener, layout);
    Top top = layout.top();
    // A row that makes a matrix square belongs to it, whatever it looks like.
    if (top.verdict() == Verdict.HEADER
        && matrix.rows() + 1 == matrix.columns()
        && top.header().orElseThrow().count(Kind.NUMBER) == layout.heading().names().size()) {
      notices.accept(
          top.judged()
              + " looks like a header, but was read as a row, which makes the matrix square; if it"
              + " is a header, delete it");
      return numbers(source, opener, layout(opener, TableOptions.defaults().withHeader(false)));
    }
    if (top.verdict() == Verdict.HEADER || matrix.rows() != matrix.columns()) {
      remark(top, "to settle it, delete a header, or put column names above the data")
          .ifPresent(notices);
    }
    return matrix;
  }

  private static Layout layout(Failures.Work<Cells> opener, TableOptions options)
      throws IOException {
    try (Cells cells = opener.run()) {
      return Layout.of(cells, options);
    }
  }

  private static Matrix numbers(Source source, Failures.Work<Cells> opener, Layout layout) {
    Heading heading = heading(layout, /* ofMatrix= */ true, List.of());
    return FileTable.matrix(source, new CellGrid(opener, layout, heading, ""));
  }

  /** In a matrix, a first column of text under a header is no feature but names the rows. */
  private static Heading heading(Layout layout, boolean ofMatrix, List<String> notices) {
    Heading found = layout.heading();
    Set<Integer> spare = new HashSet<>(found.spare());
    if (ofMatrix && layout.firstNamesRows()) {
      spare.add(0);
    }
    List<String> all = Stream.concat(notices.stream(), found.notices().stream()).toList();
    return new Heading(found.names(), found.named(), spare, all, found.rowNames());
  }

  /** Says how the first row was read, if that may be wrong, and how to have it otherwise. */
  private static Optional<String> remark(Top top, String remedy) {
    if (top.verdict() == Verdict.SAMPLE) {
      return Optional.empty();
    }
    String reading =
        top.verdict() == Verdict.HEADER
            ? "and was read as a header, not as data"
            : "but was read as data, not as a header";
    return Optional.of(
        "%s is unlike the other rows, %s; %s".formatted(top.judged(), reading, remedy));
  }

  @Override
  public Heading heading() {
    return heading;
  }

  @Override
  public Pass open(Selection selection, Gaps gaps) throws IOException {
    return new CellPass(opener.run(), selection, gaps);
  }

  private final class CellPass implements Pass {
    private final Cells cells;
    private final Selection selection;
    private final Gaps gaps;
    private final int width = heading.names().size();
    private long preamble = layout.preamble();
    private long position;
    private boolean ended;

    CellPass(Cells cells, Selection selection, Gaps gaps) {
      this.cells = cells;
      this.selection = selection;
      this.gaps = gaps;
    }

    @Override
    public @Nullable Batch next() throws IOException {
      if (ended) {
        return null;
      }
      int columns = selection.features.length;
      BatchBuilder batch = new BatchBuilder(Grid.batchRows(columns), columns);
      Map<String, String> classes = new HashMap<>();
      while (!ended && !batch.isFull()) {
        ended = !cells.next();
        if (preamble > 0) {
          preamble--;
        } else if (!ended) {
          readRow(batch, classes);
        }
      }
      return batch.build();
    }

    private void readRow(BatchBuilder batch, Map<String, String> classes) {
      boolean whole = cells.count() >= width || cells.omitsEmptyCells();
      int bad = whole ? readNumbers(batch) : -1;
      // A row of good numbers is neither blank nor a comment, which spares it the test.
      boolean plain = whole && bad < 0 && selection.features.length > 0 && cells.count() == width;
      if (!plain && (isBlank() || isComment())) {
        return;
      }
      requireEmptyMargins();
      long row = position++;
      String hint = row == 0 ? firstRowHint : "";
      if (!whole && (selection.features.length > 0 || selection.hasLabel())) {
        gaps.report(
            () -> cells.place() + " has " + cells.count() + " of " + width + " cells" + hint,
            false);
      } else if (bad >= 0) {
        if (cells.isDoubtful(bad)) {
          throw refuse(
              "%s holds %s, and it is unclear whether its mark is decimal or groups thousands; save"
                  + " the file with one decimal mark throughout and no thousands separators",
              place(bad), quote(cells.text(bad)));
        }
        gaps.report(() -> problem(bad) + hint, true);
      } else if (!selection.hasLabel()) {
        keep(batch, row, null);
      } else {
        String label = Labels.name(cells, selection.label);
        if (label.isEmpty()) {
          gaps.report(() -> place(selection.label) + " has no label" + inPlaceOfLabel(), false);
        } else {
          keep(batch, row, classes.computeIfAbsent(label, name -> name));
        }
      }
    }

    private void keep(BatchBuilder batch, long row, @Nullable String label) {
      batch.keep(row, label);
      if (selection.hasRowNames()) {
        batch.name(selection.rowNames < cells.count() ? cells.text(selection.rowNames) : "");
      }
    }

    private String inPlaceOfLabel() {
      String text = cells.text(selection.label);
      return Cells.isError(text, /* quoted= */ false) ? ", but the error " + quote(text) : "";
    }

    /** Returns the first column without a finite number, or −1. */
    private int readNumbers(BatchBuilder batch) {
      int at = batch.offset();
      for (int column : selection.features) {
        double value = cells.number(column);
        if (!Double.isFinite(value)) {
          value = layout.measured().get(column) ? value : Cells.truth(cells.text(column));
          if (!Double.isFinite(value)) {
            return column;
          }
        }
        batch.values[at++] = value;
      }
      return -1;
    }

    private boolean isBlank() {
      return IntStream.range(0, cells.count()).allMatch(cells::isEmpty);
    }

    /** A row of the table's own width is data, even if its label begins with "#". */
    private boolean isComment() {
      return Cells.startsComment(cells.text(0), cells.isQuoted(0))
          && (cells.count() != width
              || cells.text(0).length() == 1
              || IntStream.range(0, width).allMatch(j -> Double.isNaN(cells.number(j))));
    }

    private void requireEmptyMargins() {
      for (int j = width; j < cells.count(); j++) {
        requireEmpty(j);
      }
      for (int j : layout.margins()) {
        if (j < cells.count()) {
          requireEmpty(j);
        }
      }
    }

    private void requireEmpty(int column) {
      if (!cells.isEmpty(column)) {
        throw refuse(
            "%s, column %d holds %s, outside the columns of the rows above; remove it, or quote any"
                + " cell that contains the separator",
            cells.place(), column + 1, quote(cells.text(column)));
      }
    }

    private String problem(int column) {
      String text = cells.text(column);
      if (Cells.isMissing(text)) {
        return place(column) + (text.isEmpty() ? " is empty" : " is missing (" + quote(text) + ")");
      }
      if (cells.isDate(column)) {
        return place(column) + " holds the date or time " + quote(text) + ", not a number";
      }
      return place(column) + " holds " + quote(text) + ", which is not a finite number";
    }

    private String place(int column) {
      return cells.place() + ", " + selection.describe(column);
    }

    @Override
    public void close() throws IOException {
      cells.close();
    }
  }
}
