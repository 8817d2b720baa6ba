package org.stiefel.engine.formula;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.stiefel.InvalidInputException;
import org.stiefel.engine.input.Input;
import org.stiefel.engine.input.OperatorInput;
import org.stiefel.engine.input.Within;
import org.stiefel.engine.linear.Partition;
import org.stiefel.engine.linear.RowSizes;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.manifold.Unknown;
import org.stiefel.kernel.Dense;

/**
 * Turns a formula in one P into one in several unknowns, its blocks of rows. Each trace tr(PᵀAP)
 * becomes a trace for each block on the diagonal of A, plus one for the part that couples them.
 */
final class Splitting {
  /** In a metric scaled to a unit diagonal, a row outside the blocks below this is rounding. */
  private static final double ROUNDING = 1e-13;

  private final Formula whole;
  private final List<Integer> sizes;
  private final Partition partition;
  private final List<Input> inputs = new ArrayList<>();

  private Splitting(Formula whole, List<Integer> sizes) {
    this.whole = whole;
    this.sizes = sizes;
    partition = new Partition(sizes);
  }

  /** Splits a formula, given the sizes of the blocks and the metrics of the first so many. */
  static Formula of(Formula whole, List<Integer> sizes, List<Symmetric> metrics) {
    check(sizes, whole.n(), whole.k());
    if (sizes.size() == 1) {
      return whole;
    }
    Splitting splitting = new Splitting(whole, sizes);
    Symmetric metric = whole.metric();
    List<Unknown> unknowns =
        splitting.unknowns(metric == null ? metrics : splitting.blocksOf(metric));
    Term root = Arithmetic.substitute(whole.root(), leaf -> Double.NaN, splitting::split);
    List<Symmetric> matrices = new ArrayList<>(whole.matrices());
    splitting.inputs.stream()
        .map(input -> input.operator().orElseThrow())
        .filter(part -> !matrices.contains(part))
        .forEach(matrices::add);
    return whole.over(root, List.copyOf(splitting.inputs), unknowns, whole.k(), matrices);
  }

  private static void check(List<Integer> sizes, int n, int k) {
    long sum = sizes.stream().mapToLong(Integer::longValue).sum();
    if (sum != n || sizes.stream().anyMatch(size -> size < 1)) {
      throw new InvalidInputException(
          "the blocks %s must be positive and add up to %d, the number of rows of P, but add up to %d"
              .formatted(sizes, n, sum));
    }
    for (int i = 0; i < sizes.size(); i++) {
      if (k > sizes.get(i)) {
        throw new InvalidInputException(
            "k is %d, but block %d has only %d rows; lower k".formatted(k, i + 1, sizes.get(i)));
      }
    }
  }

  private List<Unknown> unknowns(List<Symmetric> metrics) {
    return IntStream.range(0, sizes.size())
        .mapToObj(
            i ->
                new Unknown(
                    partition.top(i), sizes.get(i), i < metrics.size() ? metrics.get(i) : null))
        .toList();
  }

  /** The blocks of a metric, which must have nothing outside them. */
  private List<Symmetric> blocksOf(Symmetric metric) {
    Symmetric coupling = partition.coupling(metric).orElse(null);
    if (coupling != null) {
      RowSizes units = metric.sizes();
      Dense probe =
          units.equilibrate(metric.field().random(whole.n(), 1, new SplittableRandom(17)));
      if (units.equilibrate(coupling.operator().times(probe)).maxAbs() > ROUNDING) {
        throw new InvalidInputException(
            "the metric couples different blocks, but each block has a constraint of its own; make"
                + " it block diagonal");
      }
    }
    return IntStream.range(0, sizes.size())
        .mapToObj(i -> partition.own(metric, i).orElseThrow())
        .toList();
  }

  private Term split(Leaf leaf) {
    List<Symmetric> operators = whole.operatorsOf(leaf);
    if (!leaf.isQuadratic(whole.k()) || operators.size() != 1 || leaf.inputs.size() != 1) {
      throw new IllegalArgumentException(leaf + " is no trace, and cannot be split into blocks");
    }
    Symmetric matrix = operators.get(0);
    List<Term> parts = new ArrayList<>();
    for (int i = 0; i < sizes.size(); i++) {
      int block = i;
      partition
          .own(matrix, i)
          .ifPresent(own -> parts.add(part(leaf, matrix, own, partition.top(block))));
    }
    partition.coupling(matrix).ifPresent(coupling -> parts.add(part(leaf, matrix, coupling, 0)));
    return Arithmetic.sum(parts, Collections.nCopies(parts.size(), 1.0));
  }

  private Leaf part(Leaf leaf, Symmetric matrix, Symmetric part, int top) {
    inputs.add(new Within(new OperatorInput(part), top, part.order(), 0));
    int index = inputs.size() - 1;
    return leaf.on(leaf.text.replace("(" + matrix.name(), "(" + part.name()), input -> index);
  }
}
