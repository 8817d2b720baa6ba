package org.stiefel.engine.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.engine.input.Input;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.manifold.Unknown;
import org.stiefel.kernel.Field;

/**
 * A checked problem: an objective over n×k matrices.
 *
 * @param root the function that is optimized, in the sense of {@code minimizes}
 * @param wrapping what turns its value into the user's objective
 * @param field that of P
 * @param unknowns the blocks of rows of P, each with orthonormal columns; as a rule one
 * @param matrices every symmetric matrix: those of atoms and composers, and the metric
 * @param assumedSigns the sign, ±1, of each denominator that is not proved to keep it
 * @param callsUser whether evaluating it runs a user's lambda or operator, which need not be safe
 *     to call from several threads
 * @param evaluations counts the points at which any form of the objective is evaluated
 */
public record Formula(
    Term root,
    boolean minimizes,
    Wrapping wrapping,
    List<Input> inputs,
    int n,
    int k,
    Field field,
    List<Unknown> unknowns,
    List<Symmetric> matrices,
    Map<Term, Integer> assumedSigns,
    boolean callsUser,
    LongAdder evaluations) {

  /** Another objective over the same inputs. */
  public Formula with(Term other, boolean minimize) {
    return with(other, minimize, Wrapping.NONE);
  }

  /** The same objective, as a monotone function of {@code inner}. */
  public Formula with(Term inner, boolean minimize, Wrapping around) {
    return new Formula(
        inner,
        minimize,
        around,
        inputs,
        n,
        k,
        field,
        unknowns,
        matrices,
        assumedSigns,
        callsUser,
        evaluations);
  }

  /** The same objective, written as {@code form} over other inputs and unknowns. */
  public Formula over(
      Term form, List<Input> others, List<Unknown> blocks, int columns, List<Symmetric> all) {
    int rows = blocks.stream().mapToInt(Unknown::rows).sum();

    return new Formula(
        form,
        minimizes,
        wrapping,
        others,
        rows,
        columns,
        field,
        blocks,
        all,
        Map.of(),
        callsUser,
        evaluations);
  }

  /** The same objective, which is refused wherever one of these terms shows another sign. */
  public Formula assuming(Map<Term, Integer> signs) {
    return new Formula(
        root,
        minimizes,
        wrapping,
        inputs,
        n,
        k,
        field,
        unknowns,
        matrices,
        signs,
        callsUser,
        evaluations);
  }

  /** The same problem, in which each square unknown is a rotation. */
  Formula proper() {
    if (field == Field.COMPLEX) {
      throw new InvalidInputException(
          "--proper asks for real rotations, but the problem is complex; leave it out");
    }
    Formula proper =
        over(
            root,
            inputs,
            unknowns.stream().map(unknown -> unknown.proper(k)).toList(),
            k,
            matrices);
    if (!proper.isProper()) {
      throw new InvalidInputException(
          "--proper asks for rotations, which are square, but no unknown has as many columns as"
              + " rows; leave it out, or raise k");
    }
    return proper;
  }

  /** Whether an unknown must be a rotation. */
  public boolean isProper() {
    return unknowns.stream().anyMatch(unknown -> unknown.orientation() != 0);
  }

  /** Whether some unknowns have fewer columns than others. */
  public boolean isPadded() {
    return unknowns.stream().anyMatch(unknown -> unknown.width(k) < k);
  }

  public boolean hasSeveralUnknowns() {
    return unknowns.size() > 1;
  }

  /** The metric of a lone unknown, if it has one. */
  public @Nullable Symmetric metric() {
    return hasSeveralUnknowns() ? null : unknowns.get(0).metric();
  }

  /** What has been assumed of the matrices so far without proof, in words. */
  public List<String> assumptions() {
    return matrices.stream().map(Symmetric::assumption).flatMap(Optional::stream).toList();
  }

  /** The operators among the inputs of an atom. */
  public List<Symmetric> operatorsOf(Leaf leaf) {
    List<Symmetric> operators = new ArrayList<>();
    for (int index : leaf.inputs.values()) {
      inputs.get(index).operator().ifPresent(operators::add);
    }
    return operators;
  }
}
