package org.stiefel.engine.formula;

import java.util.ArrayList;
import java.util.List;
import org.stiefel.internal.Text;
import org.stiefel.spi.Composition;

/** A node of a checked objective. Terms are compared by identity; equal text means equal value. */
public abstract sealed class Term permits Term.Constant, Term.Call, Leaf {
  /** The {@link #length} of a scalar. */
  public static final int SCALAR = 0;

  /** The sub-expression as a formula. */
  public final String text;

  /** The number of entries of a vector, or {@link #SCALAR}. */
  public final int length;

  Term(String text, int length) {
    this.text = text;
    this.length = length;
  }

  /** This term and all below it, each after its arguments. */
  public List<Term> postOrder() {
    List<Term> order = new ArrayList<>();
    collect(order);
    return order;
  }

  private void collect(List<Term> order) {
    if (this instanceof Call call) {
      for (Term argument : call.arguments) {
        argument.collect(order);
      }
    }
    order.add(this);
  }

  /** The atoms below this term, from left to right. */
  public List<Leaf> leaves() {
    List<Leaf> leaves = new ArrayList<>();
    for (Term term : postOrder()) {
      if (term instanceof Leaf leaf) {
        leaves.add(leaf);
      }
    }
    return leaves;
  }

  @Override
  public String toString() {
    return text;
  }

  /** A number. */
  public static final class Constant extends Term {
    public final double value;

    Constant(double value) {
      super(Text.number(value), SCALAR);
      this.value = value;
    }
  }

  /** A φ of other terms. */
  public static final class Call extends Term {
    public final Composition phi;
    public final List<Term> arguments;

    /** Whether φ takes its one vector argument whole; otherwise it acts entry by entry. */
    public final boolean takesVector;

    /** How messages name it. */
    public final String who;

    /** Whether the text needs parentheses as a factor or a base. */
    final boolean infix;

    Call(
        String text,
        boolean infix,
        int length,
        Composition phi,
        List<Term> arguments,
        boolean takesVector) {
      super(text, length);
      this.phi = phi;
      this.arguments = List.copyOf(arguments);
      this.takesVector = takesVector;
      this.who = infix ? text : "the composer " + text;
      this.infix = infix;
    }
  }
}
