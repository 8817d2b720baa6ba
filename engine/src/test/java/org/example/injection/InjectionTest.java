package org.example.injection;

import static com.google.inject.name.Names.named;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.Module;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.stiefel.Inputs;
import org.stiefel.Options;
import org.stiefel.PluginException;
import org.stiefel.Problem;
import org.stiefel.engine.registry.Registry;
import org.stiefel.spi.Application;
import org.stiefel.spi.Search;
import org.stiefel.spi.Service;
import org.stiefel.spi.SolverStrategy;

/** It lies outside org.stiefel, whose services count as built in. */
public class InjectionTest {
  /** A solver named after its class. */
  public static class Plain implements SolverStrategy {
    @Override
    public String name() {
      return getClass().getName().replaceFirst(".*\\$", "");
    }

    @Override
    public String description() {
      return "does nothing";
    }

    @Override
    public void run(Search search) {}
  }

  static class Base extends Plain {
    @Inject private Options options;

    @Override
    public String description() {
      return "restarts " + options.restarts();
    }
  }

  static final class Twofold extends Base implements Application {
    @com.google.inject.Inject
    void count(AtomicInteger calls) {
      calls.incrementAndGet();
    }

    @Override
    public String usage() {
      return "";
    }

    @Override
    public Problem problem(Inputs inputs) {
      throw new UnsupportedOperationException();
    }
  }

  static final class Asking extends Plain {
    String seen;

    @Inject
    void look(@Named("Base") SolverStrategy other) {
      seen = other.description();
    }
  }

  static final class Hen extends Plain {
    @Inject
    @Named("Egg")
    SolverStrategy other;
  }

  static final class Egg extends Plain {
    @Inject
    @Named("Hen")
    SolverStrategy other;
  }

  static final class Needy extends Plain {
    @Inject Runnable unbound;
  }

  static final class Dependent extends Plain {
    @Inject
    @Named("Needy")
    SolverStrategy other;
  }

  static final class Throwing extends Plain {
    @Inject
    void start() {
      throw new IllegalStateException("no licence file");
    }
  }

  static final class Absent {}

  /** It would use an optional library. */
  public static final class Mentioning extends Plain {
    private void use(Absent library) {}
  }

  /** Guice cannot list its members. */
  public static final class MentioningAndAsking extends Plain {
    @Inject Options options;

    private void use(Absent library) {}
  }

  /** Defines one class anew, and hides {@link Absent} from it. */
  private static final class Lacking extends ClassLoader {
    static Service instance(Class<?> type) throws ReflectiveOperationException {
      return (Service) new Lacking().copy(type).getConstructor().newInstance();
    }

    private Class<?> copy(Class<?> type) {
      try (InputStream in = getResourceAsStream(type.getName().replace('.', '/') + ".class")) {
        byte[] bytes = in.readAllBytes();
        return defineClass(type.getName(), bytes, 0, bytes.length);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      if (name.endsWith("$Absent")) {
        throw new ClassNotFoundException(name);
      }
      return Class.forName(name);
    }
  }

  private static Registry wire(Service... found) {
    return Registry.wire(List.of(found), List.of());
  }

  @Test
  void aPluginOfTwoKindsIsFilledOnceFromATeamsModule() {
    AtomicInteger calls = new AtomicInteger();
    Module team =
        binder -> {
          binder.bind(AtomicInteger.class).toInstance(calls);
          binder.bind(Options.class).toInstance(Options.defaults().withRestarts(7));
        };
    Twofold plugin = new Twofold();
    Registry registry = Registry.wire(List.of(plugin), List.of(team));
    assertThat(calls).hasValue(1);
    assertThat(plugin.description()).isEqualTo("restarts 7");
    assertThat(registry.services(Application.class)).containsExactly(plugin);
    assertThat(registry.services(SolverStrategy.class)).containsExactly(plugin);
  }

  @Test
  void aPluginIsFilledBeforeAnotherOrAModuleGetsIt() {
    Asking found = new Asking();
    wire(found, new Base());
    assertThat(found.seen).startsWith("restarts");

    Asking bound = new Asking();
    Registry.wire(List.of(new Base()), List.of(binder -> binder.requestInjection(bound)));
    assertThat(bound.seen).startsWith("restarts");
  }

  @Test
  void twoPluginsMayAskForEachOther() {
    Hen hen = new Hen();
    Egg egg = new Egg();
    wire(hen, egg);
    assertThat(hen.other.name()).isEqualTo("Egg");
    assertThat(egg.other.name()).isEqualTo("Hen");
  }

  @Test
  void aReplacedPluginIsLeftAlone() {
    Plain other = new Plain();
    Module team =
        binder -> binder.bind(SolverStrategy.class).annotatedWith(named("Needy")).toInstance(other);
    assertThat(Registry.wire(List.of(new Needy()), List.of(team)).services(SolverStrategy.class))
        .containsExactly(other);
  }

  @Test
  void aMissingBindingNamesThePluginThatLacksIt() {
    assertThatThrownBy(() -> wire(new Dependent(), new Needy()))
        .isInstanceOf(PluginException.class)
        .hasMessageContainingAll("$Needy in ", "Runnable", "bind what it needs")
        .hasMessageNotContaining("Dependent")
        .hasMessageNotContaining("\n");
  }

  @Test
  void whatAnInjectedMethodThrowsIsReported() {
    assertThatThrownBy(() -> wire(new Throwing()))
        .isInstanceOf(PluginException.class)
        .hasMessageContainingAll("$Throwing in ", "no licence file");
  }

  @Test
  void anAbsentClassMattersOnlyToAPluginThatAsksForInjection() throws Exception {
    Service plain = Lacking.instance(Mentioning.class);
    assertThat(wire(plain).service(SolverStrategy.class, "Mentioning")).isSameAs(plain);

    Service asking = Lacking.instance(MentioningAndAsking.class);
    assertThatThrownBy(() -> wire(asking))
        .isInstanceOf(PluginException.class)
        .hasMessageContainingAll("$MentioningAndAsking in ", "$Absent is missing");
  }
}
