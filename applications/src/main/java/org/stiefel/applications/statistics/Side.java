package org.stiefel.applications.statistics;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.data.View;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;

/**
 * One table as a problem sees it: statistics of its variables, and the way from them back to the
 * table's columns. The variables are the columns that take part, centred and scaled; for wide data
 * or dependent columns, their coordinates in an orthonormal basis.
 */
public final class Side {
  private final Columns columns;
  private final @Nullable Dense basis;
  private final Summary summary;

  /** Why the variables are not the columns, if they are not. */
  private final List<String> remarks;

  /** For each of the table's columns, the variance of its rounding. */
  private final double[] rounding;

  Side(Columns columns, @Nullable Dense basis, Summary summary, List<String> remarks) {
    this(columns, basis, summary, remarks, new double[columns.total()]);
  }

  private Side(
      Columns columns,
      @Nullable Dense basis,
      Summary summary,
      List<String> remarks,
      double[] rounding) {
    this.rounding = rounding;
    this.remarks = remarks;
    this.columns = columns;
    this.basis = basis;
    this.summary = summary;
  }

  /** From the statistics of all of a table's columns. */
  public static Side of(Schema schema, Summary raw, Treatment treatment) {
    Columns columns =
        new Columns(schema, raw.mean().toRowMajor(), raw.variances().toRowMajor(), treatment);
    return new Side(columns, null, raw.of(columns), List.of());
  }

  /** The same, for columns that were rounded with these variances. */
  Side rounded(double[] variances) {
    return new Side(columns, basis, summary, remarks, variances);
  }

  /**
   * This side without the directions in which its samples do not vary. A ratio would spend scores
   * on those, since they add nothing to its denominator. They stay where the covariance is not
   * formed, or once time is up.
   */
  public Side varying(Deadline deadline) {
    return reduced(this::without, deadline);
  }

  /**
   * The same where each variable must stay a column: those that follow from others are left out.
   * Wide data keeps all, since there any column follows from the others by chance.
   */
  public Side independent(Deadline deadline) {
    return summary.count() > order() ? reduced(this::withParts, deadline) : this;
  }

  private Side reduced(Function<Dependence, Side> reduction, Deadline deadline) {
    if (basis != null || !summary.within().isFormed()) {
      return this;
    }
    return deadline.prepare(
        () -> Dependence.in(summary.total(), columns.shares(rounding)).map(reduction).orElse(this),
        () -> this);
  }

  private Side withParts(Dependence dependence) {
    int[] parts = dependence.parts;
    Matrix choice = Matrix.of(order(), parts.length, (i, j) -> i == parts[j] ? 1 : 0);
    List<String> derived =
        IntStream.range(0, order())
            .filter(j -> Arrays.binarySearch(parts, j) < 0)
            .mapToObj(columns::name)
            .toList();
    String remark =
        "%s: columns that follow linearly from others were set aside: %s"
            .formatted(schema().name(), Labels.some(derived));
    return new Side(columns, Storage.dense(choice), summary.combined(choice), List.of(remark));
  }

  private Side without(Dependence dependence) {
    int count = order() - dependence.basis.columns;
    String remark =
        "%s: the columns %s are linearly dependent, so %s in which the samples do not vary %s set aside"
            .formatted(
                schema().name(),
                Labels.some(Arrays.stream(dependence.related).mapToObj(columns::name).toList()),
                count == 1 ? "the direction" : count + " directions",
                count == 1 ? "was" : "were");
    return new Side(
        columns,
        dependence.basis,
        summary.combined(Storage.matrix(dependence.basis)),
        List.of(remark));
  }

  /** Rows that belong to the variables of {@code whole}, as rows for those of its varying part. */
  Matrix narrow(Side whole, Matrix rows) {
    return basis == null || whole.basis != null ? rows : Storage.matrix(basis).transposeTimes(rows);
  }

  /** The table's name and columns. */
  public Schema schema() {
    return columns.schema;
  }

  /** The statistics of the variables. */
  public Summary summary() {
    return summary;
  }

  /** The number of variables. */
  public int order() {
    return basis == null ? columns.count() : basis.columns;
  }

  /** What was done to the columns that the user did not ask for. */
  public List<String> notices() {
    return Stream.concat(columns.notices().stream(), remarks.stream()).toList();
  }

  /** Refuses a k above the number of variables. */
  public void requireRoomFor(int k) {
    if (k > order()) {
      throw new InvalidInputException(
          "k is %d, but %s has only %d %s; lower k to at most %d"
              .formatted(
                  k,
                  schema().name(),
                  order(),
                  basis == null ? "usable columns" : "independent directions among its samples",
                  order()));
    }
  }

  /** The mean diagonal entry that a covariance of the variables has over the columns. */
  public double meanDiagonal(Covariance covariance) {
    return covariance.variances().sum() / columns.count();
  }

  /** The sum of the variances of the columns that take part. */
  public double totalVariance() {
    return columns.totalVariance();
  }

  /** The mean of each of the table's columns. */
  public double[] mean() {
    return columns.mean();
  }

  /** The variance of each of the table's columns. */
  public double[] variances() {
    return columns.variances();
  }

  /** The variables of rows of the table's width, which are not centred here. */
  public Matrix variables(Matrix rows) {
    Dense picked = columns.pick(Storage.dense(rows));
    return Storage.matrix(basis == null ? picked : picked.times(basis));
  }

  /** The matrix W for which rows · W is {@link #variables} times {@code point}. */
  public Matrix weights(Matrix point) {
    Dense p = Storage.dense(point);
    Dense kept = basis == null ? p : basis.times(p);
    Dense scaled = new Dense(kept.rows, kept.columns).combineRows(0, 1, columns.factors(), kept);
    return Storage.matrix(columns.spread(scaled));
  }

  /** The loadings of all the table's columns, from those of the variables. */
  public Matrix lift(Matrix point) {
    Dense p = Storage.dense(point);
    return Storage.matrix(columns.spread(basis == null ? p : basis.times(p)));
  }

  /** The transpose of {@link #lift}. */
  public Matrix restrict(Matrix loadings) {
    Dense p = columns.gather(Storage.dense(loadings));
    return Storage.matrix(basis == null ? p : basis.transposeTimes(p));
  }

  /** An operator on the table's columns as one on the variables; stored if that is cheap. */
  public SymmetricOperator restrict(String name, SymmetricOperator whole) {
    if (whole.order() != columns.total()) {
      throw new InvalidInputException(
          "%s has order %d, but %s has %d columns"
              .formatted(name, whole.order(), schema().name(), columns.total()));
    }
    if (order() == columns.total()) {
      return whole;
    }
    SymmetricOperator part = SymmetricOperator.of(order(), x -> restrict(whole.times(lift(x))));
    return summary.within().isFormed() ? SymmetricOperator.of(part.toDense()) : part;
  }

  /** The model's view, from the loadings of the variables. */
  public View view(Matrix point) {
    return columns.view(lift(point));
  }

  Columns columns() {
    return columns;
  }
}
