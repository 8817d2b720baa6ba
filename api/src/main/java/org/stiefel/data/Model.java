package org.stiefel.data;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.Storage;
import org.stiefel.matrix.Matrix;

/**
 * What an estimator learned: enough to give new samples their scores and predictions. Immutable.
 */
public final class Model {
  private final Method method;
  private final double objective;
  private final List<View> views;
  private final List<String> classes;
  private final double ridge;
  private final @Nullable Regression regression;
  private final @Nullable Classifier classifier;

  /** The estimator that a model comes from. Later releases may add more. */
  public enum Method {
    /** Orthogonal linear discriminant analysis. */
    OLDA,
    /** Orthogonal canonical correlation analysis, which has two views. */
    OCCA,
    /** Orthogonal least squares regression. */
    OLSR,
    /** Multi-view scaling. The view's columns are the samples, and its loadings the embedding. */
    UMDS;

    /** The name that users type, such as "olda". */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private Model(
      Method method,
      double objective,
      List<View> views,
      List<String> classes,
      double ridge,
      @Nullable Regression regression,
      @Nullable Classifier classifier) {
    if (classifier != null
        && (classifier.means().rows() != classes.size()
            || classifier.means().columns() != views.get(0).loadings().columns())) {
      throw new InvalidInputException(
          "a classifier needs a mean for each of the model's classes and scores");
    }
    this.method = method;
    this.objective = objective;
    this.views = views;
    this.classes = classes;
    this.ridge = ridge;
    this.regression = regression;
    this.classifier = classifier;
  }

  /** A model with two views for OCCA, and one otherwise. */
  public static Model of(Method method, double objective, List<View> views) {
    int expected = method == Method.OCCA ? 2 : 1;
    if (views.size() != expected) {
      throw new InvalidInputException(
          "a model of " + method + " has " + expected + " view(s), not " + views.size());
    }
    if (!Double.isFinite(objective)) {
      throw new InvalidInputException("a model's objective cannot be " + objective);
    }
    return new Model(method, objective, List.copyOf(views), List.of(), 0, null, null);
  }

  /** The same model, with the names of the classes that it was fitted to. */
  public Model withClasses(List<String> names) {
    return new Model(method, objective, views, List.copyOf(names), ridge, regression, classifier);
  }

  /** The same model, with the ridge that the fit used. */
  public Model withRidge(double used) {
    if (used < 0 || !Double.isFinite(used)) {
      throw new InvalidInputException("a model's ridge cannot be " + used);
    }
    return new Model(method, objective, views, classes, used, regression, classifier);
  }

  /** The same model, predicting scores · coefficients + intercept for the named targets. */
  public Model withRegression(List<String> targets, Matrix coefficients, double[] intercept) {
    if (coefficients.rows() != firstView().loadings().columns()
        || coefficients.columns() != targets.size()
        || intercept.length != targets.size()
        || !Double.isFinite(Storage.dense(coefficients).maxAbs())
        || !Arrays.stream(intercept).allMatch(Double::isFinite)) {
      throw new InvalidInputException(
          "a regression needs a finite coefficient for each score and target, and a finite"
              + " intercept for each target");
    }
    Regression fitted = new Regression(List.copyOf(targets), coefficients, intercept.clone());
    return new Model(method, objective, views, classes, ridge, fitted, classifier);
  }

  /** The same model, choosing among its {@link #classes} by this rule. */
  public Model withClassifier(Classifier rule) {
    return new Model(
        method, objective, views, classes, ridge, regression, Objects.requireNonNull(rule));
  }

  /** The estimator. */
  public Method method() {
    return method;
  }

  /** The value of the estimator's objective on the data that it was fitted to. */
  public double objective() {
    return objective;
  }

  /** Its views: X and Y for OCCA, otherwise one. */
  public List<View> views() {
    return views;
  }

  /** The names of the classes; empty if the samples had no labels. */
  public List<String> classes() {
    return classes;
  }

  /** The ridge, as a fraction of the covariance's mean diagonal entry. */
  public double ridge() {
    return ridge;
  }

  /** The map from scores to predictions, if the model has one. */
  public Optional<Regression> regression() {
    return Optional.ofNullable(regression);
  }

  /** The map from scores to classes, if the model has one. */
  public Optional<Classifier> classifier() {
    return Optional.ofNullable(classifier);
  }

