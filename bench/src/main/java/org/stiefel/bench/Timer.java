package org.stiefel.bench;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The JVM that {@link Factorizations} starts to time one contender. */
public final class Timer {
  /** Begins each line that has a time, to tell it from the JVM's own warnings. */
  static final String PREFIX = "ms ";

  private static final int ROUNDS = 4;
  private static final long ROUND_NANOS = 200_000_000;

  /** A call of more milliseconds than this is warm for most of its time, and is not repeated. */
  private static final double LONG_CALL = 4000;

  /** Keeps the JIT from dropping a call whose result is unused. */
  static volatile @Nullable Object sink;

  private Timer() {}

  /** Whose code runs; see {@link OjAlgo} for its two forms. */
  enum Contender {
    OURS,
    RAW,
    DENSE
  }

  enum Mode {
    /** Goes through the workloads in rounds, and prints the least of each one's medians. */
    WARM,
    /** Prints the time of one call. */
    FIRST,
    /** Loads the classes of all contenders, for a class-data archive. */
    TRAIN
  }

  /** The arguments are a mode, a contender, and indices of workloads. */
  public static void main(String[] args) {
    Contender contender = Contender.valueOf(args[1]);
    List<Workload> workloads =
        Arrays.stream(args).skip(2).map(i -> Workload.ALL.get(Integer.parseInt(i))).toList();
    switch (Mode.valueOf(args[0])) {
      case WARM -> warm(workloads, contender);
      case FIRST -> print(time(workloads.get(0).prepare(contender)));
      case TRAIN -> workloads.forEach(Timer::train);
    }
  }

  private static void warm(List<Workload> workloads, Contender contender) {
    double[] least = new double[workloads.size()];
    for (int round = 0; round < ROUNDS; round++) {
      for (int i = 0; i < least.length; i++) {
        if (least[i] < LONG_CALL) {
          double median = median(workloads.get(i).prepare(contender));
          least[i] = round == 0 ? median : Math.min(least[i], median);
        }
      }
    }
    Arrays.stream(least).forEach(Timer::print);
  }

  private static void train(Workload workload) {
    int rows = Math.min(workload.rows(), 400);
    Workload small = new Workload(workload.kind(), rows, Math.min(workload.columns(), rows));
    for (Contender contender : Contender.values()) {
      time(small.prepare(contender));
    }
  }

  private static double median(Supplier<?> call) {
    DoubleStream.Builder times = DoubleStream.builder();
    long began = System.nanoTime();
    do {
      times.add(time(call));
    } while (System.nanoTime() - began < ROUND_NANOS);
    double[] sorted = times.build().sorted().toArray();
    return sorted[sorted.length / 2];
  }

  private static double time(Supplier<?> call) {
    long began = System.nanoTime();
    sink = call.get();
    return (System.nanoTime() - began) / 1e6;
  }

  private static void print(double milliseconds) {
    System.out.println(PREFIX + milliseconds);
  }
}
