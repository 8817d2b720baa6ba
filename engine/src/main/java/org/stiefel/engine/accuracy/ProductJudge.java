package org.stiefel.engine.accuracy;

import java.util.ArrayList;
import java.util.List;
import org.stiefel.engine.model.Held;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;

/** The judge of several unknowns. Each must be accurate at its own scale, with the others held. */
final class ProductJudge implements Judge {
  private final List<Judge> judges = new ArrayList<>();
  private Maximand maximand;
  private List<Held> unknowns;

  ProductJudge(double tolerance, Point start) {
    maximand = start.maximand;
    unknowns = Held.each(maximand);
    for (Held unknown : unknowns) {
      judges.add(new ColumnJudge(tolerance, unknown.at(start)));
    }
  }

  @Override
  public Errors errors(Point point, Margin margin, boolean idle) {
    if (!point.maximand.equals(maximand)) { // The run has changed its coordinates.
      maximand = point.maximand;
      unknowns = Held.each(maximand);
    }
    double residual = 0;
    double columns = 0;
    boolean atFloor = false;
    for (int i = 0; i < judges.size(); i++) {
      Point own = unknowns.get(i).at(point);
      Errors errors = judges.get(i).errors(own, margin, idle);
      residual = Math.max(residual, errors.residual());
      columns = Math.max(columns, errors.columns());
      atFloor |= errors.residual() < own.residual();
    }
    return new Errors(atFloor ? residual : Math.max(residual, point.residual()), columns);
  }
}
