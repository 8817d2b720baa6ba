package org.stiefel.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stiefel.data.Classifier;
import org.stiefel.data.Model;
import org.stiefel.data.View;
import org.stiefel.matrix.Matrix;

class ModelFileTest extends FileFixture {
  @Test
  void theCommittedVersionOneFileLoads() throws IOException {
    Path file = Path.of(sample("model-v1.json"));
    Model model = ModelFile.read(file);
    assertThat(model.method()).isEqualTo(Model.Method.OLSR);
    assertThat(model.classes()).containsExactly("red", "rosé");
    assertThat(model.predict(Matrix.ofRowMajor(1, 2, 14, 3)).toRowMajor())
        .containsExactly(new double[] {2.5, -1.5}, within(1e-15));
    ModelFile.write(model, folder.resolve("again.json"));
    assertThat(folder.resolve("again.json")).hasSameBinaryContentAs(file);
  }

  @Test
  void aClassifierComesBackAndMustSuitItsModel() throws IOException {
    View view = View.of(List.of("x"), true, new double[] {1}, new double[] {1}, Matrix.identity(1));
    Classifier rule =
        Classifier.of(
            Matrix.ofRowMajor(2, 1, -1, 1), Matrix.identity(1), new double[] {0.25, 0.75});
    Model model =
        Model.of(Model.Method.OLDA, 1, List.of(view))
            .withClasses(List.of("a", "b"))
            .withClassifier(rule);
    Path file = folder.resolve("model.json");
    ModelFile.write(model, file);
    assertThat(ModelFile.read(file)).isEqualTo(model);
    // The boundary is at the score −ln(3) / 2 = −0.5493.
    assertThat(ModelFile.read(file).classify(Matrix.ofRowMajor(2, 1, 0.45, 0.451)))
        .containsExactly("a", "b");
    for (String fault : List.of(", \"b\"", ", 0.75")) {
      String bad = file("bad.json", Files.readString(file).replace(fault, ""));
      assertRefused(() -> ModelFile.read(Path.of(bad)), "a classifier needs");
    }
  }

  @Test
  void aModelComesBackBitForBit() {
    SplittableRandom random = new SplittableRandom(3);
    Path file = folder.resolve("model.json");
    for (int trial = 0; trial < 50; trial++) {
      Matrix loadings =
          Matrix.of(2, 3, (i, j) -> Math.scalb(random.nextGaussian(), random.nextInt(-1080, 1000)));
      double[] mean = {-0.0, random.nextGaussian()};
      double[] scale = {Double.MIN_VALUE, 1 + random.nextDouble()};
      View view = View.of(List.of("\"é\n", "😀"), random.nextBoolean(), mean, scale, loadings);
      Model model =
          Model.of(Model.Method.OCCA, random.nextDouble(), List.of(view, view))
              .withRidge(random.nextDouble());
      ModelFile.write(model, file);
      assertThat(ModelFile.read(file)).isEqualTo(model);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "\"version\" : 1 ~ \"version\" : 2 ~ newer Stiefel",
        "stiefel-model ~ other ~ not a model",
        "olsr ~ pca ~ is unknown",
        "\"mean\" ~ \"average\" ~ views[0].mean",
        "13.0 ~ \"13\" ~ must be a number",
        "[ 0.8 ] ~ [ 0.8, 1 ] ~ differ in length",
        "0.5, 1.0 ~ 0, 1.0 ~ positive",
        "13.0 ~ 1e999 ~ finite",
        "\"ridge\" ~ \"objective\" ~ line 6"
      })
  void aFaultyModelIsRefused(String good, String bad, String mention) throws IOException {
    String text = Files.readString(Path.of(sample("model-v1.json")));
    String file = file("bad.json", text.replace(good, bad));
    assertRefused(() -> ModelFile.read(Path.of(file)), file, mention);
  }

  @Test
  void truncatedAndBottomlessFilesAreRefused() throws IOException {
    String text = Files.readString(Path.of(sample("model-v1.json"))).strip();
    for (int length = 0; length < text.length(); length++) {
      String file = file("cut.json", text.substring(0, length));
      assertRefused(() -> ModelFile.read(Path.of(file)), file);
    }
    assertRefused(() -> ModelFile.read(Path.of(file("deep.json", "[".repeat(100_000)))), "JSON");
  }
}
