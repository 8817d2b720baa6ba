package org.stiefel.engine;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;
import org.stiefel.spi.Arguments;
import org.stiefel.spi.Atom;
import org.stiefel.spi.AtomicFunction;
import org.stiefel.spi.Cores;
import org.stiefel.spi.Declaration;
import org.stiefel.spi.Derivative;
import org.stiefel.spi.NepvMatrix;
import org.stiefel.spi.Parameter;
import org.stiefel.spi.ScalarAtom;

/** tr(PᵀAP) + u/2 · Σ ρᵢ² for the density ρ, with an H(P) of its own. It counts its potentials. */
final class MeanField implements AtomicFunction, ScalarAtom {
  final AtomicInteger potentials = new AtomicInteger();

  private final double repulsion;
  private final Declaration declaration;

  private record Potential(double[] entries) {}

  MeanField(double repulsion, boolean dear) {
    this.repulsion = repulsion;
    Declaration own = Declaration.none().rotationInvariant().withNepvMatrix();
    declaration = dear ? own.withDearEvaluations() : own;
  }

  @Override
  public String name() {
    return "meanfield";
  }

  @Override
  public String description() {
    return "a one-particle energy plus a local repulsion";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.operator("A"), Parameter.rowMapOrIdentity("F"));
  }

  @Override
  public Atom bind(Arguments arguments) {
    return this;
  }

  @Override
  public Declaration declaration() {
    return declaration;
  }

  /** u·ρ. */
  private double[] potential(Cores at) {
    return at.shared(
            Potential.class,
            () -> {
              potentials.incrementAndGet();
              Matrix squares = at.core("F").map(entry -> repulsion * entry * entry);
              return new Potential(
                  squares.times(Matrix.of(squares.columns(), 1, (i, j) -> 1)).toRowMajor());
            })
        .entries;
  }

  @Override
  public double value(Cores at) {
    return at.core("A").trace()
        + Arrays.stream(potential(at)).map(v -> v * v).sum() / (2 * repulsion);
  }

  @Override
  public void differentiate(Cores at, Derivative out) {
    out.add("A", Matrix.identity(at.core("A").rows()));
    out.add("F", SymmetricOperator.diagonal(potential(at)).times(at.core("F")).times(2));
  }

  @Override
  public void addNepvMatrix(Cores at, NepvMatrix out) {
    out.addOperator("A", 2);
    out.addMapped("F", SymmetricOperator.diagonal(potential(at)).scaled(2));
  }
}
