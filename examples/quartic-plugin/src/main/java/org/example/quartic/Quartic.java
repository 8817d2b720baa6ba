package org.example.quartic;

import java.util.List;
import java.util.function.Function;
import org.stiefel.spi.Arguments;
import org.stiefel.spi.Atom;
import org.stiefel.spi.AtomicFunction;
import org.stiefel.spi.Bound;
import org.stiefel.spi.Cores;
import org.stiefel.spi.Declaration;
import org.stiefel.spi.Derivative;
import org.stiefel.spi.Parameter;
import org.stiefel.spi.ScalarAtom;
import org.stiefel.spi.Sign;

/** Σᵢⱼ (XP)ᵢⱼ⁴, the objective of quartimax rotation and of ℓ⁴ dictionary learning. */
public final class Quartic implements AtomicFunction, ScalarAtom {
  @Override
  public String name() {
    return "quartic";
  }

  @Override
  public String description() {
    return "the sum of the fourth powers of the entries of XP";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.rowMap("X"));
  }

  @Override
  public Atom bind(Arguments arguments) {
    return this;
  }

  /** f is convex and homogeneous of degree 4, so tr(P̂ᵀ∇f(P)) ≤ f(P̂) + 3f(P). */
  @Override
  public Declaration declaration() {
    return Declaration.npdo(Bound.inequality(1, 3));
  }

  @Override
  public Sign sign(Function<String, Sign> coreSign) {
    return Sign.NONNEGATIVE;
  }

  @Override
  public double value(Cores at) {
    return at.core("X").map(y -> y * y * y * y).sum();
  }

  @Override
  public void differentiate(Cores at, Derivative out) {
    out.add("X", at.core("X").map(y -> 4 * y * y * y));
  }
}
