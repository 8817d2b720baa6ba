package org.stiefel.applications.estimate;

import java.util.List;
import java.util.stream.Stream;
import org.stiefel.Result;
import org.stiefel.applications.statistics.Stack;
import org.stiefel.data.Model;
import org.stiefel.data.View;
import org.stiefel.matrix.Matrix;

/**
 * A model and the result behind it.
 *
 * @param result its point is the views' loadings, and its notices are all there are
 */
public record Estimate(Model model, Result result, long samples) {
  /** Puts a result into the model's terms, with these notices before the solver's. */
  static Estimate of(Model model, Result result, long samples, List<String> notices) {
    Matrix loadings = Stack.of(model.views().stream().map(View::loadings).toList());
    return new Estimate(model, result.toBuilder().point(loadings).build(), samples).after(notices);
  }

  /** The same, with these notices in front. */
  public Estimate after(List<String> earlier) {
    return withNotices(earlier, result.notices());
  }

  /** The same, with these notices at the end. */
  public Estimate before(List<String> later) {
    return withNotices(result.notices(), later);
  }

  private Estimate withNotices(List<String> first, List<String> second) {
    List<String> all = Stream.concat(first.stream(), second.stream()).toList();
    return new Estimate(model, result.toBuilder().notices(all).build(), samples);
  }
}
