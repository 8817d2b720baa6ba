package org.stiefel.formats.table;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stiefel.data.Batch;
import org.stiefel.formats.io.Failures;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Operand;

/**
 * An array of numbers as a grid, in which NaN marks a missing one.
 *
 * @param finite whether the type of its numbers rules out NaN and infinity
 */
public record ArrayGrid(Heading heading, int rows, boolean finite, Failures.Work<RowReader> opener)
    implements Grid {

  /** A matrix in memory. */
  public static ArrayGrid of(Operand matrix) {
    Heading heading = Heading.numbered(matrix.columns(), List.of());
    return new ArrayGrid(heading, matrix.rows(), false, () -> RowReader.of(matrix));
  }

  @Override
  public Pass open(Selection selection, Gaps gaps) throws IOException {
    RowReader reader = opener.run();
    int height = Grid.batchRows(heading.names().size());
    boolean whole = selection.isEverything() && !selection.hasLabel();
    return new Pass() {
      private int next;

      @Override
      public @Nullable Batch next() throws IOException {
        int first = next;
        next += Math.min(height, rows - first);
        if (next == first) {
          return null;
        }
        Dense block = reader.read(first, next - first);
        if (block.isComplex()) {
          throw Failures.complex();
        }
        return whole && (finite || allFinite(block.data))
            ? Batch.of(Storage.matrix(block), List.of(), first)
            : pick(block, first, selection, gaps);
      }

      @Override
      public void close() throws IOException {
        reader.close();
      }
    };
  }

  private static boolean allFinite(double[] values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  private static Batch pick(Dense block, int first, Selection selection, Gaps gaps) {
    BatchBuilder batch = new BatchBuilder(block.rows, selection.features.length);
    for (int i = 0; i < block.rows; i++) {
      int bad = copyRow(block, i, selection, batch);
      int row = first + i;
      if (bad < 0) {
        batch.keep(row, selection.hasLabel() ? Labels.name(block.get(i, selection.label)) : null);
      } else {
        double value = block.get(i, bad);
        gaps.report(
            () -> "row " + (row + 1) + ", " + selection.describe(bad) + " holds " + value,
            bad != selection.label);
      }
    }
    return batch.build();
  }

  /** Returns the first column whose number is not finite, or −1. */
  private static int copyRow(Dense block, int row, Selection selection, BatchBuilder batch) {
    int at = batch.offset();
    for (int column : selection.features) {
      double value = block.get(row, column);
      if (!Double.isFinite(value)) {
        return column;
      }
      batch.values[at++] = value;
    }
    boolean unlabelled = selection.hasLabel() && !Double.isFinite(block.get(row, selection.label));
    return unlabelled ? selection.label : -1;
  }
}
