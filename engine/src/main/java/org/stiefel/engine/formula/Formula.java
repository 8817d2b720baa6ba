package org.stiefel.engine.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.linear.Symmetric;

/**
 * A checked problem: an objective over n×k matrices.
 *
 * @param root the function that is optimized, in the sense of {@code minimizes}
 * @param wrapping what turns its value into the user's objective
 * @param matrices every symmetric matrix: those of atoms and composers, and the metric
 * @param assumedSigns the sign, ±1, of each denominator that is not proved to keep it
 * @param callsUser whether evaluating it runs a user's lambda or operator, which need not be safe
 *     to call from several threads
 */
public record Formula(
    Term root,
    boolean minimizes,
    Wrapping wrapping,
    List<Input> inputs,
    int n,
    int k,
    @Nullable Symmetric metric,
    List<Symmetric> matrices,
    Map<Term, Integer> assumedSigns,
    boolean callsUser) {

  /** Another objective over the same inputs. */
  public Formula with(Term other, boolean minimize) {
    return with(other, minimize, Wrapping.NONE);
  }

  /** The same objective, as a monotone function of {@code inner}. */
  public Formula with(Term inner, boolean minimize, Wrapping around) {
    return new Formula(
        inner, minimize, around, inputs, n, k, metric, matrices, assumedSigns, callsUser);
  }

  /** The same objective, which is refused wherever one of these terms shows another sign. */
  public Formula assuming(Map<Term, Integer> signs) {
    return new Formula(root, minimizes, wrapping, inputs, n, k, metric, matrices, signs, callsUser);
  }

  /** What has been assumed of the matrices so far without proof, in words. */
  public List<String> assumptions() {
    return matrices.stream().map(Symmetric::assumption).flatMap(Optional::stream).toList();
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
