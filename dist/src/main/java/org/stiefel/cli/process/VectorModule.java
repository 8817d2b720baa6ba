package org.stiefel.cli.process;

import org.slf4j.LoggerFactory;

/**
 * Loads the Vector API after the JVM has started, as the JDK loads its own agents' modules. Named
 * on the command line, it would make the JVM print a warning that no option turns off. No public
 * API will do, because its intrinsics work only in the boot class loader.
 */
public final class VectorModule {
  private static final String NAME = "jdk.incubator.vector";

  private VectorModule() {}

  /** Call it before the first product. If it fails, the kernels use plain loops. */
  public static void load() {
    if (ModuleLayer.boot().findModule(NAME).isPresent()) {
      return;
    }
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, NAME);
    } catch (ReflectiveOperationException e) {
      LoggerFactory.getLogger(VectorModule.class).debug("{} cannot be loaded", NAME, e);
    }
  }
}
