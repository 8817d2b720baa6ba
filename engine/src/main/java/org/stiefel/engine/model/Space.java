package org.stiefel.engine.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.formula.Input;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.formula.Term;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Lanczos;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.RowMap;
import org.stiefel.engine.linear.RowSizes;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Products;

/**
 * The inputs of an objective in one system of coordinates. Threads may share it.
 *
 * <p>In the coordinates of a basis W with WᵀMW = I, an operator is WᵀAW, a block is WᵀD and a row
 * map is FW. That one change serves LOCG's subspaces, the metric and Newton's eigenbasis.
 */
public final class Space {
  private static final int LANCZOS_STEPS = 200;

  public final int n;
  public final List<Input> inputs;
  public final @Nullable Symmetric metric;

  private final AtomicLong products;
  private final Range[] ranges;

  /** An interval that holds all eigenvalues of an operator, relative to the metric. */
  public record Range(double low, double high) {}

  /**
   * A space over these inputs.
   *
   * @param products where to count the products of its operators with blocks
   */
  public Space(int n, List<Input> inputs, @Nullable Symmetric metric, AtomicLong products) {
    this.n = n;
    this.inputs = inputs;
    this.metric = metric;
    this.products = products;
    this.ranges = new Range[inputs.size()];
  }

  /** The user's own coordinates. */
  public static Space of(Formula formula) {
    return new Space(formula.n(), formula.inputs(), formula.metric(), new AtomicLong());
  }

  public long products() {
    return products.get();
  }

  /** y = A·x for one of this space's operators, counted. */
  public void multiply(Symmetric matrix, Dense x, Dense y) {
    if (!(matrix.operator() instanceof Operator.Diagonal)) {
      products.incrementAndGet();
    }
    matrix.operator().apply(x, y);
  }

  /** The operator inputs. */
  public List<Symmetric> operators() {
    List<Symmetric> operators = new ArrayList<>();
    for (Input input : inputs) {
      if (input instanceof Input.Square square) {
        operators.add(square.matrix());
      }
    }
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
    return Stream.concat(operators().stream(), Stream.ofNullable(metric));
  }

  /** Whether an operator or the metric has rows of very different sizes. */
  public boolean isGraded() {
    boolean graded = metric != null && metric.sizes().isGraded();
    for (Input input : inputs) {
      graded |= input instanceof Input.Square square && square.matrix().sizes().isGraded();
    }
    return graded;
  }

  /**
   * Decomposes a matrix that is made of this space's operators, as accurately as they are known.
   */
  public Eigen decompose(Dense matrix) {
    return isGraded() ? Eigen.ofGraded(matrix) : Eigen.of(matrix);
  }

  /** The operator of a term that is one atom of one operator. */
  public Optional<Symmetric> operatorOf(Term term) {
    return term instanceof Leaf leaf
            && leaf.inputs.size() == 1
            && inputs.get(leaf.inputs.values().iterator().next()) instanceof Input.Square square
        ? Optional.of(square.matrix())
        : Optional.empty();
  }

  /** The cost, in dense multiply-adds, of the products of all inputs with one column. */
  public double cost() {
    double cost = metric == null ? 0 : metric.operator().cost();
    for (Input input : inputs) {
      if (input instanceof Input.Square square) {
        cost += square.matrix().operator().cost();
      } else if (input instanceof Input.Rows rows) {
        cost += 2 * rows.map().cost();
      }
    }
    return cost;
  }

  /**
   * This space in the coordinates of a basis W with WᵀMW = I.
   *
   * @param operator gives WᵀAW
   */
  public Space in(Dense basis, Function<Symmetric, Operator> operator) {
    List<Input> changed = new ArrayList<>();
    for (Input input : inputs) {
      if (input instanceof Input.Square square) {
        Operator image = operator.apply(square.matrix());
        changed.add(new Input.Square(new Symmetric(input.name(), image, RowSizes.of(image))));
      } else if (input instanceof Input.Tall tall) {
        changed.add(new Input.Tall(input.name(), basis.transposeTimes(tall.matrix())));
      } else {
        RowMap map = ((Input.Rows) input).map();
        changed.add(new Input.Rows(input.name(), new RowMap.Full(map.times(basis))));
      }
    }
    return new Space(basis.columns, changed, null, products);
  }

  /** This space in the coordinates of a basis W with WᵀMW = I. */
  public Space in(Dense basis) {
    return in(basis, matrix -> new Operator.Full(projection(matrix.operator(), basis)));
  }

  private static Dense projection(Operator operator, Dense basis) {
    Dense image =
        operator instanceof Operator.Full full
            ? Products.interruptibly(full.entries(), basis)
            : operator.times(basis);
    return Products.interruptibly(basis.transpose(), image).symmetrize();
  }

  /** Bounds on the spectrum of an operator input: exact if it is small, else widened estimates. */
  public synchronized Range range(int input) {
    if (ranges[input] == null) {
      Symmetric matrix = ((Input.Square) inputs.get(input)).matrix();
      if (metric == null && n <= Symmetric.SMALL) {
        double[] values = Eigen.valuesOf(matrix.entries());
        ranges[input] = new Range(values[n - 1], values[0]);
      } else {
        ranges[input] =
            estimate(
                matrix.operator(),
                metric == null ? BlockMap.IDENTITY : metric.inverse().solver(1e-10),
                n);
      }
    }
    return ranges[input];
  }

  /** An interval around the spectrum of T·A, from Lanczos steps. */
  public static Range estimate(BlockMap operator, BlockMap inverseMetric, int n) {
    Lanczos lanczos =
        new Lanczos(operator, inverseMetric, Dense.random(n, 1, new SplittableRandom(4)));
    lanczos.run(
        LANCZOS_STEPS,
        ritz ->
            lanczos.steps() >= 20
                && Math.max(ritz.lowError(), ritz.highError()) < 0.01 * (ritz.high() - ritz.low()));
    Lanczos.Ritz ritz = lanczos.ritz();
    double margin = 0.01 * (ritz.high() - ritz.low());
    return new Range(
        ritz.low() - ritz.lowError() - margin, ritz.high() + ritz.highError() + margin);
  }

  /** To be called when the entries of a reduced space have been overwritten. */
  public synchronized void forgetRanges() {
    Arrays.fill(ranges, null);
  }
}
