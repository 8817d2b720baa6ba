package org.stiefel.engine.ascent;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.Approach;
import org.stiefel.Options;
import org.stiefel.PluginException;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.linear.RealOnly;
import org.stiefel.engine.manifold.Manifold;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Interruption;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.solver.Ansatz;
import org.stiefel.solver.Ascent;
import org.stiefel.solver.AscentStrategy;
import org.stiefel.solver.Direction;
import org.stiefel.solver.Iterate;
import org.stiefel.solver.Structure;
import org.stiefel.solver.Subspace;
import org.stiefel.solver.Tuning;
import org.stiefel.spi.SolverStrategy;

/** What a solver is handed: a {@link Site} that it may move, under a {@link Monitor}. */
public final class Climb implements Ascent {
  /** Solvers that hand over to each other this deep do so without end. */
  private static final int DEEPEST_HANDOVER = 32;

  private final Site site;
  private final Monitor monitor;
  private final int depth;

  /** The solvers that are at work on this site, the present one last. */
  private final List<String> chain;

  private @Nullable Point candidate;

  public Climb(Site site, Monitor monitor) {
    this(site, monitor, 0, List.of());
  }

  private Climb(Site site, Monitor monitor, int depth, List<String> chain) {
    this.chain = chain;
    this.site = site;
    this.monitor = monitor;
    this.depth = depth;
  }

  /** A climb that is part of this one. */
  Climb nested(Site other, Monitor watching) {
    return new Climb(other, watching, depth + 1, List.of());
  }

  @Override
  public void handOver(String solver) {
    SolverStrategy strategy = site.setting.solvers().apply(solver);
    site.requireFree();
    if (depth > DEEPEST_HANDOVER) {
      throw new PluginException("the solver " + solver + " hands over to itself without end");
    }
    // A solver that stands in for one of auto's may itself fall back on auto.
    boolean circular =
        present().equals(Setting.AUTO) && !solver.equals(Setting.AUTO) && chain.contains(solver);
    if (monitor.isOver() || circular) {
      return;
    }
    site.forgetRefusals();
    boolean inTurn = site.unknowns() > 1 && !site.setting.takesSeveralUnknowns(solver);
    monitor.enter(inTurn ? Sweep.nameFor(solver) : solver, site.point);
    try {
      if (inTurn) {
        Sweep.repeat(this, site, solver, monitor);
      } else {
        Plugins.runSolver(
            solver,
            () -> {
              strategy.run(
                  new Climb(
                      site,
                      monitor,
                      depth + 1,
                      Stream.concat(chain.stream(), Stream.of(solver)).toList()));
              site.requireFree();
            });
      }
    } finally {
      monitor.leave();
    }
  }

  @Override
  public void handOverTo(AscentStrategy solver) {
    site.requireFree();
    if (!monitor.isOver()) {
      monitor.enter(solver.name(), site.point);
      try {
        solver.climb(this);
      } finally {
        monitor.leave();
      }
    }
  }

  private String present() {
    return chain.isEmpty() ? options().solver() : chain.get(chain.size() - 1);
  }

  @Override
  public Ascent until(Predicate<Iterate> enough) {
    return new Climb(
        site, new Until(monitor, point -> enough.test(new PointView(point))), depth, chain);
  }

  @Override
  public Options options() {
    return site.setting.options();
  }

  @Override
  public Tuning tuning() {
    return site.setting.tuning();
  }

  @Override
  public Structure structure() {
    return new SiteStructure(site);
  }

  @Override
  public boolean takesSeveralUnknowns(String name) {
    return site.setting.takesSeveralUnknowns(name);
  }

  @Override
  public boolean isFinished() {
    return site.isStuck() || monitor.isFinished();
  }

  @Override
  public boolean isInterrupted() {
    return monitor.isInterrupted();
  }

  @Override
  public int steps() {
    return monitor.steps();
  }

  @Override
  public double work() {
    return site.point.maximand.meter.total();
  }

  @Override
  public double error() {
    return monitor.error(site.point);
  }

