package org.stiefel.cli.output;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.stiefel.data.View;
import org.stiefel.matrix.Matrix;

/**
 * As much of a view's loadings as a person will read.
 *
 * @param heading says what was chosen
 * @param names of the rows
 */
public record Loadings(String heading, List<String> names, Matrix values) {
  /** The rows of largest norm, or for an embedding the first, with their first scores. */
  public static Loadings leading(Outcome.Fitted outcome, int index, int maxRows, int maxScores) {
    View view = outcome.model().views().get(index);
    Matrix all = view.loadings();
    double[] weights =
        IntStream.range(0, all.rows())
            .mapToDouble(i -> outcome.isEmbedding() ? 0 : all.rows(i, i + 1).norm())
            .toArray();
    List<Integer> chosen =
        IntStream.range(0, all.rows())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -weights[i]))
            .limit(maxRows)
            .toList();
    String noun = outcome.isEmbedding() ? "sample" : "column";
    int scores = Math.min(all.columns(), maxScores);
    String heading = (outcome.isEmbedding() ? "Embedding" : "Loadings") + outcome.ofView(index);
    if (chosen.size() < all.rows()) {
      heading +=
          ", %s %d of %s"
              .formatted(
                  outcome.isEmbedding() ? "first" : "largest",
                  chosen.size(),
                  Words.count(all.rows(), noun));
    }
    if (scores < all.columns()) {
      heading += ", first %d of %d scores".formatted(scores, all.columns());
    }
    String prefix = view.hasHeader() ? "" : noun + " ";
    return new Loadings(
        heading,
        chosen.stream().map(i -> prefix + view.columns().get(i)).toList(),
        Matrix.of(chosen.size(), scores, (i, j) -> all.get(chosen.get(i), j)));
  }

  /** The names of the columns of {@link #values}. */
  public List<String> scores() {
    return IntStream.rangeClosed(1, values.columns()).mapToObj(j -> "score " + j).toList();
  }
}
