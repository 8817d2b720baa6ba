package org.stiefel.applications.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.Options;
import org.stiefel.data.Table;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;

/**
 * One pass over a table, or over two side by side. Rows are held until they outnumber the columns,
 * and from then on go into {@link Moments}; so memory is the lesser of m × n and n × n, about.
 */
public final class Pass {
  private final List<Schema> schemas;
  private final Table table;
  private final List<String> notices;
  private final int order;
  private final Deadline deadline;
  private final List<Matrix> held = new ArrayList<>();
  private final List<String> heldLabels = new ArrayList<>();
  private int heldRows;
  private double[] rounding = {};
  private @Nullable Moments moments;

  /** Reads all samples. */
  public Pass(Observations observations, Options options) {
    schemas = observations.schemas();
    table = observations.rows();
    order = table.columns().size();
    int widest = schemas.stream().mapToInt(schema -> schema.columns().size()).max().orElseThrow();
    table.forEach(
        batch -> {
          requireGoingOn(options);
          add(batch.values(), batch.labels(), widest);
        });
    if (moments == null && heldRows == 0) {
      throw new InvalidInputException(table.name() + " has no samples to fit");
    }
    notices = table.notices();
    deadline = new Deadline(options);
  }

  /** The samples, to be read again. Labels stand for their indicators. */
  public Rereading rereading() {
    return new TableRereading(table);
  }

  /** The number of samples in each class; those without labels are one class. */
  public Map<String, Long> counts() {
    if (moments != null) {
      return moments.counts();
    }
    return heldLabels.isEmpty()
        ? Map.of(Moments.UNLABELLED, (long) heldRows)
        : heldLabels.stream().collect(Collectors.groupingBy(label -> label, Collectors.counting()));
  }

  /** What the tables had to say. */
  public List<String> notices() {
    return notices;
  }

  /** The limits of the fit, whose clock starts once the tables have been read. */
  public Deadline deadline() {
    return deadline;
  }

  /** The one table that was read. Call it once. */
  public Side side(Treatment treatment) {
    return moments != null
        ? Side.of(schemas.get(0), moments.summary(), treatment).rounded(rounding)
        : WideSamples.of(schemas.get(0), release(), treatment, deadline).side(heldLabels);
  }

  /** The two tables that were read. Call it once. */
  public Pair pair(Treatment ofX, Treatment ofY) {
    int n = schemas.get(0).columns().size();
    if (moments != null) {
      Pair pair = Pair.of(schemas.get(0), ofX, schemas.get(1), ofY, moments.summary());
      return new Pair(
          pair.x().rounded(Arrays.copyOf(rounding, n)),
          pair.y().rounded(Arrays.copyOfRange(rounding, n, order)),
          pair.cross());
    }
    Dense rows = release();
    WideSamples x = WideSamples.of(schemas.get(0), rows.columns(0, n), ofX, deadline);
    WideSamples y = WideSamples.of(schemas.get(1), rows.columns(n, order), ofY, deadline);
    Matrix cross = x.coordinates().transposeTimes(y.coordinates()).times(1.0 / rows.rows);
    return new Pair(x.side(List.of()), y.side(List.of()), cross);
  }

  private void add(Matrix rows, List<String> labels, int widest) {
    if (moments != null) {
      moments.add(rows, labels);
      return;
    }
    held.add(rows);
    heldLabels.addAll(labels);
    heldRows += rows.rows();
    if (heldRows > widest) {
      Matrix first = Storage.matrix(release());
      rounding = Rounding.variances(first);
      moments = new Moments(order).add(first, heldLabels);
      heldLabels.clear();
    }
  }

  /** Moves the rows held into one matrix. */
  private Dense release() {
    Dense rows = Stack.dense(held, order);
    held.clear();
    return rows;
  }

  private static void requireGoingOn(Options options) {
    if (Thread.currentThread().isInterrupted()
        || options.cancellation().map(BooleanSupplier::getAsBoolean).orElse(false)) {
      throw new CancellationException("the fit was cancelled before its data had been read");
    }
  }
}
