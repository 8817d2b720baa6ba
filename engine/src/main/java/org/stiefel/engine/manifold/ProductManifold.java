package org.stiefel.engine.manifold;

import java.util.List;
import java.util.stream.IntStream;
import org.stiefel.kernel.Dense;

/** Several unknowns, each on a manifold of its own. Every operation acts on each in turn. */
final class ProductManifold implements Manifold {
  private final List<Unknown> unknowns;
  private final List<Manifold> factors;

  ProductManifold(List<Unknown> unknowns) {
    this.unknowns = unknowns;
    factors = unknowns.stream().map(unknown -> Manifold.of(List.of(unknown))).toList();
  }

  private interface Update {
    void apply(Manifold factor, Dense x, Dense mx);
  }

  /** Where only some unknowns have a metric, the others' rows of MX are a copy of X. */
  private void update(Update update, Dense x, Dense mx) {
    for (int i = 0; i < factors.size(); i++) {
      Dense own = unknowns.get(i).padded(x);
      Dense image = unknowns.get(i).padded(mx);
      boolean plain = unknowns.get(i).metric() == null;
      update.apply(factors.get(i), own, plain ? own : image);
      if (plain) {
        image.set(own);
      }
    }
  }

  private Dense rows(int unknown, Dense x) {
    return unknowns.get(unknown).of(x);
  }

  private List<Dense> squares(Dense stack) {
    List<Dense> padded = Manifold.squares(stack);
    return IntStream.range(0, padded.size())
        .mapToObj(i -> unknowns.get(i).squareOf(padded.get(i)))
        .toList();
  }

  @Override
  public boolean admits(Dense x) {
    return unknowns.stream().allMatch(unknown -> unknown.admits(unknown.of(x)));
  }

  @Override
  public Dense infeasibility(Dense x, Dense mx) {
    Dense stack = overlap(x, mx);
    squares(stack).forEach(square -> square.addDiagonal(-1));
    return stack;
  }

  @Override
  public void applyMetric(Dense x, Dense mx) {
    update(Manifold::applyMetric, x, mx);
  }

  @Override
  public void polar(Dense x, Dense mx) {
    update(Manifold::polar, x, mx);
  }

  @Override
  public void makeFeasibleQuickly(Dense x, Dense mx) {
    update(Manifold::makeFeasibleQuickly, x, mx);
  }

  @Override
  public void toDirection(Dense gradient, Dense direction) {
    for (int i = 0; i < factors.size(); i++) {
      factors.get(i).toDirection(rows(i, gradient), unknowns.get(i).padded(direction));
    }
  }

  @Override
  public double dualNorm(Dense gradient) {
    double norm = 0;
    for (int i = 0; i < factors.size(); i++) {
      norm = Math.hypot(norm, factors.get(i).dualNorm(rows(i, gradient)));
    }
    return norm;
  }

  @Override
  public Dense overlap(Dense x, Dense y, Dense out) {
    List<Dense> squares = squares(out);
    for (int i = 0; i < factors.size(); i++) {
      factors.get(i).overlap(rows(i, x), rows(i, y), squares.get(i));
    }
    return out;
  }

  @Override
  public Dense multiply(double weight, Dense x, Dense stack, double keep, Dense out) {
    List<Dense> squares = squares(stack);
    for (int i = 0; i < factors.size(); i++) {
      factors
          .get(i)
          .multiply(weight, rows(i, x), squares.get(i), keep, unknowns.get(i).padded(out));
    }
    return out;
  }

  @Override
  public double sizeOfTerms(Dense x, Dense stack) {
    List<Dense> squares = squares(stack);
    double size = 0;
    for (int i = 0; i < factors.size(); i++) {
      size = Math.hypot(size, factors.get(i).sizeOfTerms(rows(i, x), squares.get(i)));
    }
    return size;
  }

  @Override
  public Dense newStack(Dense x) {
    return x.field().zeros(factors.size() * x.columns, x.columns);
  }
}
