package org.stiefel.kernel;

/** What this processor and JVM can run quickly, found without a clock or the management API. */
final class Platform {
  /** A quiet NaN that differs from {@link Double#NaN} in its payload. */
  private static final long MARKED_NAN = 0x7ff8_0000_0000_0001L;

  /** Whether {@link Math#fma} is one instruction. Otherwise it computes in {@code BigDecimal}. */
  static final boolean FMA = fmaKeepsPayload();

  private Platform() {}

  /**
   * The instruction passes on the payload of a NaN operand, as IEEE 754 recommends, whereas the
   * JDK's emulation returns {@link Double#NaN}. HotSpot uses the instruction from the first call,
   * even in its interpreter. A processor that drops payloads merely gets the unfused loops.
   */
  private static boolean fmaKeepsPayload() {
    double result = Math.fma(Double.longBitsToDouble(MARKED_NAN), 1, 1);
    return Double.doubleToRawLongBits(result) == MARKED_NAN;
  }

  /**
   * Whether the JVM says that its optimizing compiler, the only one that makes vector code fast, is
   * off. HotSpot says so for {@code -Xint} and for {@code -XX:TieredStopAtLevel=1}.
   */
  static boolean lacksOptimizingCompiler() {
    String mode = System.getProperty("java.vm.info", "");
    return mode.contains("interpreted mode") || mode.contains("emulated-client");
  }
}
