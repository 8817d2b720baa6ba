package org.stiefel.applications.statistics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.data.Batch;
import org.stiefel.data.Table;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.rows.RowCursor;
import org.stiefel.rows.RowMatch;

/**
 * Two tables of the same samples side by side, in the order of the left one. Rows that have names
 * are matched by them. A row that either table has dropped is left out.
 */
final class JoinedTable implements Table {
  private final Table left;
  private final Table right;
  private final RowMatch match;

  JoinedTable(Table left, Table right) {
    this.left = left;
    this.right = right;
    this.match = new RowMatch(left, right);
  }

  @Override
  public String name() {
    return left.name();
  }

  @Override
  public List<String> columns() {
    return Stream.concat(left.columns().stream(), right.columns().stream()).toList();
  }

  @Override
  public boolean hasHeader() {
    return left.hasHeader() && right.hasHeader();
  }

  @Override
  public boolean hasLabels() {
    return false;
  }

  @Override
  public List<String> notices() {
    return Stream.of(left.notices(), right.notices(), match.notices())
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  @Override
  public Cursor open() {
    Cursor first = left.open();
    try {
      return new Join(new RowCursor(first), new RowCursor(right.open()));
    } catch (RuntimeException e) {
      first.close();
      throw e;
    }
  }

  private final class Join implements Cursor {
    private final int leftWidth = left.columns().size();
    private final int width = columns().size();
    private final RowCursor x;
    private RowCursor y;

    /** Whether rows are paired on trust, for as long as their names and positions agree. */
    private boolean tentative = match.bothNamed();

    private boolean reordered;

    Join(RowCursor x, RowCursor y) {
      this.x = x;
      this.y = y;
    }

    @Override
    public @Nullable Batch next() {
      while (x.available() + y.available() > 0) {
        int steps = Math.min(x.available(), y.available());
        if (tentative && (steps == 0 || !agree())) {
          settle();
        } else if (steps == 0) {
          break;
        } else {
          Batch batch = pair(steps);
          if (batch.values().rows() > 0) {
            return batch;
          }
        }
      }
      // Either a table is short, or it has dropped its last rows.
      if (x.finish() != y.finish() && !reordered) {
        requireEqualLengths();
      }
      return null;
    }

    private boolean agree() {
      return x.position() == y.position() && x.name().equals(y.name());
    }

    private void settle() {
      tentative = false;
      match
          .partners()
          .ifPresent(
              partners -> {
                y.close();
                y = new RowCursor(new ReorderedRows(right, partners));
                reordered = true;
              });
    }

    private Batch pair(int steps) {
      RowCursor onlyNamed =
          left.hasRowNames() == right.hasRowNames() ? null : left.hasRowNames() ? x : y;
      Dense rows = new Dense(steps, width);
      long[] positions = new long[steps];
      int count = 0;
      for (int step = 0; step < steps && (!tentative || agree()); step++) {
        int order = Long.compare(x.position(), y.position());
        if (order == 0) {
          if (onlyNamed != null) {
            match.glance(onlyNamed.name(), onlyNamed.position());
          }
          positions[count] = x.position();
          x.copyTo(rows.data, rows.index(count, 0));
          y.copyTo(rows.data, rows.index(count++, leftWidth));
        }
        if (order <= 0) {
          x.advance();
        }
        if (order >= 0) {
          y.advance();
        }
      }
      return Batch.of(
          Storage.matrix(rows.rows(0, count)), List.of(), Arrays.copyOf(positions, count));
    }

    @Override
    public void close() {
      try {
        x.close();
      } finally {
        y.close();
      }
    }
  }

  private void requireEqualLengths() {
    long ofLeft = RowCursor.count(left);
    long ofRight = RowCursor.count(right);
    if (ofLeft != ofRight) {
      Table longer = ofLeft > ofRight ? left : right;
      String hint =
          Math.abs(ofLeft - ofRight) == 1 && !longer.hasHeader()
              ? ". If both begin with a header, give --header; if neither does, --no-header"
              : "";
      throw new InvalidInputException(
          "%s has %d rows, but %s has %d; both need one row for each sample, in the same order%s"
              .formatted(left.name(), ofLeft, right.name(), ofRight, hint));
    }
  }
}
