package org.stiefel.engine.ascent;

import java.util.List;
import java.util.Optional;
import org.stiefel.Approach;
import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.formula.Term;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.model.NepvOperator;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;

/** Finds whose declaration is false, given a step that broke the Ansatz inequality. */
final class Blame {
  private Blame() {}

  /**
   * The theorem adds one inequality for each atom and one for each composer. Each is evaluated
   * between the two points, and the one that fails by most is named. Those of the built-in
   * functions are theorems, and fail only by rounding or at a kink; then nobody is to blame.
   *
   * @param slack a shortfall of the whole step that would have passed for rounding
   */
  static Optional<String> find(Point from, Point to, Linearization model, double slack) {
    String culprit = null;
    List<Term> terms = from.maximand.formula.root().postOrder();
    double worst = slack / terms.size();
    for (Term term : terms) {
      double shortfall = 0;
      if (term instanceof Leaf leaf && !leaf.isBuiltIn()) {
        shortfall =
            modelGain(leaf, from, to, model) - from.evaluation().linearGain(leaf, to.evaluation());
      } else if (term instanceof Term.Call call
          && !Composers.isBuiltIn(call.phi)
          && to.value() > Double.NEGATIVE_INFINITY) {
        shortfall = -from.evaluation().linearGain(call, to.evaluation());
        for (Term argument : call.arguments) {
          shortfall += from.evaluation().linearGain(argument, to.evaluation());
        }
      }
      if (shortfall > worst) {
        worst = shortfall;
        culprit = term instanceof Leaf leaf ? leaf.who : ((Term.Call) term).who;
      }
    }
    return Optional.ofNullable(culprit)
        .map(
            who ->
                "a step broke the Ansatz inequality, so what "
                    + who
                    + " declares is false; the run went on safeguarded");
  }

  /** The atom's share of η, divided by its α. */
  private static double modelGain(Leaf leaf, Point from, Point to, Linearization model) {
    Dense work = from.x().copy();
    if (model.byGradient.contains(leaf)) {
      model.gradient(from, List.of(leaf), work);
      Products.multiply(1, from.block().mx, model.shifts(from, List.of(leaf)), 1, work);
      return (work.dot(to.x()) - work.dot(from.x()))
          / leaf.declaration.bound(Approach.NPDO).orElseThrow().alpha();
    }
    Operator h = new NepvOperator(from).of(from, List.of(leaf));
    return (to.x().dot(h.times(to.x())) - from.x().dot(h.times(from.x())))
        / leaf.declaration.bound(Approach.NEPV).orElseThrow().alpha();
  }
}
