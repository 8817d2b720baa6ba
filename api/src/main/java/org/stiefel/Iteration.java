package org.stiefel;

/**
 * One accepted step of a run.
 *
 * @param index the number of steps so far; 0 is the start
 * @param objective the objective as the user wrote it, so it falls in a minimization
 * @param residual the normalized KKT residual
 * @param solver the strategy that took the step
 */
public record Iteration(int index, double objective, double residual, String solver) {}
