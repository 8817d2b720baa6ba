package org.stiefel.engine;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.stiefel.engine.check.AtomChecker;

/** What {@link Stiefel#check} found. {@code toString()} is the full report. */
public final class AtomVerdict {
  private final String atom;
  private final List<Finding> findings;

  /**
   * One check of one variant of the atom.
   *
   * @param variant the call that was tested, such as {@code quad(A, m=2)}
   * @param check what was tested, such as "gradient"
   * @param detail for a failure, the counterexample's seed and both sides
   */
  public record Finding(String variant, String check, boolean passed, String detail) {}

  AtomVerdict(String atom, List<AtomChecker.Outcome> outcomes) {
    this.atom = atom;
    findings =
        outcomes.stream()
            .map(
                found ->
                    new Finding(
                        found.variant(),
                        found.check(),
                        found.failure() == null,
                        Objects.toString(found.failure(), "")))
            .toList();
  }

  /** Whether every check passed. */
  public boolean passed() {
    return failures().isEmpty();
  }

  /** All checks, in the order made. */
  public List<Finding> findings() {
    return findings;
  }

  /** The checks that failed. */
  public List<Finding> failures() {
    return findings.stream().filter(finding -> !finding.passed()).toList();
  }

  @Override
  public String toString() {
    StringBuilder out = new StringBuilder(atom + (passed() ? ": passed\n" : ": FAILED\n"));
    for (String variant : findings.stream().map(Finding::variant).distinct().toList()) {
      List<Finding> own =
          findings.stream().filter(finding -> finding.variant().equals(variant)).toList();
      String passed =
          own.stream()
              .filter(Finding::passed)
              .map(Finding::check)
              .collect(Collectors.joining(", "));
      out.append("  ")
          .append(variant)
          .append('\n')
          .append(passed.isEmpty() ? "" : "    ok: " + passed + "\n");
      own.stream()
          .filter(finding -> !finding.passed())
          .forEach(
              finding ->
                  out.append("    FAILED ")
                      .append(finding.check())
                      .append(": ")
                      .append(finding.detail())
                      .append('\n'));
    }
    return out.toString();
  }
}
