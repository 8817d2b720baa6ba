package org.stiefel.engine.iterate;

import org.stiefel.engine.analysis.Plan;
import org.stiefel.engine.model.Block;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;

/** The NPDo step: P̂ is the orthonormal polar factor of the gradient. */
class NpdoStep extends ScfStep {
  NpdoStep(Maximand maximand, Plan plan) {
    super(maximand, plan);
  }

  @Override
  double maximizeModel(Point at, double level, Block hat) {
    Dense multiplier =
        shifts(at, byGradient).add(1, at.multiplier()).add(1, tieBreak(at)).addDiagonal(level);
    // M⁻¹G = PΛ + M⁻¹(G − MPΛ), so an inexact M⁻¹ errs only in proportion to the residual.
    maximand.manifold.toDirection(at.normal(), hat.x);
    Products.multiply(1, at.x(), multiplier, 1, hat.x);
    maximand.manifold.polar(hat.x.scale(1 / (multiplier.norm() + at.defect())), hat.mx);
    return at.normal().dot(hat.x)
        + at.block().mx.transposeTimes(hat.x).addDiagonal(-1).dot(multiplier);
  }
}
