package org.stiefel.cli.report;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.stiefel.cli.output.Words;

/** A range that begins and ends on round ticks, which are the multiples of {@code step}. */
record Axis(String title, long first, long last, double step, DoubleFunction<String> label) {
  private static final int INTERVALS = 6;

  /** Values that agree to this share of their size are drawn as equal. */
  private static final double RESOLUTION = 1e-6;

  /** An axis for any numbers. */
  static Axis linear(String title, DoubleStream values) {
    return covering(title, values, Double.MIN_NORMAL, tick -> Words.digits(tick, 8));
  }

  /** An axis whose ticks are whole numbers. */
  static Axis counting(String title, DoubleStream values) {
    return covering(title, values, 1, tick -> Long.toString(Math.round(tick)));
  }

  /** An axis for decimal logarithms, labelled with the numbers themselves. */
  static Axis logarithmic(String title, DoubleStream exponents) {
    return covering(title, exponents, 1, tick -> "1e" + Math.round(tick));
  }

  private static Axis covering(
      String title, DoubleStream values, double leastStep, DoubleFunction<String> label) {
    DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
    double low = range.getCount() == 0 ? 0 : range.getMin();
    double high = range.getCount() == 0 ? 0 : range.getMax();
    double span = Math.max(high - low, RESOLUTION * Math.max(Math.abs(low), Math.abs(high)));
    double step = Math.max(leastStep, roundedUp((span > 0 ? span : 1) / INTERVALS));
    long first = (long) Math.floor(low / step);
    return new Axis(title, first, Math.max(first + 1, (long) Math.ceil(high / step)), step, label);
  }

  /** The next of 1, 2, 5, 10, 20 and so on. */
  private static double roundedUp(double value) {
    double decade = Math.pow(10, Math.floor(Math.log10(value)));
    return DoubleStream.of(1, 2, 5)
        .map(factor -> factor * decade)
        .filter(round -> round >= value)
        .findFirst()
        .orElse(10 * decade);
  }

  List<Double> ticks() {
    return LongStream.rangeClosed(first, last).mapToObj(i -> i * step).toList();
  }

  /** Where a value lies, from 0 to 1. */
  double share(double value) {
    return (value / step - first) / (last - first);
  }
}
