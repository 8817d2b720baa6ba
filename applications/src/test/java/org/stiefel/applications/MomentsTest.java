package org.stiefel.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.stiefel.applications.Samples.normal;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.stiefel.Options;
import org.stiefel.applications.statistics.Moments;
import org.stiefel.applications.statistics.Observations;
import org.stiefel.applications.statistics.Pair;
import org.stiefel.applications.statistics.Pass;
import org.stiefel.applications.statistics.Side;
import org.stiefel.applications.statistics.Summary;
import org.stiefel.applications.statistics.Treatment;
import org.stiefel.data.Batch;
import org.stiefel.data.Table;
import org.stiefel.matrix.Matrix;

class MomentsTest {
  private final List<String> labels = Samples.labels(900, 11);

  /** Multiples of 2⁻²⁰, to which 1e9 can be added without rounding. */
  private final Matrix x = normal(900, 4, 1).map(v -> Math.rint(v * 0x1p20) * 0x1p-20);

  private void assertMatchesTwoPasses(Summary summary) {
    assertThat(summary.count()).isEqualTo(900);
    assertThat(summary.classes()).isEqualTo(labels.subList(0, 11));
    assertThat(summary.within().matrix().toDense().minus(Truth.within(x, labels)).norm())
        .isLessThan(1e-14);
    assertThat(summary.total().matrix().toDense().minus(Truth.covariance(x, x)).norm())
        .isLessThan(1e-14);
  }

  @Test
  void aLargeOffsetCostsNoDigits() {
    Summary summary = new Moments(4).add(x.map(v -> v + 1e9), labels).summary();
    assertMatchesTwoPasses(summary);
    assertThat(summary.mean().get(0, 0)).isCloseTo(1e9 + x.columns(0, 1).sum() / 900, within(3e-7));
  }

  @Test
  void partsMergeInAnyOrderAfterTravelling() throws IOException, ClassNotFoundException {
    Moments merged = new Moments(4);
    for (int[] range : new int[][] {{500, 900}, {3, 3}, {0, 1}, {8, 500}, {1, 8}}) {
      Moments part = new Moments(4);
      for (int i = range[0]; i < range[1]; i++) {
        part.add(x.rows(i, i + 1).map(v -> v + 1e9).toRowMajor(), labels.get(i));
      }
      merged = travelled(part).merge(travelled(merged));
    }
    assertMatchesTwoPasses(merged.summary());
  }

  private static Moments travelled(Moments moments) throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(moments);
    }
    return (Moments)
        new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }

  @Test
  void wideSamplesKeepTheirFaintDirections() {
    Matrix rows = Samples.graded(normal(50, 9, 2), 1e-10).transpose();
    Matrix repeated = Matrix.of(18, 50, (i, j) -> rows.get(i % 9, j));
    Side side =
        new Pass(
                Observations.labelled(Table.of(repeated, Samples.labels(18, 2))),
                Options.defaults())
            .side(Treatment.varying(false));
    assertThat(side.order()).isEqualTo(8);
    Matrix basis = side.lift(Matrix.identity(8));
    Matrix centred = Truth.centred(repeated);
    assertThat(Truth.defect(basis)).isLessThan(1e-13);
    assertThat(centred.times(basis).times(basis.transpose()).minus(centred).norm())
        .isLessThan(1e-13);
  }

  @Test
  void rowsThatEitherTableDroppedAreLeftOutOfBoth() {
    Table left = new Gappy(Table.of(x.columns(0, 3)), Set.of(0, 7, 899));
    Table right = new Gappy(Table.of(x.columns(3, 4)), Set.of(7, 8, 400));
    Treatment treatment = Treatment.varying(false);
    Pair pair =
        new Pass(Observations.paired(left, right), Options.defaults()).pair(treatment, treatment);
    Matrix common = new Gappy(Table.of(x), Set.of(0, 7, 8, 400, 899)).toMatrix();
    assertThat(pair.x().summary().count()).isEqualTo(895);
    assertThat(
            pair.cross().minus(Truth.covariance(common.columns(0, 3), common.columns(3, 4))).norm())
        .isLessThan(1e-14);
  }

  /** A table with rows that lack their numbers, in batches of a size of its own. */
  private record Gappy(Table whole, Set<Integer> gaps) implements Table {
    @Override
    public String name() {
      return whole.name();
    }

    @Override
    public List<String> columns() {
      return whole.columns();
    }

    @Override
    public boolean hasHeader() {
      return false;
    }

    @Override
    public boolean hasLabels() {
      return false;
    }

    @Override
    public Table select(List<String> names) {
      return names.isEmpty() ? whole.select(names) : new Gappy(whole.select(names), gaps);
    }

    @Override
    public Cursor open() {
      Matrix all = whole.toMatrix();
      PrimitiveIterator.OfLong rows =
          LongStream.range(0, all.rows()).filter(i -> !gaps.contains((int) i)).iterator();
      return () -> {
        LongStream.Builder taken = LongStream.builder();
        for (int i = 0; i < 17 * all.columns() && rows.hasNext(); i++) {
          taken.add(rows.nextLong());
        }
        long[] at = taken.build().toArray();
        Matrix values = Matrix.of(at.length, all.columns(), (i, j) -> all.get((int) at[i], j));
        return at.length == 0 ? null : Batch.of(values, List.of(), at);
      };
    }
  }
}
