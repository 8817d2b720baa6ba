package org.stiefel.formats.table;

import static org.stiefel.formats.io.Failures.quote;
import static org.stiefel.formats.io.Failures.refuse;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.data.Batch;
import org.stiefel.data.TableOptions;
import org.stiefel.formats.io.Failures;
import org.stiefel.formats.io.Source;
import org.stiefel.matrix.Matrix;

/** The table among the cells of a text file or a sheet. */
public final class CellGrid implements Grid {
  private final Failures.Work<Cells> opener;
  private final Layout layout;
  private final Heading heading;

  private CellGrid(Failures.Work<Cells> opener, Layout layout, Heading heading) {
    this.opener = opener;
    this.layout = layout;
    this.heading = heading;
  }

  /** Finds the table, and adds these notices to its own. */
  public static CellGrid of(Failures.Work<Cells> opener, TableOptions options, List<String> notices)
      throws IOException {
    try (Cells cells = opener.run()) {
      Layout layout = Layout.of(cells, options);
      Heading found = layout.heading();
      List<String> all = Stream.concat(notices.stream(), found.notices().stream()).toList();
      return new CellGrid(
          opener, layout, new Heading(found.names(), found.named(), found.spare(), all));
    }
  }

  /** All the numbers, without the names of the rows and the columns. */
  public Matrix toMatrix(Source source) {
    Set<Integer> spare = new HashSet<>(heading.spare());
    if (layout.firstNamesRows()) {
      spare.add(0);
    }
    Heading numbers = new Heading(heading.names(), heading.named(), spare, heading.notices());
    return FileTable.matrix(source, new CellGrid(opener, layout, numbers));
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
      if (!whole) {
        gaps.report(
            () -> cells.place() + " has " + cells.count() + " of " + width + " cells", false);
      } else if (bad >= 0) {
        if (cells.isDoubtful(bad)) {
          throw refuse(
              "%s holds %s, and it is unclear whether its mark is decimal or groups thousands; save"
                  + " the file with one decimal mark throughout and no thousands separators",
              place(bad), quote(cells.text(bad)));
        }
        gaps.report(() -> problem(bad), true);
      } else if (!selection.hasLabel()) {
        batch.keep(row, null);
      } else {
        String label = Labels.name(cells, selection.label);
        if (label.isEmpty()) {
          gaps.report(() -> place(selection.label) + " has no label", false);
        } else {
          batch.keep(row, classes.computeIfAbsent(label, name -> name));
        }
      }
    }

    /** Returns the first column without a finite number, or −1. */
    private int readNumbers(BatchBuilder batch) {
      int at = batch.offset();
      for (int column : selection.features) {
        double value = cells.number(column);
        if (!Double.isFinite(value)) {
          return column;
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
