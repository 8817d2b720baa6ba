package org.stiefel.engine.tape;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.kinks.Jet;
import org.stiefel.kernel.Dense;

/** The work space of one thread for one program. */
public final class Frame {
  final Plane values;

  /** The derivatives of the values along a direction. */
  final Plane rates;

  /** The gradients of the result with respect to the values. */
  final Plane slopes;

  final Plane slopeRates;

  /** The first and second derivatives of entrywise functions, by the registers of their results. */
  final Plane firsts;

  final Plane seconds;
  final Map<Integer, Expansion> expansions = new HashMap<>();
  final Map<Integer, Jet> jets = new HashMap<>();
  final Chunk chunk = new Chunk();

  private final Program program;
  private final List<Plane> firstOrder;
  private final List<Plane> secondOrder;
  private boolean[] active = new boolean[0];
  private List<Linear> maps = List.of();
  private boolean hasRates;

  Frame(Program program) {
    this.program = program;
    values = new Plane(program.registers());
    rates = new Plane(program.registers());
    slopes = new Plane(program.registers());
    slopeRates = new Plane(program.registers());
    firsts = new Plane(program.registers());
    seconds = new Plane(program.registers());
    firstOrder = List.of(slopes);
    secondOrder = List.of(slopes, slopeRates);
  }

  boolean hasRates() {
    return hasRates;
  }

  Linear map(int index) {
    return maps.get(index);
  }

  /** Where a register needs derivatives. Beside rates, the slopes of the inputs are not wanted. */
  List<Plane> planesPulledTo(int register) {
    if (!active[register]) {
      return List.of();
    }
    if (!hasRates) {
      return firstOrder;
    }
    return isInput(register) ? secondOrder.subList(1, 2) : secondOrder;
  }

  private boolean isInput(int register) {
    return program.registers().get(register).source() == Program.Source.INPUT;
  }

  /** Begins a sum of runs, over which the derivatives with respect to the inputs add up. */
  void begin(boolean[] activeRegisters, boolean withRates) {
    active = activeRegisters;
    hasRates = withRates;
    slopes.clear();
    slopeRates.clear();
  }

  /** The result at these inputs, valid until the next call; null outside the domain. */
  @Nullable Dense evaluate(Program.Data data, Dense[] inputs) {
    maps = data.maps();
    for (int r = 0; r < program.registers().size(); r++) {
      Program.Register register = program.registers().get(r);
      values.show(
          r,
          switch (register.source()) {
            case INPUT -> inputs[register.index()];
            case CONSTANT -> data.matrices().get(register.index());
            case PANEL ->
                data.matrices()
                    .get(register.index())
                    .rows(data.top(), data.top() + register.rows());
            case COMPUTED -> null;
          });
    }
    for (Step step : program.steps()) {
      if (!step.evaluate(this)) {
        return null;
      }
    }
    return values.get(program.output());
  }

  /**
   * Adds the gradient of ⟨seed, result⟩ for the latest run; or its rate, along a direction.
   *
   * @param direction has null for an input that stays
   */
  void differentiate(Dense seed, @Nullable Dense[] direction) {
    for (int r = 0; r < program.registers().size(); r++) {
      boolean input = isInput(r);
      rates.show(r, input && hasRates ? direction[program.registers().get(r).index()] : null);
      if (!input) {
        slopes.show(r, null);
        slopeRates.show(r, null);
      }
    }
    for (int i = 0; hasRates && i < program.steps().size(); i++) {
      program.steps().get(i).pushRates(this);
    }
    slopes.add(program.output(), (keep, to) -> to.combine(keep, 1, seed));
    for (int i = program.steps().size() - 1; i >= 0; i--) {
      program.steps().get(i).pull(this);
    }
  }

  /** Copies of the derivatives that have added up, by input; null for zeros. */
  @Nullable Dense[] derivatives(int inputs) {
    @Nullable Dense[] copies = new Dense[inputs];
    for (int r = 0; r < program.registers().size(); r++) {
      Dense sum = (hasRates ? slopeRates : slopes).find(r);
      if (isInput(r) && sum != null) {
        copies[program.registers().get(r).index()] = sum.copy();
      }
    }
    return copies;
  }
}
