package org.stiefel.engine.formula;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.linear.Symmetric;

/**
 * A checked problem: an objective over n×k matrices.
 *
 * @param callsUser whether evaluating it runs a user's lambda or operator, which need not be safe
 *     to call from several threads
 */
public record Formula(
    Term root,
    List<Input> inputs,
    int n,
    int k,
    boolean minimizes,
    @Nullable Symmetric metric,
    boolean callsUser) {

  /** Another objective over the same inputs. */
  public Formula with(Term other, boolean minimize) {
    return new Formula(other, inputs, n, k, minimize, metric, callsUser);
  }

  /** The operators among the inputs of an atom. */
  public List<Symmetric> operatorsOf(Leaf leaf) {
    List<Symmetric> operators = new ArrayList<>();
    for (int index : leaf.inputs.values()) {
      if (inputs.get(index) instanceof Input.Square square) {
        operators.add(square.matrix());
      }
    }
    return operators;
  }
}
