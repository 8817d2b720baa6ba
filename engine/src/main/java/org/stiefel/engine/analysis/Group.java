package org.stiefel.engine.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.formula.Leaf;

/**
 * Aligned atoms that act on the same columns, which are rotated together by a polar factor.
 *
 * @param pinned true if the iteration stays in ℙ = {PᵀD ⪰ 0} for the one block D of these atoms;
 *     false if they are linear and are aligned to the pooled 𝒟 = Σ φⱼDⱼ
 */
public record Group(List<Leaf> leaves, boolean pinned) {
  /** The columns of P that the group rotates. */
  public int[] columns(int k) {
    return leaves.get(0).columns(k);
  }

  /** The input that the first atom aligns to. */
  public int block() {
    return block(leaves.get(0));
  }

  private static int block(Leaf leaf) {
    return leaf.input(leaf.declaration.alignment().orElseThrow());
  }

  /**
   * The groups that can be rotated without changing any other atom. Linear atoms that cannot are
   * left unaligned, as their bound holds for Q = I.
   *
   * @param signed linear atoms to pin, where possible, because their sign is needed
   */
  static List<Group> of(List<Leaf> leaves, int k, Set<Leaf> signed) throws Breach {
    Map<String, List<Leaf>> byColumns = new LinkedHashMap<>();
    for (Leaf leaf : leaves) {
      if (leaf.declaration.alignment().isPresent()) {
        byColumns
            .computeIfAbsent(Arrays.toString(leaf.columns(k)), key -> new ArrayList<>())
            .add(leaf);
      }
    }
    List<Group> groups = new ArrayList<>();
    for (List<Leaf> members : byColumns.values()) {
      Leaf needy = members.stream().filter(leaf -> !leaf.isLinear()).findFirst().orElse(null);
      Leaf disturbed = firstDisturbed(members, leaves, k);
      boolean oneBlock = members.stream().allMatch(leaf -> block(leaf) == block(members.get(0)));
      if (needy != null && disturbed != null) {
        throw new Breach(needy, "needs its columns rotated, which would change " + disturbed);
      }
      if (needy != null && !oneBlock) {
        throw new Breach(
            needy,
            "needs its columns aligned to its own block, but shares them with an atom of another"
                + " block");
      }
      if (disturbed == null) {
        groups.add(
            new Group(
                members,
                needy != null || (oneBlock && members.stream().anyMatch(signed::contains))));
      }
    }
    return groups;
  }

  /** An atom outside the group whose value a rotation of the group's columns may change. */
  private static @Nullable Leaf firstDisturbed(List<Leaf> members, List<Leaf> leaves, int k) {
    BitSet rotated = new BitSet();
    Arrays.stream(members.get(0).columns(k)).forEach(rotated::set);
    Set<Leaf> inside = new HashSet<>(members);
    for (Leaf leaf : leaves) {
      long shared = Arrays.stream(leaf.columns(k)).filter(rotated::get).count();
      boolean immune = shared == rotated.cardinality() && leaf.declaration.isRotationInvariant();
      if (shared > 0 && !immune && !inside.contains(leaf)) {
        return leaf;
      }
    }
    return null;
  }
}
