package org.stiefel.spark;

import static org.apache.spark.sql.functions.udf;

import java.io.Serial;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.stiefel.data.View;
import org.stiefel.matrix.Matrix;

/** Computes a column of vectors from another: (x − centre) · weights + intercept. */
final class Projection implements AddedColumn, UDF1<Vector, Vector> {
  @Serial private static final long serialVersionUID = 1L;

  private final VectorColumn input;
  private final String output;
  private final double[] centre;
  private final double[] weights;
  private final double[] intercept;

  /** Sparse vectors start from here, since centring them would fill them. */
  private final double[] imageOfZero;

  private Projection(
      String input, String output, double[] centre, Matrix weights, double[] intercept) {
    this.input = new VectorColumn(input, centre.length);
    this.output = output;
    this.centre = centre;
    this.weights = weights.toRowMajor();
    this.intercept = intercept;
    imageOfZero = ofDense(new double[centre.length]);
  }

  /** From samples to their scores. */
  static Projection of(String input, String output, View view) {
    Matrix p = view.loadings();
    double[] scale = view.scale();
    Matrix weights = Matrix.of(p.rows(), p.columns(), (i, j) -> p.get(i, j) / scale[i]);
    return new Projection(input, output, view.mean(), weights, new double[p.columns()]);
  }

  /** From scores to linear functions of them. */
  static Projection of(String input, String output, Matrix weights, double[] intercept) {
    return new Projection(input, output, new double[weights.rows()], weights, intercept);
  }

  String output() {
    return output;
  }

  Column inputOf(Dataset<Row> rows) {
    return Columns.named(rows.schema(), input.name());
  }

  @Override
  public StructType addTo(StructType schema) {
    VectorColumn.require(schema, input.name());
    return VectorColumn.append(schema, output, intercept.length);
  }

  @Override
  public Dataset<Row> addTo(Dataset<Row> rows) {
    Column image = udf(this, SQLDataTypes.VectorType()).apply(inputOf(rows));
    return rows.withColumn(
        output, image.as(output, new AttributeGroup(output, intercept.length).toMetadata()));
  }

  @Override
  public Vector call(@Nullable Vector cell) {
    Vector x = input.checked(cell);
    return Vectors.dense(
        x instanceof SparseVector sparse ? ofSparse(sparse) : ofDense(x.toArray()));
  }

  private double[] ofDense(double[] x) {
    double[] image = intercept.clone();
    for (int j = 0; j < x.length; j++) {
      addRow(j, x[j] - centre[j], image);
    }
    return image;
  }

  private double[] ofSparse(SparseVector x) {
    double[] image = imageOfZero.clone();
    for (int e = 0; e < x.indices().length; e++) {
      addRow(x.indices()[e], x.values()[e], image);
    }
    return image;
  }

  private void addRow(int row, double factor, double[] image) {
    for (int j = 0; j < image.length; j++) {
      image[j] += factor * weights[row * image.length + j];
    }
  }
}
