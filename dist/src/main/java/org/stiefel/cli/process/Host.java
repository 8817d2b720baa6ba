package org.stiefel.cli.process;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a command needs of the process around it.
 *
 * @param interactive whether a person is watching both streams on a terminal
 * @param pluginFolders the folders that are searched unasked
 */
public record Host(
    PrintWriter out,
    PrintWriter err,
    boolean interactive,
    List<Path> pluginFolders,
    Interrupts interrupts) {

  /** This process, as its launcher describes it. Both streams are UTF-8 in any locale. */
  public static Host ofProcess() {
    return new Host(
        writer(FileDescriptor.out),
        writer(FileDescriptor.err),
        Boolean.getBoolean("stiefel.terminal"),
        Stream.ofNullable(System.getProperty("stiefel.plugins"))
            .map(Path::of)
            .filter(Files::isDirectory)
            .toList(),
        new Signals());
  }

  /** Bypasses {@code System.out}, which would hide a failed write from {@code checkError}. */
  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(new FileOutputStream(stream), true, StandardCharsets.UTF_8);
  }
}
