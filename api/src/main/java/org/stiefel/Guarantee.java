package org.stiefel;

/**
 * Whether a convergence theorem of the paper covers an objective.
 *
 * @param holds true only if all the theorem's conditions were checked
 * @param reason the theorem, or the smallest sub-expression that breaks its conditions
 */
public record Guarantee(boolean holds, String reason) {}
