package org.stiefel.engine.spectrum;

import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Lanczos;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Interruption;

/**
 * Roughly where the eigenvalues lie. The Ritz values of a short Lanczos run from a random vector
 * are the nodes of a Gauss rule, whose weights say how many eigenvalues each stands for.
 */
final class Distribution {
  /** They resolve about 1/1000 of the spectrum's width at its ends. */
  private static final int STEPS = 40;

  /** Fewer steps say too little of the ends. */
  private static final int FEWEST_STEPS = 10;

  /** The Lanczos recurrence needs M⁻¹ to be nearly a fixed linear map. */
  private static final double INVERSE_ACCURACY = 1e-10;

  /**
   * The j-th eigenvalue lies about jᵖ below the edge. These are the p of a second-order operator in
   * four dimensions, and of a fourth-order one in one.
   */
  private static final double LEAST_POWER = 0.5;

  private static final double MOST_POWER = 4;

  /** Several nodes may lie in one cluster. This share of its distance from the edge clears it. */
  private static final double CLEARANCE = 0.1;

  /** The nodes, largest first, and the eigenvalues that each stands for. */
  private final double[] nodes;

  private final double[] weights;

  /** For each node, about how many eigenvalues lie above it. */
  private final double[] ranks;

  private final Lanczos.Ritz ends;
  private final boolean discrete;

  /** Surveys a spectrum in full, or until what is known is enough. */
  static Distribution survey(
      Eigenproblem problem, SplittableRandom random, Predicate<Distribution> enough) {
    int n = problem.order();
    Symmetric metric = problem.metric();
    Lanczos lanczos =
        new Lanczos(
            problem::apply,
            metric == null ? BlockMap.IDENTITY : metric.inverse().solver(INVERSE_ACCURACY),
            problem.field().random(n, 1, random));
    Interruption interruption = Interruption.forWork(STEPS * problem.a().cost(1));
    lanczos.run(
        STEPS,
        ritz -> {
          interruption.poll();
          return lanczos.steps() >= FEWEST_STEPS && enough.test(new Distribution(lanczos, n));
        });
    return new Distribution(lanczos, n);
  }

  private Distribution(Lanczos lanczos, int n) {
    discrete = lanczos.isExhausted();
    ends = lanczos.ritz();
    Eigen rule = lanczos.quadrature();
    nodes = rule.values;
    weights = rule.vectors.columnSquares(row -> n);
    ranks = new double[nodes.length];
    double above = 0;
    for (int i = 0; i < nodes.length; i++) {
      ranks[i] = above + weights[i] / 2;
      above += weights[i];
    }
  }

  /** Whether the run ended early, as it does where few eigenvalues are distinct. */
  boolean isDiscrete() {
    return discrete;
  }

  /** The products that the survey took. */
  int steps() {
    return nodes.length;
  }

  /** The extreme nodes, which lie within the spectrum. */
  Lanczos.Ritz ends() {
    return ends;
  }

  /** How far the largest eigenvalue may lie above the largest node. */
  double margin() {
    return Math.min(ends.highError(), nodes[0] - nodes[1]);
  }

  /**
   * A point that very likely has {@code count} eigenvalues well above it. By the inequalities of
   * Chebyshev, Markov and Stieltjes, the nodes above a node weigh no more than the eigenvalues
   * above it do; and their weights are random with the mean 1.
   */
  double below(int count) {
    int i = 0;
    while (i < nodes.length - 1 && ranks[i] - weights[i] / 2 < 2.0 * count) {
      i++;
    }
    return nodes[i] - CLEARANCE * (nodes[0] - nodes[i]);
  }

  /** About the eigenvalue that has so many above it. */
  double at(double rank) {
    if (rank >= ranks[0]) {
      int i = 0;
      while (i < nodes.length - 2 && ranks[i] + weights[i] / 2 < rank) {
        i++;
      }
      // A node's eigenvalues spread over its narrower gap, since the wider one may be empty.
      double spread = nodes[i] - nodes[i + 1];
      spread = i == 0 ? spread : Math.min(spread, nodes[i - 1] - nodes[i]);
      return nodes[i] - spread * Math.min(1, (rank - ranks[i]) / weights[i]);
    }
    double growth = Math.log(slope(2) / slope(0)) / Math.log(middle(2) / middle(0));
    double power = Math.max(LEAST_POWER, Math.min(MOST_POWER, 1 + growth));
    double reach =
        (1 - Math.pow(rank / ranks[0], power)) / (Math.pow(ranks[1] / ranks[0], power) - 1);
    return nodes[0] + reach * (nodes[0] - nodes[1]);
  }

  /** The spacing of the eigenvalues between node i and the next. */
  private double slope(int i) {
    return (nodes[i] - nodes[i + 1]) / (ranks[i + 1] - ranks[i]);
  }

  private double middle(int i) {
    return (ranks[i] + ranks[i + 1]) / 2;
  }
}
