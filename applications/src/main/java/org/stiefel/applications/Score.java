package org.stiefel.applications;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stiefel.InvalidInputException;
import org.stiefel.applications.statistics.Observations;
import org.stiefel.applications.validation.Tally;
import org.stiefel.data.Model;
import org.stiefel.data.Table;
import org.stiefel.internal.Text;

/** How well a model does on samples whose truth is known. Immutable. */
public final class Score {
  private final Tally tally;
  private final List<String> notices;

  Score(Tally tally) {
    this(tally, List.of());
  }

  private Score(Tally tally, List<String> earlier) {
    this.tally = tally;
    notices = Stream.concat(earlier.stream(), tally.notices().stream()).toList();
  }

  /**
   * The accuracy of a model with classes on labelled samples, in one pass.
   *
   * @throws InvalidInputException if the model cannot classify, or the table does not suit it
   */
  public static Score of(Model model, Table labelled) {
    model.predict(labelled);
    if (model.classes().isEmpty()) {
      throw new InvalidInputException(
          "this model predicts the values of targets, so its truth is a table of those, not"
              + " labels");
    }
    return of(model, Observations.labelled(model.views().get(0).select(labelled)));
  }

  /**
   * The R² of a regression on samples and their targets, or the correlation of occa's scores on two
   * tables, in one pass.
   *
   * @throws InvalidInputException if the model is of another kind, or the tables do not suit it
   */
  public static Score of(Model model, Table x, Table y) {
    Table second;
    if (model.method() == Model.Method.OCCA) {
      second = model.views().get(1).select(y);
    } else if (model.classes().isEmpty()) {
      second = targets(model.predict(x).columns(), y);
    } else {
      throw new InvalidInputException(
          "this model predicts classes, so its truth is labels; give them with --label or"
              + " --labels");
    }
    return of(model, Observations.paired(model.views().get(0).select(x), second));
  }

  /** By name where both sides have names, and otherwise in order. */
  private static Table targets(List<String> names, Table truth) {
    boolean numbered = names.stream().allMatch(name -> name.matches("\\d+"));
    if (truth.hasHeader() && (!numbered || truth.columns().containsAll(names))) {
      return truth.select(names);
    }
    if (truth.columns().size() != names.size()) {
      throw new InvalidInputException(
          "%s has %d columns but the model has %d targets, and without a header on both they cannot be matched by name; give just the targets, in their order"
              .formatted(truth.name(), truth.columns().size(), names.size()));
    }
    return truth;
  }

  private static Score of(Model model, Observations samples) {
    Tally tally = Tally.of(model, 1);
    samples.rows().forEach(batch -> tally.add(0, model, batch));
    if (tally.samples() == 0) {
      throw new InvalidInputException(samples.rows().name() + " has no samples to score");
    }
    return new Score(tally, samples.rows().notices());
  }

  /** What is measured: "accuracy", "r2" or "correlation". */
  public String measure() {
    return tally.measure();
  }

  /** The measure over all samples; 1 is the best. R² is NaN if the targets do not vary. */
  public double value() {
    return tally.value();
  }

  /** The measure in each fold of a cross-validation; otherwise just the {@link #value}. */
  public List<Double> folds() {
    return IntStream.range(0, tally.folds()).mapToObj(tally::value).toList();
  }

  /** The number of samples that were scored. */
  public long samples() {
    return tally.samples();
  }

  /** The model's classes, if the measure is accuracy. */
  public List<String> classes() {
    return tally.classes();
  }

  /** How many samples of the class {@code truth} were given the class {@code predicted}. */
  public long confusion(String truth, String predicted) {
    return tally.confusion(truth, predicted);
  }

  /** What the user should know of the samples, such as labels that the model has never seen. */
  public List<String> notices() {
    return notices;
  }

  @Override
  public String toString() {
    return measure() + " " + Text.brief(value());
  }
}
