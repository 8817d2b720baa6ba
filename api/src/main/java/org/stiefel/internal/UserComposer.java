package org.stiefel.internal;

import java.util.List;
import org.stiefel.spi.Arguments;
import org.stiefel.spi.Composer;
import org.stiefel.spi.Composition;
import org.stiefel.spi.Parameter;

/** A user's φ as a composer of any number of scalars. */
public record UserComposer(String name, Composition phi) implements Composer {
  @Override
  public String description() {
    return "a function given by its value and gradient";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.scalars("x"));
  }

  @Override
  public Composition bind(Arguments arguments) {
    return phi;
  }
}