  /** The scores of samples in the first view; see {@link View#transform(Matrix)}. */
  public Matrix transform(Matrix samples) {
    return firstView().transform(samples);
  }

  /** The scores of a table in the first view; see {@link View#transform(Table)}. */
  public Table transform(Table samples) {
    return firstView().transform(samples);
  }

  /** The predicted targets of samples, one row each. The model must have a regression. */
  public Matrix predict(Matrix samples) {
    if (regression == null) {
      throw new InvalidInputException("a model of " + method + " has no targets to predict");
    }
    Matrix centred = transform(samples).times(regression.coefficients);
    double[] intercept = regression.intercept;
    return Matrix.of(centred.rows(), intercept.length, (i, j) -> centred.get(i, j) + intercept[j]);
  }

  /**
   * The predicted class of each sample: by the {@link #classifier}, or else the class whose
   * indicator the regression predicts highest.
   *
   * @throws InvalidInputException if the model has neither, saying why
   */
  public List<String> classify(Matrix samples) {
    requirePredictions();
    if (classes.isEmpty()) {
      throw new InvalidInputException("this model predicts the values of targets, not classes");
    }
    Matrix evidence =
        classifier != null ? classifier.evidence(transform(samples)) : predict(samples);
    List<String> names = classifier != null ? classes : regression().orElseThrow().targets;
    return IntStream.range(0, evidence.rows()).mapToObj(i -> names.get(best(evidence, i))).toList();
  }

  private static int best(Matrix evidence, int row) {
    int best = 0;
    for (int c = 0; c < evidence.columns(); c++) {
      if (!Double.isFinite(evidence.get(row, c))) {
        throw new InvalidInputException(
            "a sample is too far from those that the model was fitted to; check its units");
      }
      best = evidence.get(row, c) > evidence.get(row, best) ? c : best;
    }
    return best;
  }

  /**
   * The predictions for a table, computed as they are read. A model with classes gives them as the
   * labels of a table without columns; any other gives a column for each target. The table's own
   * columns are found by {@link View#select}.
   *
   * @throws InvalidInputException if the model cannot predict, saying why
   */
  public Table predict(Table samples) {
    requirePredictions();
    Table own = firstView().select(samples);
    return classes.isEmpty()
        ? new MappedTable(own, regression().orElseThrow().targets, true, this::predict)
        : new ClassifiedTable(own, this::classify);
  }

  private void requirePredictions() {
    if (classifier == null && regression == null) {
      firstView();
      throw new InvalidInputException(
          method == Method.OLDA
              ? "this model of olda lacks the class means and the covariance of its scores, which"
                  + " release 0.1.0 did not save; it can transform, but must be fitted again to"
                  + " predict"
              : "this model of "
                  + method
                  + " gives scores, but no classes or targets; use transform");
    }
  }

  private View firstView() {
    if (method == Method.UMDS) {
      throw new InvalidInputException(
          "a model of umds embeds only the samples that it was fitted to; fit it again with the new"
              + " ones");
    }
    return views.get(0);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Model that
        && method == that.method
        && Double.compare(objective, that.objective) == 0
        && views.equals(that.views)
        && classes.equals(that.classes)
        && Double.compare(ridge, that.ridge) == 0
        && Objects.equals(regression, that.regression)
        && Objects.equals(classifier, that.classifier);
  }

  @Override
  public int hashCode() {
    return Objects.hash(method, objective, views);
  }

  @Override
  public String toString() {
    return method + " model " + views;
  }

  /** Predicts targets as scores · coefficients + intercept. */
  public static final class Regression {
    private final List<String> targets;
    private final Matrix coefficients;
    private final double[] intercept;

    private Regression(List<String> targets, Matrix coefficients, double[] intercept) {
      this.targets = targets;
      this.coefficients = coefficients;
      this.intercept = intercept;
    }

    /** The names of the predicted columns, or of the classes whose indicators they are. */
    public List<String> targets() {
      return targets;
    }

    /** A row for each score and a column for each target. */
    public Matrix coefficients() {
      return coefficients;
    }

    /** A copy of the prediction for the mean sample. */
    public double[] intercept() {
      return intercept.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Regression that
          && targets.equals(that.targets)
          && coefficients.equals(that.coefficients)
          && Arrays.equals(intercept, that.intercept);
    }

    @Override
    public int hashCode() {
      return Objects.hash(targets, coefficients);
    }
  }
}
