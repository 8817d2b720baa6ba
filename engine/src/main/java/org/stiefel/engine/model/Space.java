package org.stiefel.engine.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.formula.Term;
import org.stiefel.engine.input.Input;
import org.stiefel.engine.input.Within;
import org.stiefel.engine.linear.Basis;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Lanczos;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.manifold.Unknown;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Field;

/**
 * The inputs of an objective in one system of coordinates. Threads may share it.
 *
 * <p>In the coordinates of a basis W with WᵀMW = I, an operator is WᵀAW, a block is WᵀD and a row
 * map is FW. That one change serves LOCG's subspaces, the metric and Newton's eigenbasis.
 */
public final class Space {
  private static final int LANCZOS_STEPS = 200;

  /** The Lanczos recurrence needs M⁻¹ to be nearly a fixed linear map. */
  private static final double INVERSE_ACCURACY = 1e-10;

  /** Fewer Lanczos steps may have missed an end of the spectrum altogether. */
  private static final int FEWEST_STEPS = 20;

  /** The share of its width to which a range is estimated, and by which it is then widened. */
  private static final double RANGE_ACCURACY = 0.01;

  public final int n;

  /** That of P. The inputs of a complex P may be real. */
  public final Field field;

  public final List<Input> inputs;
  public final List<Unknown> unknowns;

  /** The metric of a lone unknown, if it has one. */
  public final @Nullable Symmetric metric;

  private final List<Symmetric> operators = new ArrayList<>();
  private final List<Symmetric> metrics = new ArrayList<>();
  private final AtomicLong products;
  private final Range[] ranges;

  /** An interval that holds all eigenvalues of an operator, relative to the metric. */
  public record Range(double low, double high) {}

  /**
   * A space over these inputs.
   *
   * @param products where to count the products of its operators with blocks
   */
  private Space(Field field, List<Unknown> unknowns, List<Input> inputs, AtomicLong products) {
    this.field = field;
    this.unknowns = unknowns;
    this.inputs = inputs;
    this.products = products;
    Unknown last = unknowns.get(unknowns.size() - 1);
    n = last.top() + last.rows();
    metric = hasSeveralUnknowns() ? null : last.metric();
    ranges = new Range[inputs.size()];
    for (Input input : inputs) {
      input.operator().ifPresent(operators::add);
    }
    for (Unknown unknown : unknowns) {
      if (unknown.metric() != null) {
        metrics.add(unknown.metric());
      }
    }
  }

  /** A space of one unknown, whose products are not counted among those of the solve. */
  public Space(Field field, int n, List<Input> inputs, @Nullable Symmetric metric) {
    this(field, List.of(new Unknown(0, n, metric)), inputs, new AtomicLong());
  }

  /** The user's own coordinates. */
  public static Space of(Formula formula) {
    return new Space(formula.field(), formula.unknowns(), formula.inputs(), new AtomicLong());
  }

  /** The space of one of the unknowns alone, over these inputs. */
  Space of(Unknown unknown, List<Input> own) {
    return new Space(field, List.of(unknown.alone()), own, products);
  }

  /**
   * The space of a lone unknown within a basis that begins with P, over these inputs. Its products
   * are not counted.
   */
  public Space around(int order, List<Input> reduced) {
    return new Space(
        field,
        List.of(new Unknown(0, order, 0, null, Math.abs(unknowns.get(0).orientation()))),
        reduced,
        new AtomicLong());
  }

  public boolean hasSeveralUnknowns() {
    return unknowns.size() > 1;
  }

  /** Whether an input acts on all of several unknowns. */
  public boolean couples(int input) {
    return inputs.get(input) instanceof Within within && within.rows() == n;
  }

  /** The operators that act on one unknown alone. */
  public List<Symmetric> operatorsOf(Unknown unknown) {
    return IntStream.range(0, inputs.size())
        .filter(i -> !couples(i) && inputs.get(i).top() == unknown.top())
        .mapToObj(inputs::get)
        .flatMap(input -> input.operator().stream())
        .toList();
  }

  /** The metrics of the unknowns that have one. */
  public List<Symmetric> metrics() {
    return metrics;
  }

  /** An n×n matrix of zeros. */
  public Dense square() {
    return field.zeros(n, n);
  }

  /** The memory of such a matrix. */
  public double bytesOfSquare() {
    return (double) Double.BYTES * field.parts() * n * n;
  }

  public long products() {
    return products.get();
  }

  /** Adds the products of a space that has kept a count of its own. */
  public void countAlso(Space other) {
    products.addAndGet(other.products());
  }

  /** Writes the image of X under one of this space's inputs, and counts an operator's product. */
  public void multiply(Input input, Dense x, Dense image) {
    Symmetric matrix = input.operator().orElse(null);
    if (matrix != null && !(matrix.operator() instanceof Operator.Diagonal)) {
      products.incrementAndGet();
    }
    input.multiply(x, image);
  }

