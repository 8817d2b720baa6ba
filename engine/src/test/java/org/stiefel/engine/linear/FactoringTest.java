package org.stiefel.engine.linear;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.stiefel.engine.Matrices;
import org.stiefel.solver.Tuning;

class FactoringTest {
  private static Inertia inertiaWith(Factoring factoring) {
    return Operands.symmetric("K", Matrices.chain(500, 2, 1e-3), factoring).inertia();
  }

  @Test
  void aFactorThatTheHeapCannotHoldIsLeftOutWithANotice() {
    Factoring roomy = new Factoring(Tuning.DEFAULTS.work(), 1L << 30);
    assertThat(inertiaWith(roomy).proved()).isTrue();
    assertThat(roomy.notice()).isEmpty();

    Factoring cramped = new Factoring(Tuning.DEFAULTS.work(), 1000);
    assertThat(inertiaWith(cramped).proved()).isFalse();
    assertThat(cramped.notice().orElseThrow()).contains("heap", "-Xmx");
  }
}
