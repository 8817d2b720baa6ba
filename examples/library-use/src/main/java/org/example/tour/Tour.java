package org.example.tour;

import static org.stiefel.atoms.trace.TraceAtoms.lin;
import static org.stiefel.atoms.trace.TraceAtoms.quad;

import com.google.inject.AbstractModule;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.ojalgo.matrix.decomposition.SingularValue;
import org.ojalgo.matrix.store.RawStore;
import org.stiefel.Iteration;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.engine.Stiefel;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;

/** Solves four problems whose maxima are known, and fails if it misses one. */
public final class Tour {
  private Tour() {}

  /** Prints one line for each problem. */
  public static void main(String[] arguments) {
    Stiefel stiefel = Stiefel.load();
    fromArrays(stiefel);
    fromOjAlgo(stiefel);
    matrixFree(stiefel);
    withOwnBinding();
  }

  /** The maximum of tr(PᵀAP) is the sum of the k largest eigenvalues, here 5 and 3. */
  private static void fromArrays(Stiefel stiefel) {
    double[][] a = {{2, 1, 0}, {1, 2, 0}, {0, 0, 5}};

    Result result = stiefel.solve(Problem.maximize(quad(Matrix.of(a))).columns(2));

    report("arrays", result, 5 + 3);
  }

  /** The maximum of tr(PᵀD) is the sum of the singular values of D. */
  private static void fromOjAlgo(Stiefel stiefel) {
    RawStore d = RawStore.wrap(new double[][] {{4, 1}, {-2, 3}, {0, 5}});

    Result result = stiefel.solve(Problem.maximize(lin(Matrix.of(d))));

    SingularValue<Double> svd = SingularValue.R064.make(d);
    svd.decompose(d);
    report("ojAlgo", result, svd.getTraceNorm());
  }

  /** The second-difference matrix is never stored. Its eigenvalues are 2 + 2 cos(jπ / (n + 1)). */
  private static void matrixFree(Stiefel stiefel) {
    int n = 200;
    int k = 3;
    SymmetricOperator a = SymmetricOperator.of(n, Tour::secondDifference);
    List<Iteration> steps = new ArrayList<>();

    Result result =
        stiefel.solve(
            Problem.maximize(quad(a)).columns(k), Options.defaults().withListener(steps::add));

    report(
        "matrix-free, " + steps.size() + " points heard",
        result,
        IntStream.rangeClosed(1, k)
            .mapToDouble(j -> 2 + 2 * Math.cos(j * Math.PI / (n + 1)))
            .sum());
  }

  private static Matrix secondDifference(Matrix x) {
    int last = x.rows() - 1;
    return Matrix.of(
        x.rows(),
        x.columns(),
        (i, j) ->
            2 * x.get(i, j) - (i > 0 ? x.get(i - 1, j) : 0) - (i < last ? x.get(i + 1, j) : 0));
  }

  /** Every solve that names no options now uses the team's. */
  private static final class TeamDefaults extends AbstractModule {
    @Override
    protected void configure() {
      bind(Options.class).toInstance(Options.defaults().withSolver("npdo-locg"));
    }
  }

  private static void withOwnBinding() {
    Stiefel stiefel = Stiefel.load(new TeamDefaults());

    Result result =
        stiefel.solve(Problem.maximize(quad(SymmetricOperator.diagonal(1, 4, 9, 16))).columns(2));

    if (!result.solver().equals("npdo-locg")) {
      throw new AssertionError("the binding was ignored: " + result.solver() + " ran");
    }
    report("own Guice module", result, 16 + 9);
  }

  private static void report(String what, Result result, double maximum) {
    System.out.printf(Locale.ROOT, "%s: %.9f by %s%n", what, result.objective(), result.solver());
    if (!(Math.abs(result.objective() - maximum) <= 1e-9 * maximum)) {
      throw new AssertionError("the maximum is " + maximum);
    }
  }
}
