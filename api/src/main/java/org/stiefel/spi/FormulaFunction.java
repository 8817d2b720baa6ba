package org.stiefel.spi;

import java.util.List;

/** A function that a formula can call. Atoms and composers share one set of names. */
public sealed interface FormulaFunction extends Service permits AtomicFunction, Composer {
  /** The parameters, in the order of a call. */
  List<Parameter> parameters();
}
