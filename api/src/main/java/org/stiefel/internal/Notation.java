package org.stiefel.internal;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.stiefel.Objective;
import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.Operand;
import org.stiefel.spi.MatrixFunction;

/**
 * The nodes of matrix notation. Their values may be matrices, and their shapes are not yet checked.
 * The engine rewrites a tree that has any into one of atoms and composers.
 */
public sealed interface Notation extends Node {
  /** The name of the unknown, unless others are declared. */
  String UNKNOWN = "P";

  /** A node with its place in a formula. */
  record At(Place place, Objective node) implements Notation {}

  /** A given matrix. */
  record Given(Operand matrix) implements Notation {}

  /** A given array: a number, a vector or a matrix. */
  record GivenArray(NdArray array) implements Notation {}

  /** A matrix with orthonormal columns: so many, or k if that is 0. */
  record Variable(String name, int columns) implements Notation {}

  /** The present item of a {@link Loop}. */
  record Item(String name) implements Notation {}

  /** An operator or a word of the language, with its operands. */
  record Operation(Operator operator, List<Objective> operands) implements Notation {}

  /** A call of a matrix function, to be looked up by name unless {@code function} is given. */
  record Applied(String name, @Nullable MatrixFunction function, Objective argument)
      implements Notation {}

  /** As an argument of a call: one argument for each pass of the loops, the last innermost. */
  record Each(List<Loop> loops, Objective body) implements Notation {}

  /** Gives each name in turn the items of its source. The sources have one length. */
  record Loop(List<String> names, List<List<Objective>> sources) {}

  /** What an {@link Operation} does. */
  enum Operator {
    PRODUCT("@"),
    TRANSPOSE(".T"),
    ADJOINT(".H"),
    TIMES(".*"),
    DIVIDE("./"),
    POWER(".^"),
    STAR("*"),
    SLASH("/"),
    CARET("^"),
    TRACE("trace"),
    DIAG("diag"),
    SUM("sum"),
    SUMSQ("sumsq"),
    NORM("norm"),
    ROWSUM("rowsum"),
    COLSUM("colsum"),
    REAL("real"),
    IMAG("imag"),
    CONJ("conj"),
    ABS("abs"),
    L1("l1"),
    L21("l21"),
    MIN("min"),
    MAX("max");

    private final String symbol;

    Operator(String symbol) {
      this.symbol = symbol;
    }

    /** The operators that are written as calls, by name. */
    public static Map<String, Operator> words() {
      Map<String, Operator> words = new TreeMap<>();
      for (Operator operator : values()) {
        if (Character.isLetter(operator.symbol.charAt(0))) {
          words.put(operator.symbol, operator);
        }
      }
      return words;
    }

    /** Whether it takes any number of operands. */
    public boolean takesSeveral() {
      return this == MIN || this == MAX;
    }

    /** This operator on these operands. */
    public Operation of(Objective... operands) {
      return new Operation(this, List.of(operands));
    }

    @Override
    public String toString() {
      return symbol;
    }
  }
}
