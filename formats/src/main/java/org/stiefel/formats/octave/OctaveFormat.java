package org.stiefel.formats.octave;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.stiefel.formats.variables.VariableFormat;

/** The text that Octave's save writes by default. It has no extension of its own. */
public final class OctaveFormat extends VariableFormat {
  /** The first lines of a variable. Other files' comments may give a name and a type too. */
  private static final Pattern START =
      Pattern.compile(
          "(?m)^[#%] name: \\S+ *\\R[#%] type: [a-z0-9_ ]*"
              + "(matrix|scalar|bool|range|string|cell|struct|index|handle|function|class) *$");

  /** Whether a file that begins so is Octave's. Any text may come before its first variable. */
  public static boolean begins(String text) {
    return START.matcher(text).find();
  }

  @Override
  public String name() {
    return "octave";
  }

  @Override
  public String description() {
    return "Octave's variables as text (FILE:NAME picks one)";
  }

  @Override
  public List<String> extensions() {
    return List.of();
  }

  @Override
  public <T> T open(Path file, Visit<T> visit) throws IOException {
    return visit.to(Outline.variables(file));
  }
}
