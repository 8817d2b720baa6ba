package org.stiefel.engine;

import static com.google.inject.name.Names.named;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.stiefel.atoms.trace.TraceAtoms.quad;

import com.google.inject.Module;
import jakarta.inject.Inject;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.stiefel.Options;
import org.stiefel.PluginException;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.matrix.Matrix;
import org.stiefel.spi.Search;
import org.stiefel.spi.SolverStrategy;

class OverridesTest {
  private static final Problem PROBLEM =
      Problem.maximize(quad(Matrix.of(new double[][] {{2, 1, 0}, {1, 2, 0}, {0, 0, 1}})))
          .columns(1);

  private final AtomicInteger calls = new AtomicInteger();

  /** Counts its runs in something that Guice gives it. */
  static final class Counting implements SolverStrategy {
    private final AtomicInteger calls;

    @Inject
    Counting(AtomicInteger calls) {
      this.calls = calls;
    }

    @Override
    public String name() {
      return "counting";
    }

    @Override
    public String description() {
      return "counts, and hands over";
    }

    @Override
    public void run(Search search) {
      calls.incrementAndGet();
      search.handOver("nepv-scf");
    }
  }

  private Module counting(String name) {
    return binder -> {
      binder.bind(AtomicInteger.class).toInstance(calls);
      binder.bind(SolverStrategy.class).annotatedWith(named(name)).to(Counting.class);
    };
  }

  @Test
  void aModuleReplacesABuiltInForItsEngineAlone() {
    Result result = Stiefel.load(counting("auto")).solve(PROBLEM);
    assertThat(result.objective()).isCloseTo(3, within(1e-9));
    assertThat(calls).hasValue(1);
    Stiefel.load().solve(PROBLEM);
    assertThat(calls).hasValue(1);
  }

  @Test
  void modulesAddAServiceAndChangeTheDefaultOptions() {
    Options options = Options.defaults().withSolver("counting").withRestarts(3);
    Stiefel stiefel =
        Stiefel.load(
            counting("counting"), binder -> binder.bind(Options.class).toInstance(options));
    assertThat(stiefel.solve(PROBLEM).runs()).isEqualTo(3);
    assertThat(calls).hasValue(3);
    assertThat(stiefel.services(SolverStrategy.class))
        .extracting(SolverStrategy::name)
        .contains("auto", "counting");
  }

  @Test
  void aModuleThatCannotBeWiredIsReported() {
    Module unbound = binder -> binder.bind(SolverStrategy.class).annotatedWith(named("auto"));
    assertThatThrownBy(() -> Stiefel.load(unbound))
        .isInstanceOf(PluginException.class)
        .hasMessageContaining("Guice module");
  }
}
