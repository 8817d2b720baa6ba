package org.stiefel.formats.table;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.stiefel.data.TableOptions;
import org.stiefel.formats.table.FirstRow.Verdict;
import org.stiefel.formats.table.Sample.Cell;
import org.stiefel.formats.table.Sample.Row;

/**
 * The header and the first data, as the options, the marks and the evidence have them.
 *
 * @param data the rows of the sample that are data
 * @param verdict what the first row of numbers was judged to be; a sample if it was not judged
 */
record Top(Optional<Row> header, List<Row> data, Verdict verdict) {
  /** The cells by which a message shows a row. */
  private static final int CELLS_SHOWN = 3;

  static Top of(Sample sample, boolean splitsWords, TableOptions options) {
    HeaderSearch search = new HeaderSearch(sample, splitsWords, options);
    Optional<Row> marked = options.header().orElse(true) ? search.header() : Optional.empty();
    long top = marked.map(Row::index).orElse(-1L);
    List<Row> data =
        sample.rows().stream()
            .dropWhile(row -> row.index() <= top || (marked.isEmpty() && search.isTitle(row)))
            .toList();
    boolean open = marked.map(search::isCommented).orElse(options.header().orElse(true));
    if (!open || data.isEmpty() || data.get(0).isComment()) {
      return new Top(marked, data, Verdict.SAMPLE);
    }
    Verdict verdict = FirstRow.judge(data, sample.complete());
    Optional<Row> first = Optional.of(data.get(0));
    List<Row> rest = data.subList(1, data.size());
    if (options.header().isEmpty()) {
      return verdict == Verdict.HEADER
          ? new Top(first, rest, verdict)
          : new Top(marked, data, verdict);
    }
    // The header that was promised may be a comment, as NumPy writes it.
    Optional<Row> comment = marked.or(() -> search.commentAbove(data.get(0)));
    return comment.isPresent() && verdict == Verdict.SAMPLE
        ? new Top(comment, data, Verdict.SAMPLE)
        : new Top(first, rest, Verdict.SAMPLE);
  }

  /** The row that was judged, as in "line 1 (400, 402, 404, …)". */
  String judged() {
    Row row = verdict == Verdict.HEADER ? header.orElseThrow() : data.get(0);
    return row.cells().stream()
        .limit(CELLS_SHOWN)
        .map(Cell::text)
        .collect(
            Collectors.joining(
                ", ", row.place() + " (", row.cells().size() > CELLS_SHOWN ? ", …)" : ")"));
  }
}
