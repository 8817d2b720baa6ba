package org.stiefel.engine;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.stiefel.engine.check.Findings;

/** What {@link Stiefel#check} found. {@code toString()} is the full report. */
public final class AtomVerdict {
  private final String subject;
  private final List<String> omissions;
  private final List<Finding> findings;

  /**
   * One check of one variant of the atom.
   *
   * @param variant the call that was tested, such as {@code quad(A, m=2)}
   * @param check what was tested, such as "gradient"
   * @param detail for a failure, the counterexample's seed and both sides
   */
  public record Finding(String variant, String check, boolean passed, String detail) {}

  AtomVerdict(Findings report) {
    subject = report.subject();
    omissions = report.omissions();
    findings =
        report.outcomes().stream()
            .map(
                found ->
                    new Finding(
                        found.variant(),
                        found.check(),
                        found.failure() == null,
                        Objects.toString(found.failure(), "")))
            .toList();
  }

  /**
   * Whether checks were made, and all passed. An atom that could not be checked has not passed, and
   * has no {@link #failures} either.
   */
  public boolean passed() {
    return !findings.isEmpty() && failures().isEmpty();
  }

  /** All checks, in the order made. */
  public List<Finding> findings() {
    return findings;
  }

  /** The checks that failed. */
  public List<Finding> failures() {
    return findings.stream().filter(finding -> !finding.passed()).toList();
  }

  /** What could not be checked, each with the reason and any remedy. */
  public List<String> omissions() {
    return omissions;
  }

  @Override
  public String toString() {
    String verdict = findings.isEmpty() ? "not checked" : passed() ? "passed" : "FAILED";
    StringBuilder out = new StringBuilder(subject + ": " + verdict + "\n");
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
    omissions.forEach(omission -> out.append("  left out: ").append(omission).append('\n'));
    return out.toString();
  }
}
