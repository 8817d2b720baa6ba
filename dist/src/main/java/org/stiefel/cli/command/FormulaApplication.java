package org.stiefel.cli.command;

import org.stiefel.Inputs;
import org.stiefel.Problem;
import org.stiefel.engine.Stiefel;
import org.stiefel.spi.Application;

/** A formula in the role of an application, so that commands treat the two alike. */
record FormulaApplication(String name, Stiefel stiefel) implements Application {
  @Override
  public String description() {
    return name;
  }

  @Override
  public String usage() {
    return "the names in the formula";
  }

  @Override
  public Problem problem(Inputs inputs) {
    return Problem.maximize(stiefel.parse(name, inputs));
  }
}
