package org.stiefel.engine.linear;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed at most once, by the first thread that needs it. */
public final class Lazy<T> {
  private final Supplier<T> supplier;
  private @Nullable T value;

  public Lazy(Supplier<T> supplier) {
    this.supplier = supplier;
  }

  /** The value, if it has been computed. */
  public synchronized Optional<T> ifKnown() {
    return Optional.ofNullable(value);
  }

  public synchronized T get() {
    if (value == null) {
      value = supplier.get();
    }
    return value;
  }
}