  @Override
  public Iterate current() {
    return new PointView(site.point);
  }

  @Override
  public Direction newDirection() {
    return new DenseDirection(site.point.maximand.zeros(), true);
  }

  @Override
  public void precondition(Direction residual, Direction out) {
    site.stepPreconditioner()
        .apply(DenseDirection.read(residual), DenseDirection.write(out, residual));
  }

  @Override
  public boolean moveTo(Iterate next) {
    return site.moveTo(PointView.of(next, site.point.maximand), monitor);
  }

  @Override
  public void moveToClosedForm() {
    site.requireFree();
    Dense x = monitor.isOver() ? null : ClosedForm.of(site).orElse(null);
    if (x != null) {
      // This one step may be all of the run's work, so it counts even if time ran out meanwhile.
      Interruption.never(() -> site.take(new Point(site.point.maximand).moveTo(x), monitor));
      // A stopped eigensolver may have exact eigenvectors that are not the top ones.
      Interruption.forWork(Double.POSITIVE_INFINITY).poll();
    }
  }

  @Override
  public Ansatz newAnsatz(Approach approach) {
    requireOneUnknown("an ansatz");
    return site.safeguard(approach, monitor);
  }

  @Override
  public LocalModel newTangentModel() {
    return new LocalModel(site.point, site.preconditioner);
  }

  @Override
  public Subspace openSubspace() {
    requireOneUnknown("a subspace");
    site.requireFree();
    return new SearchSpace(this, site, monitor);
  }

  private void requireOneUnknown(String what) {
    if (site.unknowns() > 1) {
      throw new IllegalStateException(
          what + " belongs to one unknown; hand over to a solver that takes only one");
    }
  }

  @Override
  public void inEigenbasis(Consumer<Ascent> climb) {
    site.requireFree();
    if (structure().eigenbasisPrice() == Double.POSITIVE_INFINITY) {
      throw new IllegalStateException("this problem has no eigenbasis to offer");
    }
    site.setLent(true);
    try {
      Eigenbasis.visit(site, rotated -> lend(climb, rotated, monitor));
    } finally {
      site.setLent(false);
    }
  }

  /** Lets a solver's own code climb on another site, which it must leave with no subspace open. */
  private void lend(Consumer<Ascent> climb, Site other, Monitor watching) {
    climb.accept(nested(other, watching));
    other.requireFree();
    other.setLent(true); // It is discarded, and takes no more steps.
  }

  @Override
  public boolean tryMirrorImages(Consumer<Ascent> climb) {
    site.requireFree();
    boolean hasStepsLeft = steps() < options().maxIterations() && !isInterrupted();
    return hasStepsLeft
        && structure().hasMirrorImages()
        && Mirror.improve(site, monitor, (image, watching) -> lend(climb, image, watching));
  }

  @Override
  public Matrix point() {
    return current().position().toMatrix();
  }

  @Override
  public double value() {
    return site.point.value();
  }

  @Override
  public double residual() {
    return site.point.residual();
  }

  @Override
  public Matrix ascentDirection() {
    return ascentDirection(newDirection()).toMatrix();
  }

  @Override
  public Direction ascentDirection(Direction out) {
    Maximand maximand = site.point.maximand;
    maximand.manifold.toDirection(site.point.gradient(maximand.zeros()), DenseDirection.write(out));
    return out;
  }

  @Override
  public boolean offer(Matrix proposal) {
    if (site.point.x().isComplex()) {
      throw new RealOnly();
    }
    return offerEntries(proposal);
  }

  @Override
  public boolean offer(Direction proposal) {
    return offerEntries(Storage.operand(DenseDirection.read(proposal)));
  }

  private boolean offerEntries(Operand proposal) {
    Dense x = Plugins.checked("the solver " + present(), proposal, site.rows(), site.columns());
    Point trial = candidate == null ? new Point(site.point.maximand) : candidate;
    candidate = trial;
    return !isFinished() && site.moveTo(trial.moveTo(Manifold.nearUnit(x)), monitor);
  }
}
