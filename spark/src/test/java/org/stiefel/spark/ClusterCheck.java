package org.stiefel.spark;

import java.io.IOException;
import java.util.List;
import java.util.ServiceLoader;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Transformer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.stiefel.Result;
import org.stiefel.applications.Olda;
import org.stiefel.applications.Sep;
import org.stiefel.data.Model;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;

/** An application for {@code spark/submit}, which prints what {@link ShadedJarIT} asserts. */
public final class ClusterCheck {
  private ClusterCheck() {}

  /** Takes a folder to save a model in. Uses Kryo, since all other tests use Java's serializer. */
  public static void main(String[] args) throws IOException {
    try (SparkSession session =
        SparkSession.builder()
            .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
            .getOrCreate()) {
      Dataset<Row> digits = Digits.frame(session, 2, true);
      Model expected =
          Olda.fit(OrthogonalEstimator.engine(), Digits.table(), Agreement.OPTIONS.withRidge(10))
              .model();
      for (String route : List.of("moments", "operator")) {
        OrthogonalLdaModel model =
            new OrthogonalLda()
                .setRoute(route)
                .setRidge(10)
                .setTol(Agreement.TOLERANCE)
                .fit(digits);
        model.write().overwrite().save(args[0]);
        Matrix scores =
            LocalSpark.collect(OrthogonalLdaModel.load(args[0]).transform(digits), "scores");
        double difference =
            Math.max(
                Agreement.difference(model.fitted(), expected),
                Agreement.difference(scores, model.fitted().transform(Digits.PIXELS)));
        System.out.println(route + " agrees: " + (difference < 1e-8) + ", to " + difference);
      }
      OrthogonalLdaModel model = new OrthogonalLda().setPredictedLabelCol("guess").fit(digits);
      List<String> guesses =
          model
              .transform(digits)
              .selectExpr("string(int(guess))")
              .as(Encoders.STRING())
              .collectAsList();
      System.out.println(
          "predictions agree: " + guesses.equals(model.fitted().classify(Digits.PIXELS)));
      System.out.println("registered stages: " + (ours(Estimator.class) + ours(Transformer.class)));
      long driver = ProcessHandle.current().pid();
      JavaSparkContext.fromSparkContext(session.sparkContext())
          .parallelize(List.of(1, 2), 2)
          .map(unused -> solveInTask(driver))
          .collect()
          .forEach(System.out::println);
    }
  }

  private static long ours(Class<?> service) {
    return ServiceLoader.load(service).stream()
        .filter(provider -> provider.type().getName().startsWith("org.stiefel."))
        .count();
  }

  private static String solveInTask(long driver) {
    Result result =
        OrthogonalEstimator.engine().solve(Sep.problem(SymmetricOperator.diagonal(1, 7, 3), 1));
    return "%s JVM found the services: %d"
        .formatted(
            ProcessHandle.current().pid() == driver ? "the driver's" : "another",
            Math.round(result.objective()));
  }
}
