package org.stiefel.engine.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.stiefel.engine.formula.Arithmetic;
import org.stiefel.engine.formula.Compiled;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.formula.Term;
import org.stiefel.engine.input.BlockInput;
import org.stiefel.engine.input.Input;
import org.stiefel.engine.input.Within;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.manifold.Unknown;
import org.stiefel.kernel.Dense;
import org.stiefel.spi.Cores;
import org.stiefel.spi.Declaration;
import org.stiefel.spi.Derivative;
import org.stiefel.spi.VectorAtom;

/**
 * One of several unknowns, with the others held. That is an ordinary problem of one unknown: the
 * atoms of the others are constants, and a coupling tr(PᵀNP) is 2·tr(PᵢᵀD) plus a constant, where D
 * is this unknown's rows of NP. A compiled atom of several unknowns keeps the cores of the others.
 * So all that serves one unknown serves here too.
 */
public final class Held {
  private static final int OTHERS = -1;

  private final Space whole;
  private final Unknown unknown;
  private final Space space;
  private final int position;

  /** For each input of the whole, the index of what it is here, or {@link #OTHERS}. */
  private final int[] indices;

  /** All unknowns, as they were last held. */
  private Dense held = new Dense(0, 0);

  private Held(Maximand joint, Unknown unknown) {
    this.unknown = unknown;
    whole = joint.space;
    position = whole.unknowns.indexOf(unknown);
    indices = new int[whole.inputs.size()];
    List<Input> inputs = new ArrayList<>();
    for (int i = 0; i < indices.length; i++) {
      Within input = (Within) whole.inputs.get(i);
      indices[i] = whole.couples(i) || input.top() == unknown.top() ? inputs.size() : OTHERS;
      if (whole.couples(i)) {
        Operator coupling = input.operator().orElseThrow().operator();
        inputs.add(
            new BlockInput(
                input.name() + "·P",
                whole.field.zeros(unknown.rows(), joint.k),
                () -> unknown.rowsOf(coupling.magnitudes(held))));
      } else if (indices[i] != OTHERS) {
        inputs.add(input.inner());
      }
    }
    space = whole.of(unknown, inputs);
  }

  /** One for each unknown of an objective that has several, for use by one thread. */
  public static List<Held> each(Maximand joint) {
    return joint.space.unknowns.stream().map(unknown -> new Held(joint, unknown)).toList();
  }

  /** This unknown's point, with the value of the whole. It is valid until the next call. */
  public Point at(Point joint) {
    held = joint.x();
    int k = unknown.width(held.columns);
    Block block = new Block(space, k);
    block.x.set(unknown.of(held));
    block.mx.set(unknown.of(joint.block().mx));
    for (int i = 0; i < indices.length; i++) {
      if (whole.couples(i)) {
        blockOf(i).set(unknown.rowsOf(joint.block().image(i)));
      } else if (indices[i] != OTHERS && whole.inputs.get(i).imageRows() > 0) {
        block.image(indices[i]).set(joint.block().image(i).columns(0, k));
      }
    }
    Formula formula = joint.maximand.formula;
    Term root =
        Arithmetic.substitute(
            formula.root(),
            leaf ->
                leaf.length == Term.SCALAR
                        && leaf.inputs.values().stream().allMatch(i -> indices[i] == OTHERS)
                    ? joint.evaluation().valueOf(leaf)
                    : Double.NaN,
            leaf -> restricted(leaf, joint));
    Maximand own =
        joint.maximand.of(
            formula.over(root, space.inputs, space.unknowns, k, space.operators()), space);
    return Point.accepted(own, block).evaluate();
  }

  /** Gives this unknown of the joint point the P of one of its own. */
  public void update(Point joint, Point own) {
    unknown.of(joint.x()).set(own.x());
    unknown.of(joint.block().mx).set(own.block().mx);
    for (int i = 0; i < indices.length; i++) {
      if (indices[i] != OTHERS) {
        whole.multiply(whole.inputs.get(i), joint.x(), joint.block().image(i));
      }
    }
    joint.evaluateChanged(i -> indices[i] != OTHERS);
  }

  private Dense blockOf(int coupling) {
    return space.inputs.get(indices[coupling]).block().orElseThrow();
  }

  private Term restricted(Leaf leaf, Point joint) {
    if (leaf.inputs.values().stream().anyMatch(i -> indices[i] == OTHERS)) {
      return withOthersHeld(leaf, joint);
    }
    int input = leaf.firstInput();
    if (!whole.couples(input)) {
      return leaf.on(leaf.text, i -> indices[i]);
    }
    String text = "lin(" + space.inputs.get(indices[input]).name() + ")";
    Leaf trace = new Leaf(text, new Trace(), Map.of(Trace.BLOCK, indices[input]));
    // The constant is what couples the other unknowns among themselves, and a lone one has none.
    double others =
        whole.unknowns.size() == 2
            ? 0
            : joint.evaluation().valueOf(leaf) - 2 * unknown.rowsOf(held).dot(blockOf(input));
    return Arithmetic.affine(2, trace, others);
  }

  private Leaf withOthersHeld(Leaf leaf, Point joint) {
    Map<String, Integer> own = new LinkedHashMap<>();
    Map<String, Dense> others = new HashMap<>();
    leaf.inputs.forEach(
        (parameter, i) -> {
          if (indices[i] == OTHERS) {
            others.put(parameter, joint.core(i).copy());
          } else {
            own.put(parameter, indices[i]);
          }
        });
    return leaf.as(
        leaf.atom instanceof Compiled compiled
            ? compiled.holding(others, position)
            : new Fixed(joint.evaluation().valuesOf(leaf).copy()),
        own);
  }

  /** A vector that belongs to another unknown. */
  private record Fixed(Dense entries) implements VectorAtom {
    @Override
    public Declaration declaration() {
      return Declaration.none().rotationInvariant();
    }

    @Override
    public void values(Cores at, double[] out) {
      new Dense(1, out.length, out).set(entries);
    }

    @Override
    public void differentiate(Cores at, double[] weights, Derivative out) {}
  }
}
