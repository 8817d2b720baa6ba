package org.stiefel.internal;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.stiefel.data.Batch;
import org.stiefel.data.Table;

/** A pass that changes each batch of another, and leaves out those that end up without rows. */
public record MappedCursor(Table.Cursor source, UnaryOperator<Batch> change)
    implements Table.Cursor {
  @Override
  public @Nullable Batch next() {
    for (Batch batch = source.next(); batch != null; batch = source.next()) {
      Batch changed = change.apply(batch);
      if (changed.values().rows() > 0) {
        return changed;
      }
    }
    return null;
  }

  @Override
  public void close() {
    source.close();
  }
}
