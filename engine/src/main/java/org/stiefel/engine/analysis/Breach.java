package org.stiefel.engine.analysis;

import org.stiefel.engine.formula.Term;

/**
 * A theorem's condition fails at one sub-expression. It carries no stack trace: it is a verdict.
 */
final class Breach extends Exception {
  private static final long serialVersionUID = 1L;

  Breach(Term where, String why) {
    super(where + " " + why, null, false, false);
  }

  String reason() {
    return String.valueOf(getMessage());
  }
}
