package org.stiefel.spi;

import org.stiefel.Explanation;
import org.stiefel.Inputs;
import org.stiefel.Optimizer;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;

/** A named problem, such as {@code olda}, which {@code stiefel solve} builds from named inputs. */
public interface Application extends Service {
  /** The inputs that it takes, as in "A B [theta]". */
  String usage();

  /**
   * The problem for these inputs. The caller may still set k, a metric or the sense.
   *
   * @throws org.stiefel.InvalidInputException if an input is missing, unknown or unusable
   */
  Problem problem(Inputs inputs);

  /** Solves the problem made from these inputs. Override it for an iteration of your own. */
  default Result solve(Optimizer optimizer, Problem problem, Inputs inputs, Options options) {
    return optimizer.solve(problem, options);
  }

  /** Explains the problem made from these inputs. Override it together with {@link #solve}. */
  default Explanation explain(Optimizer optimizer, Problem problem, Inputs inputs) {
    return optimizer.explain(problem);
  }
}
