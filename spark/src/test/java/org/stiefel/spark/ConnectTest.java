package org.stiefel.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceLoader;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stiefel.InvalidInputException;

/** The calls that a Spark Connect server makes on a stage, made without a server. */
class ConnectTest {
  @ParameterizedTest
  @CsvSource({"OrthogonalLda,label", "OrthogonalCca,middle", "OrthogonalLeastSquares,label"})
  void aStageIsFoundFittedAndKeptOnTheDriversDisk(String name, String label, @TempDir Path folder)
      throws ReflectiveOperationException, IOException {
    var estimator =
        (OrthogonalEstimator<?, ?>)
            registered(Estimator.class, name).getConstructor(String.class).newInstance("uid");
    // The server converts a client's value by the param's class; only a string needs none.
    for (Param<?> param : estimator.params()) {
      assertThat(param.dataClass() != null || param.getClass() == Param.class)
          .as(param.name())
          .isTrue();
    }
    estimator.set(estimator.getParam("featuresCol"), "top");
    estimator.set(estimator.getParam("labelCol"), label);
    Dataset<Row> digits = Digits.frame(LocalSpark.SESSION, 2, false);
    OrthogonalModel<?> model = estimator.fit(digits);
    assertThat(model.estimatedSize()).isBetween(8L * Digits.TOP.columns(), 1_000_000L);

    var reader =
        (MLReader<?>) registered(Transformer.class, name + "Model").getMethod("read").invoke(null);
    String path = folder.resolve("model").toString();
    LocalSpark.SESSION.conf().set("fs.defaultFS", "unknown:///");
    try {
      model.write().saveToLocal(path);
      assertThat(((OrthogonalModel<?>) reader.loadFromLocal(path)).fitted())
          .isEqualTo(model.fitted());
    } finally {
      LocalSpark.SESSION.conf().unset("fs.defaultFS");
    }
  }

  @Test
  void anEmptyModelSaysWhereToGetOne() {
    assertThatThrownBy(() -> new OrthogonalLdaModel().fitted())
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("fit, or from load");
  }

  /** Listing fails if any registered class lacks a public constructor without arguments. */
  private static Class<?> registered(Class<?> service, String name) {
    List<Class<?>> all =
        ServiceLoader.load(service).stream().<Class<?>>map(ServiceLoader.Provider::type).toList();
    return all.stream()
        .filter(type -> type.getName().equals("org.stiefel.spark." + name))
        .findFirst()
        .orElseThrow();
  }
}
