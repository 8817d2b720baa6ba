package org.stiefel.applications.validation;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.stiefel.data.Batch;
import org.stiefel.data.Table;
import org.stiefel.internal.MappedCursor;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;

/** The rows of all folds but one. */
record TrainingTable(Folds folds, int heldOut) implements Table {
  /** Some rows of a batch, perhaps none. */
  static Batch rows(Batch batch, IntPredicate wanted) {
    Dense all = Storage.dense(batch.values());
    int[] rows = IntStream.range(0, all.rows).filter(wanted).toArray();
    Dense values = new Dense(rows.length, all.columns);
    for (int i = 0; i < rows.length; i++) {
      values.rows(i, i + 1).set(all.rows(rows[i], rows[i] + 1));
    }
    return Batch.of(
        Storage.matrix(values),
        batch.labels().isEmpty()
            ? List.of()
            : Arrays.stream(rows).mapToObj(batch.labels()::get).toList(),
        Arrays.stream(rows).mapToLong(batch::position).toArray());
  }

  private Table whole() {
    return folds.samples.rows();
  }

  @Override
  public String name() {
    return whole().name();
  }

  @Override
  public List<String> columns() {
    return whole().columns();
  }

  @Override
  public boolean hasHeader() {
    return whole().hasHeader();
  }

  @Override
  public boolean hasLabels() {
    return whole().hasLabels();
  }

  @Override
  public Cursor open() {
    Function<Batch, int[]> draw = folds.draw();
    return new MappedCursor(
        whole().open(),
        batch -> {
          int[] fold = draw.apply(batch);
          return rows(batch, i -> fold[i] != heldOut);
        });
  }
}
