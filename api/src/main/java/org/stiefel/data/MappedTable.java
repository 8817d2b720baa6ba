package org.stiefel.data;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.MappedCursor;
import org.stiefel.internal.Text;
import org.stiefel.matrix.Matrix;

/** A table whose numbers are computed from another's, batch by batch. */
record MappedTable(
    Table source, List<String> columns, boolean hasHeader, UnaryOperator<Matrix> mapping)
    implements Table {

  static Table selection(Table source, List<String> names) {
    List<String> known = source.columns();
    if (known.equals(names)) {
      return source;
    }
    Map<String, Integer> index = new HashMap<>();
    for (int j = 0; j < known.size(); j++) {
      index.putIfAbsent(known.get(j), j);
    }
    int[] picked = new int[names.size()];
    for (int j = 0; j < picked.length; j++) {
      Integer found = index.get(names.get(j));
      if (found == null) {
        throw new InvalidInputException(
            source.name() + ": " + Text.unknown("column", names.get(j), known));
      }
      picked[j] = found;
    }
    return new MappedTable(
        source,
        List.copyOf(names),
        source.hasHeader(),
        x -> Matrix.of(x.rows(), picked.length, (i, j) -> x.get(i, picked[j])));
  }

  @Override
  public String name() {
    return source.name();
  }

  @Override
  public boolean hasLabels() {
    return source.hasLabels();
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
        source.open(), batch -> batch.withValues(mapping.apply(batch.values())));
  }
}
