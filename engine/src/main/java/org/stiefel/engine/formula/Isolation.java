package org.stiefel.engine.formula;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.stiefel.engine.input.Input;
import org.stiefel.spi.Composition;

/** Takes one atom out of a formula. */
public final class Isolation {
  private Isolation() {}

  /**
   * The atom as an objective of its own: over its own inputs only, and on a P that has just the
   * columns that it acts on.
   *
   * @param change applied to each of those inputs
   * @param reduction makes the atom a scalar, if it is a vector
   */
  public static Formula of(
      Formula formula, Leaf leaf, UnaryOperator<Input> change, Composition reduction) {
    List<Integer> used = leaf.inputs.values().stream().distinct().toList();
    Map<String, Integer> indices = leaf.on(leaf.text, used::indexOf).inputs;
    Term root = new Leaf(leaf.text, leaf.length, leaf.atom, indices, null);
    if (root.length != Term.SCALAR) {
      root = new Term.Call(root.text, false, Term.SCALAR, reduction, List.of(root), true);
    }
    return new Formula(
        root,
        false,
        Wrapping.NONE,
        used.stream().map(formula.inputs()::get).map(change).toList(),
        formula.n(),
        leaf.width(formula.k()),
        formula.field(),
        formula.unknowns(),
        formula.matrices(),
        Map.of(),
        formula.callsUser(),
        formula.evaluations());
  }
}
