package demo;

import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.stiefel.Inputs;
import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.spi.Application;
import org.stiefel.spi.Arguments;
import org.stiefel.spi.Atom;
import org.stiefel.spi.AtomicFunction;
import org.stiefel.spi.Bound;
import org.stiefel.spi.Composer;
import org.stiefel.spi.Composition;
import org.stiefel.spi.Cores;
import org.stiefel.spi.Curvature;
import org.stiefel.spi.Declaration;
import org.stiefel.spi.Derivative;
import org.stiefel.spi.FileFormat;
import org.stiefel.spi.Monotonicity;
import org.stiefel.spi.Parameter;
import org.stiefel.spi.ScalarAtom;
import org.stiefel.spi.Search;
import org.stiefel.spi.Service;
import org.stiefel.spi.SolverStrategy;

/** One service of each kind, and some faulty ones. The tests compile them into jars. */
public final class Demo {
  private Demo() {}

  abstract static class Named implements Service {
    @Override
    public String name() {
      return getClass().getSimpleName().toLowerCase();
    }

    @Override
    public String description() {
      return "a demonstration";
    }
  }

  /** The squared norm of XP. */
  public static class Energy extends Named implements AtomicFunction, ScalarAtom {
    @Override
    public List<Parameter> parameters() {
      return List.of(Parameter.rowMap("X"));
    }

    @Override
    public Atom bind(Arguments arguments) {
      return this;
    }

    @Override
    public Declaration declaration() {
      return Declaration.npdo(Bound.inequality(1, 1));
    }

    @Override
    public double value(Cores at) {
      return at.core("X").dot(at.core("X"));
    }

    @Override
    public void differentiate(Cores at, Derivative out) {
      out.add("X", at.core("X").times(2));
    }
  }

  /** Its derivative is half of what it should be. */
  public static final class Halved extends Energy {
    @Override
    public void differentiate(Cores at, Derivative out) {
      out.add("X", at.core("X"));
    }
  }

  /** It has the name of a built-in atom. */
  public static final class Quad extends Energy {}

  /** The energy, beside an array that must have three axes. */
  public static final class Boxed extends Energy {
    @Override
    public List<Parameter> parameters() {
      return List.of(super.parameters().get(0), Parameter.array("box"));
    }

    @Override
    public Atom bind(Arguments arguments) {
      if (arguments.array("box").rank() != 3) {
        throw new InvalidInputException("box is " + arguments.array("box"));
      }
      return this;
    }
  }

  /** It cannot be made. */
  public static final class Unborn extends Energy {
    public Unborn() {
      throw new IllegalStateException("no licence file");
    }
  }

  /** It describes itself by what it was given. */
  public static final class Wired extends Energy {
    @Inject private Options options;
    private String partner;

    @Inject
    public void meet(@jakarta.inject.Named("newton") SolverStrategy solver) {
      partner = solver.name();
    }

    @Override
    public String description() {
      return "has " + options.solver() + " and " + partner;
    }
  }

  /** Its one injection point is a public method. */
  public static final class Called extends Energy {
    @Inject
    public void take(Options options) {}
  }

  /** It asks for something that nothing binds. */
  public static final class Needy extends Energy {
    @Inject private Runnable unbound;
  }

  /** Three times its argument. */
  public static final class Triple extends Named implements Composer {
    @Override
    public List<Parameter> parameters() {
      return List.of(Parameter.scalar("x"));
    }

    @Override
    public Composition bind(Arguments arguments) {
      return Composition.of(
          x -> 3 * x[0], x -> new double[] {3}, Curvature.AFFINE, Monotonicity.INCREASING);
    }
  }

  /** Steepest ascent, with halving of the step. */
  public static final class Steepest extends Named implements SolverStrategy {
    @Override
    public void run(Search search) {
      double step = 0.25;
      while (!search.isFinished() && step > 1e-12) {
        if (!search.offer(search.point().plus(search.ascentDirection().times(step)))) {
          step /= 2;
        }
      }
    }
  }

  /** The sum of the smallest eigenvalues. */
  public static final class Lowest extends Named implements Application {
    @Override
    public String usage() {
      return "A";
    }

    @Override
    public Problem problem(Inputs inputs) {
      return Problem.minimize(Objective.call("quad", inputs.matrix("A")));
    }
  }

  /** A diagonal matrix, one entry to a line. */
  public static class Diagonal extends Named implements FileFormat {
    @Override
    public List<String> extensions() {
      return List.of("diag");
    }

    @Override
    public Operand read(Path file) throws IOException {
      List<String> lines = Files.readAllLines(file);
      int n = lines.size();
      return Matrix.of(n, n, (i, j) -> i == j ? Double.parseDouble(lines.get(i)) : 0);
    }
  }

  /** It claims an extension that is taken. */
  public static final class Greedy extends Diagonal {
    @Override
    public List<String> extensions() {
      return List.of("csv");
    }
  }
}
