package org.stiefel.applications.validation;

import java.util.List;
import org.stiefel.data.Batch;
import org.stiefel.data.Model;

/**
 * Compares predictions with the truth, fold by fold, in memory that does not grow with the rows.
 */
public sealed interface Tally permits ClassTally, TargetTally, CorrelationTally {
  /** An empty tally of the kind that suits a model. */
  static Tally of(Model model, int folds) {
    if (model.method() == Model.Method.OCCA) {
      return new CorrelationTally(model.views().get(0).loadings().columns(), folds);
    }
    return model.classes().isEmpty()
        ? new TargetTally(folds)
        : new ClassTally(model.classes(), folds);
  }

  /**
   * Adds rows that hold the model's columns, and their labels or else the second table's columns.
   */
  void add(int fold, Model model, Batch rows);

  /** The name of the measure. */
  String measure();

  /** The measure over all folds. */
  double value();

  /** The measure in one fold. */
  double value(int fold);

  int folds();

  long samples();

  /** The classes of the confusion table. */
  default List<String> classes() {
    return List.of();
  }

  /** How many samples of one class were given the other. */
  default long confusion(String truth, String predicted) {
    return 0;
  }

  /** What the user should know of the truth. */
  default List<String> notices() {
    return List.of();
  }
}