  /** Counts a product of an operator that was not made through {@link #multiply}. */
  public void countProduct() {
    products.incrementAndGet();
  }

  /** The operator inputs. */
  public List<Symmetric> operators() {
    return operators;
  }

  /** Whether all operators have their entries at hand, and the constraint is PᵀP = I. */
  public boolean isDense() {
    return metric == null
        && (n <= Symmetric.SMALL
            || (!operators().isEmpty() && operators().stream().allMatch(Symmetric::isDense)));
  }

  /** Whether a weighted sum of the operators and the metric is best held as a dense matrix. */
  public boolean hasDensePencil() {
    return matrices().allMatch(Symmetric::isDense)
        ? n <= Symmetric.SMALL || !operators().isEmpty()
        : matrices().allMatch(matrix -> matrix.operator().isStored())
            && matrices().anyMatch(matrix -> matrix.operator() instanceof Operator.Full);
  }

  /** Whether a weighted sum of the operators and the metric is best held as a sparse matrix. */
  public boolean hasSparsePencil() {
    return n > Symmetric.SMALL
        && matrices().allMatch(matrix -> matrix.operator() instanceof Operator.Sparse);
  }

  private Stream<Symmetric> matrices() {
    return Stream.concat(operators().stream(), metrics.stream());
  }

  /** Whether an operator or the metric has rows of very different sizes. */
  public boolean isGraded() {
    boolean graded = false;
    for (Symmetric matrix : operators) {
      graded |= matrix.sizes().isGraded();
    }
    for (Symmetric matrix : metrics) {
      graded |= matrix.sizes().isGraded();
    }
    return graded;
  }

  /**
   * Decomposes a matrix that is made of this space's operators, as accurately as they are known.
   * Only the first {@code count} vectors need be there.
   */
  public Eigen decompose(Dense matrix, int count) {
    return isGraded() ? Eigen.ofGraded(matrix) : Eigen.top(matrix, count);
  }

  /** The operator of a term that is one atom of one operator. */
  public Optional<Symmetric> operatorOf(Term term) {
    return term instanceof Leaf leaf && leaf.inputs.size() == 1
        ? inputs.get(leaf.firstInput()).operator()
        : Optional.empty();
  }

  /** The cost, in dense multiply-adds, of the products of all inputs with one column. */
  public double cost() {
    double cost = 0;
    for (Symmetric matrix : metrics) {
      cost += matrix.operator().cost();
    }
    for (Input input : inputs) {
      cost += input.cost();
    }
    return cost;
  }

  /** The same for so many columns. */
  public double cost(int columns) {
    double extra =
        matrices()
            .map(Symmetric::operator)
            .mapToDouble(a -> a.cost(columns) - columns * a.cost())
            .sum();
    return columns * cost() + extra;
  }

  /** This space in the coordinates of a basis W, which has WᵀMW = I wherever it changes rows. */
  public Space in(Basis basis) {
    List<Unknown> changed = new ArrayList<>();
    for (Unknown unknown : unknowns) {
      Basis part = basis.part(unknown.top(), unknown.rows());
      changed.add(part instanceof Basis.Identity ? unknown : unknown.in(part));
    }
    return new Space(
        field, changed, inputs.stream().map(input -> input.in(basis)).toList(), products);
  }

  /** This space in the coordinates of a dense basis W with WᵀMW = I. */
  public Space in(Dense basis) {
    return in(new Basis.Full(basis));
  }

  /** Bounds on the spectrum of an operator input: exact if it is small, else widened estimates. */
  public synchronized Range range(int input) {
    if (ranges[input] == null) {
      Symmetric matrix = inputs.get(input).operator().orElseThrow();
      if (metric == null && n <= Symmetric.SMALL) {
        double[] values = Eigen.valuesOf(matrix.entries());
        ranges[input] = new Range(values[n - 1], values[0]);
      } else {
        ranges[input] =
            estimate(
                matrix.operator(),
                metric == null ? BlockMap.IDENTITY : metric.inverse().solver(INVERSE_ACCURACY));
      }
    }
    return ranges[input];
  }

  /** An interval around the spectrum of T·A, from Lanczos steps. */
  public Range estimate(BlockMap operator, BlockMap inverseMetric) {
    Lanczos lanczos =
        new Lanczos(operator, inverseMetric, field.random(n, 1, new SplittableRandom(4)));
    lanczos.run(
        LANCZOS_STEPS,
        ritz ->
            lanczos.steps() >= FEWEST_STEPS
                && Math.max(ritz.lowError(), ritz.highError())
                    < RANGE_ACCURACY * (ritz.high() - ritz.low()));
    Lanczos.Ritz ritz = lanczos.ritz();
    double margin = RANGE_ACCURACY * (ritz.high() - ritz.low());
    return new Range(
        ritz.low() - ritz.lowError() - margin, ritz.high() + ritz.highError() + margin);
  }

  /** To be called when the entries of a reduced space have been overwritten. */
  public synchronized void forgetRanges() {
    Arrays.fill(ranges, null);
  }
}
