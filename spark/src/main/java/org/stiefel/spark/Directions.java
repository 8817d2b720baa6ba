package org.stiefel.spark;

import java.util.List;
import org.stiefel.applications.statistics.Stack;
import org.stiefel.matrix.Matrix;

/**
 * Columns V with their images under the between-class covariance A = FᵀF and the within-class
 * covariance W. The images follow V through linear combinations, which therefore cost no job.
 */
record Directions(Matrix v, Matrix fv, Matrix wv) {
  /** The symmetric matrix between · A + within · W + identity · I. */
  record Form(double between, double within, double identity) {
    Form minus(Form other) {
      return new Form(between - other.between, within - other.within, identity - other.identity);
    }
  }

  /** VᵀAV, VᵀWV and VᵀV. */
  record Grams(Matrix between, Matrix within, Matrix identity) {
    Matrix of(Form form) {
      Matrix sum =
          between
              .times(form.between)
              .plus(within.times(form.within))
              .plus(identity.times(form.identity));
      return sum.plus(sum.transpose()).times(0.5);
    }
  }

  int count() {
    return v.columns();
  }

  Directions first(int count) {
    return new Directions(v.columns(0, count), fv.columns(0, count), wv.columns(0, count));
  }

  Directions times(Matrix z) {
    return new Directions(v.times(z), fv.times(z), wv.times(z));
  }

  Directions and(Directions more) {
    return new Directions(beside(v, more.v), beside(fv, more.fv), beside(wv, more.wv));
  }

  /** The form's matrix times V. */
  Matrix image(Form form, Matrix f) {
    return f.transposeTimes(fv.times(form.between))
        .plus(wv.times(form.within))
        .plus(v.times(form.identity));
  }

  Grams grams() {
    return new Grams(fv.transposeTimes(fv), v.transposeTimes(wv), v.transposeTimes(v));
  }

  static Matrix beside(Matrix left, Matrix right) {
    return Stack.of(List.of(left.transpose(), right.transpose())).transpose();
  }
}
