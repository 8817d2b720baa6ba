package org.stiefel.engine.run;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stiefel.Approach;
import org.stiefel.engine.analysis.Plan;
import org.stiefel.engine.model.Maximand;
import org.stiefel.spi.Search;
import org.stiefel.spi.SolverStrategy;

/** The providers of the built-in solver strategies. */
public final class Strategies {
  private Strategies() {}

  /** A strategy that works on the engine's own session, with its cached products. */
  abstract static class BuiltIn implements SolverStrategy {
    private final String name;
    private final String description;
    private final @Nullable Approach approach;

    BuiltIn(String name, String description, @Nullable Approach approach) {
      this.name = name;
      this.description = description;
      this.approach = approach;
    }

    abstract void climb(Session session);

    @Override
    public final void run(Search search) {
      if (search instanceof Session session) {
        climb(session);
      } else {
        search.handOver(name);
      }
    }

    @Override
    public final String name() {
      return name;
    }

    @Override
    public final String description() {
      return description;
    }

    @Override
    public final Optional<Approach> approach() {
      return Optional.ofNullable(approach);
    }
  }

  /** The paper's NPDoSCF. */
  public static final class NpdoScf extends BuiltIn {
    public NpdoScf() {
      super("npdo-scf", "repeated polar decomposition of the gradient", Approach.NPDO);
    }

    @Override
    void climb(Session session) {
      session.scf(session.analysis().plan(Approach.NPDO), session.run);
    }
  }

  /** The paper's NPDoLOCG. */
  public static final class NpdoLocg extends BuiltIn {
    public NpdoLocg() {
      super("npdo-locg", "npdo-scf within subspaces of 3k dimensions", Approach.NPDO);
    }

    @Override
    void climb(Session session) {
      session.locg(session.analysis().plan(Approach.NPDO), session.run);
    }
  }

  /** The paper's NEPvSCF. */
  public static final class NepvScf extends BuiltIn {
    public NepvScf() {
      super("nepv-scf", "repeated eigendecomposition of H(P)", Approach.NEPV);
    }

    @Override
    void climb(Session session) {
      session.scf(session.analysis().plan(Approach.NEPV), session.run);
    }
  }

  /** The paper's NEPvLOCG. */
  public static final class NepvLocg extends BuiltIn {
    public NepvLocg() {
      super("nepv-locg", "nepv-scf within subspaces of 3k dimensions", Approach.NEPV);
    }

    @Override
    void climb(Session session) {
      session.locg(session.analysis().plan(Approach.NEPV), session.run);
    }
  }

  /** Trust-region Newton. */
  public static final class TrustRegionNewton extends BuiltIn {
    public TrustRegionNewton() {
      super("newton", "preconditioned trust-region Newton, for ill-conditioned problems", null);
    }

    @Override
    void climb(Session session) {
      session.newton(false);
    }
  }

  /** A paper's method for as long as it progresses well, then Newton. */
  public static final class Auto extends BuiltIn {
    /** Up to this order a full SCF step costs no more than LOCG's inner ones. */
    private static final int SCF_ORDER = 64;

    private static final int LEAST_PATIENCE = 20;
    private static final int MAX_MIRRORS = 2;

    /** With many columns, one step's inner SCF can cost more than Newton's whole eigenbasis. */
    private static final int MANY_COLUMNS = 24;

    private static final double CHEAP_EIGENBASIS = 4;

    /** At this residual the value of a local maximum is known well enough to compare it. */
    private static final double BASIN_KNOWN = 2e-5;

    /** Without an eigenbasis, Newton only has the longer memory of its inner iteration to offer. */
    private static final int MOST_PATIENCE = 1000;

    public Auto() {
      super("auto", "chooses by structure, and hands over to newton when progress is slow", null);
    }

    @Override
    void climb(Session session) {
      Plan plan = session.analysis().preferredPlan();
      Maximand maximand = session.point.maximand;
      double price = session.newton().priceOfEigenbasis();
      double patience = Double.isFinite(price) ? Math.max(LEAST_PATIENCE, price) : MOST_PATIENCE;
      boolean small =
          maximand.space.n
              <= Math.max(session.preconditioning.isSupplied() ? 0 : SCF_ORDER, 3 * maximand.k);
      if (price < CHEAP_EIGENBASIS
          && maximand.space.n > SCF_ORDER
          && maximand.k > MANY_COLUMNS
          && !session.point.maximand.isInvariant()) {
        session.newton(true);
      }
      int mirrors = session.hasMirrorImages() ? MAX_MIRRORS : 0;
      Pace pace;
      do {
        pace = new Pace(session, patience, mirrors > 0 ? BASIN_KNOWN : 0, !small);
        if (small) {
          session.scf(plan, pace);
        } else {
          session.locg(plan, pace);
        }
        if (pace.hasArrived()) {
          mirrors = session.mirror(plan) ? mirrors - 1 : 0;
        }
      } while (pace.hasArrived());
      if (session.run.verdict().isEmpty()) {
        session.newton(true);
      }
      if (session.run.verdict().isEmpty()) {
        session.locg(plan, session.run);
      }
    }
  }
}
