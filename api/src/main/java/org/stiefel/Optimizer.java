package org.stiefel;

/** Solves and explains problems. The engine's {@code Stiefel} is one; threads may share it. */
public interface Optimizer {
  /**
   * Solves a problem. A run that does not converge is no error: see {@link Result#status}.
   *
   * @throws InvalidInputException if the problem is malformed or ill-posed
   * @throws PluginException if a plugin or callback misbehaves
   */
  Result solve(Problem problem, Options options);

  /** Solves a problem with the default options. */
  default Result solve(Problem problem) {
    return solve(problem, Options.defaults());
  }

  /** Says which theorem covers a problem and why, without solving it. */
  Explanation explain(Problem problem);
}
