package org.stiefel.spi;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stiefel.Approach;

/** What an atom claims about itself: its bounds, its set ℙ and its rule for Q. */
public final class Declaration {
  private static final Declaration NONE = new Declaration(null, null, null, false);

  private final @Nullable Bound npdo;
  private final @Nullable Bound nepv;
  private final @Nullable String alignedTo;
  private final boolean rotationInvariant;

  private Declaration(
      @Nullable Bound npdo,
      @Nullable Bound nepv,
      @Nullable String alignedTo,
      boolean rotationInvariant) {
    this.npdo = npdo;
    this.nepv = nepv;
    this.alignedTo = alignedTo;
    this.rotationInvariant = rotationInvariant;
  }

  /** No claims, so no guarantee. ℙ is the whole manifold and Q = I until said otherwise. */
  public static Declaration none() {
    return NONE;
  }

  /** An atom for NPDo, and so for NEPv with the generic H = GPᵀ + PGᵀ and doubled constants. */
  public static Declaration npdo(Bound bound) {
    return new Declaration(bound, null, null, false);
  }

  /** Also an atom for NEPv with an H(P) of its own, which {@code addNepvMatrix} must then give. */
  public Declaration withNepv(Bound bound) {
    return new Declaration(npdo, bound, alignedTo, rotationInvariant);
  }

  /**
   * Declares ℙ = {P : PᵀD ⪰ 0} and Q = the polar factor of P̂ᵀD, for the matching block D of this
   * name, and that the atom is nonnegative on ℙ. An aligned atom whose NPDo bound is an equality
   * must be a positive multiple of tr(PᵀD); the engine may align such atoms together.
   */
  public Declaration alignedTo(String parameter) {
    return new Declaration(npdo, nepv, parameter, rotationInvariant);
  }

  /** Declares f(PQ) = f(P) for every orthogonal Q, so other atoms may align its columns. */
  public Declaration rotationInvariant() {
    return new Declaration(npdo, nepv, alignedTo, true);
  }

  /** The bound under an approach: the declared one or, for NEPv, that of the generic H. */
  public Optional<Bound> bound(Approach approach) {
    if (approach == Approach.NPDO || nepv != null || npdo == null) {
      return Optional.ofNullable(approach == Approach.NPDO ? npdo : nepv);
    }
    return Optional.of(
        Bound.inequality(2 * npdo.alpha(), 2 * npdo.beta()).requiring(npdo.requirement()));
  }

  /** Whether the atom gives its own H(P). */
  public boolean hasNepvMatrix() {
    return nepv != null;
  }

  /** The block that the atom aligns to, if any. */
  public Optional<String> alignment() {
    return Optional.ofNullable(alignedTo);
  }

  /** Whether f(PQ) = f(P) for every orthogonal Q. */
  public boolean isRotationInvariant() {
    return rotationInvariant;
  }
}
