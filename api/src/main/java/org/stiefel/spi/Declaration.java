package org.stiefel.spi;

import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.stiefel.Approach;

/** What an atom claims about itself: its bounds, its set ℙ and its rule for Q. */
public final class Declaration {
  private static final Declaration NONE = new Declaration(null, null, null, Set.of());

  private final @Nullable Bound npdo;
  private final @Nullable Bound nepv;
  private final @Nullable String alignedTo;
  private final Set<Trait> traits;

  private enum Trait {
    ROTATION_INVARIANT,
    OWN_MATRIX,
    DEAR,
    COMPLEX
  }

  private Declaration(
      @Nullable Bound npdo, @Nullable Bound nepv, @Nullable String alignedTo, Set<Trait> traits) {
    this.npdo = npdo;
    this.nepv = nepv;
    this.alignedTo = alignedTo;
    this.traits = traits;
  }

  private Declaration with(Trait trait) {
    Set<Trait> more = EnumSet.of(trait);
    more.addAll(traits);
    return new Declaration(npdo, nepv, alignedTo, more);
  }

  /** No claims, so no guarantee. ℙ is the whole manifold and Q = I until said otherwise. */
  public static Declaration none() {
    return NONE;
  }

  /** An atom for NPDo, and so for NEPv with the generic H = GPᵀ + PGᵀ and doubled constants. */
  public static Declaration npdo(Bound bound) {
    return new Declaration(bound, null, null, Set.of());
  }

  /** Also an atom for NEPv with an H(P) of its own, which {@code addNepvMatrix} must then give. */
  public Declaration withNepv(Bound bound) {
    return new Declaration(npdo, bound, alignedTo, traits).withNepvMatrix();
  }

  /**
   * Declares that {@code addNepvMatrix} gives an H(P), without claiming a bound for it. H(P)·P must
   * be the gradient, up to a term in the span of P. NEPv steps then use it, safeguarded, if the
   * atom is also {@link #rotationInvariant}.
   */
  public Declaration withNepvMatrix() {
    return with(Trait.OWN_MATRIX);
  }

  /**
   * Declares that an evaluation costs more than an eigendecomposition of H(P). The solver {@code
   * auto} then extrapolates H(P) to spend few evaluations, and tests that would spend many are left
   * out unless asked for.
   */
  public Declaration withDearEvaluations() {
    return with(Trait.DEAR);
  }

  /**
   * Declares that the atom reads its cores by {@link Cores#complexCore}, and that all its claims
   * hold for complex P too, with ᴴ for ᵀ, real parts of traces, and unitary Q. A complex problem
   * refuses any other atom.
   */
  public Declaration withComplexCores() {
    return with(Trait.COMPLEX);
  }

  /**
   * Declares ℙ = {P : PᵀD ⪰ 0} and Q = the polar factor of P̂ᵀD, for the matching block D of this
   * name, and that the atom is nonnegative on ℙ. An aligned atom whose NPDo bound is an equality
   * must be a positive multiple of tr(PᵀD); the engine may align such atoms together.
   */
  public Declaration alignedTo(String parameter) {
    return new Declaration(npdo, nepv, parameter, traits);
  }

  /** Declares f(PQ) = f(P) for every orthogonal Q, so other atoms may align its columns. */
  public Declaration rotationInvariant() {
    return with(Trait.ROTATION_INVARIANT);
  }

  /**
   * The bound under an approach: the declared one or, for NEPv without an H(P) of its own, that of
   * the generic H.
   */
  public Optional<Bound> bound(Approach approach) {
    if (approach == Approach.NPDO || hasNepvMatrix() || npdo == null) {
      return Optional.ofNullable(approach == Approach.NPDO ? npdo : nepv);
    }
    return Optional.of(
        Bound.inequality(2 * npdo.alpha(), 2 * npdo.beta()).requiring(npdo.requirement()));
  }

  /** Whether the atom gives its own H(P). */
  public boolean hasNepvMatrix() {
    return traits.contains(Trait.OWN_MATRIX);
  }

  /** Whether an evaluation costs more than an eigendecomposition of H(P). */
  public boolean hasDearEvaluations() {
    return traits.contains(Trait.DEAR);
  }

  /** Whether the atom takes complex cores. */
  public boolean hasComplexCores() {
    return traits.contains(Trait.COMPLEX);
  }

  /** The block that the atom aligns to, if any. */
  public Optional<String> alignment() {
    return Optional.ofNullable(alignedTo);
  }

  /** Whether f(PQ) = f(P) for every orthogonal Q. */
  public boolean isRotationInvariant() {
    return traits.contains(Trait.ROTATION_INVARIANT);
  }
}
