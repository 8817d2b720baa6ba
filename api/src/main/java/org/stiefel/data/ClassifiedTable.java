package org.stiefel.data;

import java.util.List;
import java.util.function.Function;
import org.stiefel.internal.MappedCursor;
import org.stiefel.matrix.Matrix;

/** A table without columns, whose labels are computed from another's numbers, batch by batch. */
record ClassifiedTable(Table source, Function<Matrix, List<String>> rule) implements Table {
  @Override
  public String name() {
    return source.name();
  }

  @Override
  public List<String> columns() {
    return List.of();
  }

  @Override
  public boolean hasHeader() {
    return true;
  }

  @Override
  public boolean hasLabels() {
    return true;
  }

  @Override
  public boolean hasRowNames() {
    return source.hasRowNames();
  }

  @Override
  public List<String> notices() {
    return source.notices();
  }

  @Override
  public Cursor open() {
    return new MappedCursor(
        source.open(), batch -> batch.withOnlyLabels(rule.apply(batch.values())));
  }
}
