package org.stiefel.engine.check;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.PluginException;

/** What the checks of an atom or a problem found, and what could not be checked. */
public final class Findings {
  private final String subject;
  private final List<Outcome> outcomes = new ArrayList<>();
  private final List<String> omissions = new ArrayList<>();

  /** One check of one variant; {@code failure} is null if it passed. */
  public record Outcome(String variant, String check, @Nullable String failure) {}

  Findings(String subject) {
    this.subject = subject;
  }

  public String subject() {
    return subject;
  }

  public List<Outcome> outcomes() {
    return List.copyOf(outcomes);
  }

  public List<String> omissions() {
    return List.copyOf(omissions);
  }

  /** Runs a test on each case until one fails, and records the outcome. */
  <T> void run(
      String variant, String check, List<T> cases, ToIntFunction<T> seed, Consumer<T> test) {
    for (T one : cases) {
      try {
        test.accept(one);
      } catch (Counterexample | PluginException | InvalidInputException e) {
        fail(variant, check, seed.applyAsInt(one), String.valueOf(e.getMessage()));
        return;
      }
    }
    outcomes.add(new Outcome(variant, check, null));
  }

  void fail(String variant, String check, int seed, String why) {
    outcomes.add(new Outcome(variant, check, "seed " + seed + ": " + why));
  }

  /** Records a sentence on what was left out, and why. */
  void omit(String sentence) {
    omissions.add(sentence);
  }
}
