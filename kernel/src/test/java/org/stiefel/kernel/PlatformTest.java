package org.stiefel.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledIfSystemProperty(named = "os.arch", matches = "amd64|x86_64|aarch64")
class PlatformTest {
  private static final String VECTORS = "--add-modules jdk.incubator.vector ";

  @TempDir Path folder;

  /** Checks the kernels that this JVM gets, and prints what they are. */
  public static void main(String[] arguments) {
    // The exact square is 1 + 2⁻²⁹ + 2⁻⁶⁰, and only a fused operation keeps the last term.
    double x = 1 + 0x1p-30;
    boolean fused = Kernels.PLAIN.multiplyAdd(x, x, -(1 + 0x1p-29)) != 0;
    if (Kernels.vector() != null) {
      new ProductsTest().vectorAndPlainLoopsGiveTheSameBits();
    }
    System.out.println(
        "fma=" + Platform.FMA + " fused=" + fused + " kernel=" + Kernels.description());
  }

  private static boolean hotSpotUsesFma() {
    HotSpotDiagnosticMXBean jvm =
        ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    return Boolean.parseBoolean(jvm.getVMOption("UseFMA").getValue());
  }

  @Test
  void fmaIsUsedWhereTheJvmHasIt() {
    assertThat(Platform.FMA).isEqualTo(hotSpotUsesFma());
    assertThat(Kernels.PLAIN.fused()).isEqualTo(hotSpotUsesFma() && Kernels.vector() != null);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " --limit-modules java.base,jdk.incubator.vector"})
  void withoutFmaTheVectorLoopsStayAndNothingIsFused(String modules) throws Exception {
    assertThat(ChildJvm.run(PlatformTest.class, VECTORS + "-XX:-UseFMA" + modules, folder))
        .contains("fma=false fused=false")
        .contains(Kernels.vector() == null ? "plain Java" : "-bit, no FMA)");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-Xint", "-XX:TieredStopAtLevel=1"})
  void withoutTheOptimizingCompilerTheLoopsArePlain(String option) throws Exception {
    assertThat(ChildJvm.run(PlatformTest.class, VECTORS + option, folder))
        .contains("fma=" + hotSpotUsesFma(), "kernel=plain Java (no optimizing compiler)");
  }
}
