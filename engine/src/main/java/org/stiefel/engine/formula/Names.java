package org.stiefel.engine.formula;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.stiefel.Inputs;
import org.stiefel.InvalidInputException;
import org.stiefel.MatrixExpression;
import org.stiefel.Objective;
import org.stiefel.engine.linear.Operands;
import org.stiefel.internal.Node;
import org.stiefel.internal.Notation;
import org.stiefel.internal.Place;
import org.stiefel.internal.Storage;
import org.stiefel.internal.Text;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;

/** What the names in a formula stand for: the items of its loops, its inputs, and its unknowns. */
final class Names {
  private final Inputs inputs;
  private final Set<String> functions;
  private final Map<String, MatrixExpression> unknowns;
  private final Set<String> used = new HashSet<>();
  private final List<String> items = new ArrayList<>();
  private final Map<String, List<Objective>> sources = new HashMap<>();

  Names(Inputs inputs, Set<String> functions) {
    this.inputs = inputs;
    this.functions = functions;
    unknowns = inputs.unknowns();
  }

  /** Reads the body of some loops, whose names hide any others meanwhile. */
  Objective within(List<Notation.Loop> loops, Supplier<Objective> body) {
    int outer = items.size();
    loops.forEach(loop -> items.addAll(loop.names()));
    Objective result = body.get();
    items.subList(outer, items.size()).clear();
    return result;
  }

  /** The value of a name that is not called. */
  Objective value(String name, Place place) {
    if (items.contains(name)) {
      return new Notation.At(place, new Notation.Item(name));
    }
    if (inputs.isNumber(name)) {
      return Objective.constant(inputs.number(name));
    }
    MatrixExpression unknown = unknowns.get(name);
    if (unknown != null) {
      used.add(name);
      return new Notation.At(place, unknown.toObjective());
    }
    if (inputs.has(name)) {
      return new Notation.At(place, at(place, () -> given(name)));
    }
    if (unknowns.isEmpty() && name.equals(Notation.UNKNOWN)) {
      return new Notation.At(place, new Notation.Variable(name, 0));
    }
    throw missing(name, place);
  }

  private InvalidInputException missing(String name, Place place) {
    return place.error(
        functions.contains(name)
            ? name + " is a function and needs parentheses"
            : "missing input: give it as "
                + name
                + "=…, or name it in --unknowns; "
                + Text.unknown("input", name, inputs.names()));
  }

  private Objective given(String name) {
    return inputs.isArray(name)
        ? new Notation.GivenArray(inputs.array(name).named(name))
        : new Notation.Given(inputs.matrix(name).named(name));
  }

  /** The matrices of a stack, or the entries of a vector. */
  List<Objective> items(String name, Place place) {
    if (!inputs.has(name) && !items.contains(name)) {
      throw missing(name, place);
    }
    if (items.contains(name) || unknowns.containsKey(name)) {
      throw place.error(
          "a loop runs over an input that is a stack or a vector, which " + name + " is not");
    }
    return at(place, () -> sources.computeIfAbsent(name, this::source));
  }

  private List<Objective> source(String name) {
    List<Objective> source = new ArrayList<>();
    if (inputs.isStack(name)) {
      for (Operand matrix : inputs.stack(name)) {
        source.add(new Notation.Given(matrix.named(name + "[" + (source.size() + 1) + "]")));
      }
    } else {
      Operand vector =
          inputs.isNumber(name)
              ? Matrix.ofRowMajor(1, 1, inputs.number(name))
              : inputs.matrix(name);
      if (Math.min(vector.rows(), vector.columns()) > 1) {
        throw new InvalidInputException(
            name
                + " is a "
                + vector.rows()
                + "×"
                + vector.columns()
                + " matrix, but a loop runs over a stack or a vector");
      }
      Dense entries =
          Operands.block(name, vector).copy().folded(0, vector.rows() * vector.columns(), 1);
      for (int i = 0; i < entries.rows; i++) {
        Operand entry = Storage.operand(entries.rows(i, i + 1)).named(name + "[" + (i + 1) + "]");
        source.add(
            entries.isComplex() ? new Notation.Given(entry) : new Node.Constant(entries.get(i, 0)));
      }
    }
    if (source.isEmpty()) {
      throw new InvalidInputException(name + " is empty");
    }
    return source;
  }

  private static <T> T at(Place place, Supplier<T> lookUp) {
    try {
      return lookUp.get();
    } catch (InvalidInputException e) {
      throw place.error(String.valueOf(e.getMessage()));
    }
  }

  /** The whole formula, once it is known to use every unknown that was declared. */
  Objective withUnknowns(Objective formula) {
    for (String name : unknowns.keySet()) {
      if (!used.contains(name)) {
        throw new InvalidInputException("the formula does not use the unknown " + name);
      }
    }
    return formula;
  }
}
