package org.stiefel.spark;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function2;
import org.stiefel.InvalidInputException;

/** Sums over partitions, added up in a tree of this depth so that the driver receives few. */
record Tree(int depth) {
  /**
   * Runs one job. Unlike {@code treeAggregate} it sends no large zero to the tasks, and an empty
   * partition sends nothing back.
   *
   * @param sum makes a new sum of one partition, so a task may be run again
   * @param merge may overwrite its first argument
   * @throws InvalidInputException if a task does
   */
  <T, S> S reduce(JavaRDD<T> rows, Function<Iterator<T>, S> sum, Function2<S, S, S> merge) {
    JavaRDD<S> sums =
        rows.mapPartitions(
            part ->
                part.hasNext() ? List.of(sum.call(part)).iterator() : Collections.emptyIterator());
    try {
      return sums.treeReduce(merge, depth);
    } catch (Exception failure) { // Scala throws the checked SparkException without declaring it
      for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
        if (cause instanceof InvalidInputException refusal) {
          throw refusal;
        }
      }
      throw failure;
    }
  }
}
