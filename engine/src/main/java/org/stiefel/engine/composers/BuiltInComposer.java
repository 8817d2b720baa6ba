package org.stiefel.engine.composers;

import java.util.List;
import org.stiefel.spi.Composer;
import org.stiefel.spi.Parameter;

/** A composer whose name, description and parameters are fixed. */
abstract class BuiltInComposer implements Composer {
  private final String name;
  private final String description;
  private final List<Parameter> parameters;

  BuiltInComposer(String name, String description, Parameter... parameters) {
    this.name = name;
    this.description = description;
    this.parameters = List.of(parameters);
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
  public final List<Parameter> parameters() {
    return parameters;
  }
}
