package org.stiefel.engine.solvers;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stiefel.Approach;
import org.stiefel.solver.AscentStrategy;

/** The name, description and approach of a built-in solver. */
abstract class BuiltIn implements AscentStrategy {
  private final String name;
  private final String description;
  private final @Nullable Approach approach;

  BuiltIn(String name, String description, @Nullable Approach approach) {
    this.name = name;
    this.description = description;
    this.approach = approach;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final String description() {
    return description;
  }

  @Override
  public final Optional<Approach> approach() {
    return Optional.ofNullable(approach);
  }
}
