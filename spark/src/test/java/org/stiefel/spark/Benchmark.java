package org.stiefel.spark;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.stiefel.Result;

/**
 * Times {@link OrthogonalLda} on samples that the executors generate, and counts what Spark moves.
 * Run it as {@code spark/submit Benchmark tall} or {@code spark/submit Benchmark wide}.
 */
public final class Benchmark {
  private static final int CLASSES = 4;
  private static final int DENSE_FEATURES = 50;
  private static final int SPARSE_FEATURES = 100_000;
  private static final int ENTRIES_PER_ROW = 50;

  private Benchmark() {}

  /** Takes "tall", or "wide" and optionally a metric. */
  public static void main(String[] args) throws Exception {
    try (SparkSession session = SparkSession.builder().getOrCreate()) {
      if (List.of(args).contains("wide")) {
        String metric = args.length > 1 ? args[1] : "identity";
        measure(
            "100000 features, metric " + metric,
            new OrthogonalLda().setRidge(0.01).setMetric(metric),
            frame(session, 200_000, 2, Benchmark::sparse));
        return;
      }
      for (int i = 0; i < 4; i++) {
        measure("warm-up", new OrthogonalLda(), frame(session, 3_000_000, 4, Benchmark::dense));
      }
      for (long millions : new long[] {1, 2, 5, 10}) {
        measure(
            millions + " million rows",
            new OrthogonalLda(),
            frame(session, millions * 1_000_000, 4, Benchmark::dense));
      }
    }
  }

  private static void measure(String name, OrthogonalLda estimator, Dataset<Row> rows)
      throws Exception {
    var context = rows.sparkSession().sparkContext();
    Traffic traffic = new Traffic();
    context.addSparkListener(traffic);
    var memory = ManagementFactory.getMemoryMXBean();
    var heaps =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .toList();
    memory.gc();
    heaps.forEach(MemoryPoolMXBean::resetPeakUsage);
    long start = System.nanoTime();
    Result result = estimator.fit(rows).result().orElseThrow();
    double seconds = (System.nanoTime() - start) / 1e9;
    long peak = heaps.stream().mapToLong(pool -> pool.getPeakUsage().getUsed()).sum();
    memory.gc();
    context.listenerBus().waitUntilEmpty();
    context.removeSparkListener(traffic);
    System.out.printf(
        Locale.ROOT,
        "%s: %.2f s, %d jobs, %d kB to the driver, driver heap %d MB at peak and %d MB after%n "
            + " %s%n",
        name,
        seconds,
        traffic.jobs.get(),
        traffic.bytes.get() / 1000,
        peak / 1_000_000,
        memory.getHeapMemoryUsage().getUsed() / 1_000_000,
        result);
  }

  private static Dataset<Row> frame(
      SparkSession session,
      long rows,
      int partitions,
      Function2<SplittableRandom, Integer, Vector> features) {
    StructType schema =
        new StructType()
            .add("features", SQLDataTypes.VectorType())
            .add("label", DataTypes.IntegerType);
    MapFunction<Long, Row> sample =
        id -> {
          int label = (int) (id % CLASSES);
          return RowFactory.create(features.call(new SplittableRandom(id), label), label);
        };
    return session.range(0, rows, 1, partitions).map(sample, Encoders.row(schema));
  }

  /** Uniform noise; each class raises its own share of the features. */
  private static Vector dense(SplittableRandom random, int label) {
    double[] values = new double[DENSE_FEATURES];
    Arrays.setAll(values, j -> random.nextDouble() + (j % CLASSES == label ? 0.1 : 0));
    return Vectors.dense(values);
  }

  /** Like words in a text: a few are common and most are rare, and each class has favourites. */
  private static Vector sparse(SplittableRandom random, int label) {
    int[] words =
        random
            .doubles(ENTRIES_PER_ROW)
            .mapToInt(u -> (int) (u * u * SPARSE_FEATURES))
            .map(word -> random.nextInt(5) == 0 ? word - word % CLASSES + label : word)
            .sorted()
            .distinct()
            .toArray();
    return Vectors.sparse(SPARSE_FEATURES, words, random.doubles(words.length, 0.5, 1.5).toArray());
  }

  private static final class Traffic extends SparkListener {
    final AtomicInteger jobs = new AtomicInteger();
    final AtomicLong bytes = new AtomicLong();

    @Override
    public void onJobStart(SparkListenerJobStart start) {
      jobs.incrementAndGet();
    }

    @Override
    public void onTaskEnd(SparkListenerTaskEnd end) {
      bytes.addAndGet(end.taskMetrics().resultSize());
    }
  }
}
