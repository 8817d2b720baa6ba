package org.stiefel.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.Result;
import org.stiefel.data.Model;
import org.stiefel.formats.ModelFile;
import org.stiefel.formats.model.ModelJson;

/**
 * A fitted model as a stage of a pipeline. A sample x gets the scores ((x − mean) / scale) · P.
 *
 * @param <M> the model itself, which its setters return
 */
public abstract sealed class OrthogonalModel<M extends OrthogonalModel<M>>
    extends org.apache.spark.ml.Model<M> implements OrthogonalParams, MLWritable
    permits OrthogonalLdaModel, OrthogonalCcaModel, OrthogonalLeastSquaresModel {
  @Serial private static final long serialVersionUID = 1L;

  private final String uid;
  private final @Nullable LabelType labels;
  private transient @Nullable Model fitted;
  private transient @Nullable Result result;

  /** The labels are null in a model of release 0.1.0, and the numbers in an empty one. */
  OrthogonalModel(String uid, @Nullable Model fitted, @Nullable LabelType labels) {
    this.uid = uid;
    this.labels = labels;
    this.fitted = fitted;
  }

  /** A model with the same identifier and numbers. */
  abstract M withoutParams();

  /** The loadings, means, objective and classes, as a model that needs no Spark. */
  public Model fitted() {
    if (fitted == null) {
      throw new InvalidInputException(
          "this model is empty; get one from its estimator's fit, or from load");
    }
    return fitted;
  }

  /** The solver's status, residual and notices. Empty once the model has been saved and loaded. */
  public Optional<Result> result() {
    return Optional.ofNullable(result);
  }

  /** Writes the file that {@code stiefel transform} reads, on the driver's own file system. */
  public void export(Path file) {
    ModelFile.write(fitted(), file);
  }

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    Dataset<Row> rows = dataset.toDF();
    for (AddedColumn column : addedColumns()) {
      rows = column.addTo(rows);
    }
    return rows;
  }

  @Override
  public StructType transformSchema(StructType schema) {
    StructType extended = schema;
    for (AddedColumn column : addedColumns()) {
      extended = column.addTo(extended);
    }
    return extended;
  }

  @Override
  public M copy(ParamMap extra) {
    return copyValues(withoutParams(), extra).foundBy(result).setParent(parent());
  }

  @Override
  public MLWriter write() {
    return new SavedModel.Writer(this);
  }

  @Override
  public String uid() {
    return uid;
  }

  /** Sets {@link #featuresCol}. */
  public M setFeaturesCol(String value) {
    return with(featuresCol(), value);
  }

  /** Sets {@link #outputCol}. */
  public M setOutputCol(String value) {
    return with(outputCol(), value);
  }

  /** The columns that the model adds, in order. */
  abstract List<AddedColumn> addedColumns();

  final Projection scores() {
    return Projection.of(getFeaturesCol(), getOutputCol(), fitted().views().get(0));
  }

  /** These columns, and then the predicted labels if the param names a column for them. */
  final List<AddedColumn> withPredictedLabel(Param<String> column, AddedColumn... first) {
    List<AddedColumn> columns = new ArrayList<>(List.of(first));
    if (isDefined(column)) {
      columns.add(PredictedLabel.of(getOutputCol(), getOrDefault(column), fitted(), labels()));
    }
    return columns;
  }

  final LabelType labels() {
    return labels != null ? labels : LabelType.guessedFrom(fitted().classes());
  }

  final M foundBy(@Nullable Result run) {
    result = run;
    return self();
  }

  final <T> M with(Param<T> param, T value) {
    set(param, value);
    return self();
  }

  @SuppressWarnings("unchecked") // each permitted subclass is its own M
  private M self() {
    return (M) this;
  }

  @Serial
  private void writeObject(ObjectOutputStream out) throws IOException {
    ByteArrayOutputStream json = new ByteArrayOutputStream();
    ModelJson.write(fitted(), json);
    out.defaultWriteObject();
    out.writeObject(json.toByteArray());
  }

  @Serial
  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    fitted = ModelJson.read(new ByteArrayInputStream((byte[]) in.readObject()));
  }
}
