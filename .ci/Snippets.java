import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.Diagnostic;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/**
 * Compiles the java fences of Markdown pages against its own class path, by the convention in
 * CONTRIBUTING.md. Usage: {@code java -cp JARS Snippets.java OUTPUT_FOLDER PAGE...}
 */
final class Snippets {
  private static final Pattern FENCE = Pattern.compile("(?ms)^ *```java\\R(.*?)^ *```");
  private static final Pattern IMPORT = Pattern.compile("(?m)^ *import .*;");
  private static final Pattern PUBLIC_CLASS =
      Pattern.compile("(?m)^public (?:final )?class (\\w+)");

  /** Kept on the snippet's first line, so that javac's line numbers are the fence's. */
  private static final String STATEMENTS =
      """
      import static org.stiefel.atoms.frobenius.FrobeniusAtoms.*;
      import static org.stiefel.atoms.trace.TraceAtoms.*;
      import java.nio.file.*; import java.time.*; import java.util.*; import java.util.function.*;
      import org.stiefel.*; import org.stiefel.applications.*; import org.stiefel.data.*;
      import org.stiefel.engine.*; import org.stiefel.formats.*; import org.stiefel.matrix.*;
      import org.stiefel.spi.*; %s
      class Snippet { Stiefel stiefel; Matrix a, b, c, d; void run() throws Exception { %s }}
      """
          .replace('\n', ' ');

  public static void main(String[] arguments) throws IOException {
    List<String> options = List.of("-d", arguments[0], "-proc:none");
    List<String> errors = new ArrayList<>();
    int count = 0;
    for (String page : List.of(arguments).subList(1, arguments.length)) {
      String text = Files.readString(Path.of(page));
      for (MatchResult fence : FENCE.matcher(text).results().toList()) {
        long linesBefore = text.substring(0, fence.start(1)).lines().count();
        for (Diagnostic<?> error : compile(source(fence.group(1)), options)) {
          long line = linesBefore + error.getLineNumber();
          errors.add(page + ":" + line + ": " + error.getMessage(Locale.ROOT));
        }
        count++;
      }
    }
    errors.forEach(System.err::println);
    System.out.println(count + " snippets, " + errors.size() + " errors");
    System.exit(errors.isEmpty() && count > 0 ? 0 : 1);
  }

  private static JavaFileObject source(String snippet) {
    var wholeFile = PUBLIC_CLASS.matcher(snippet);
    if (wholeFile.find()) {
      return file(wholeFile.group(1), snippet);
    }
    String imports =
        IMPORT.matcher(snippet).results().map(MatchResult::group).collect(Collectors.joining());
    return file("Snippet", STATEMENTS.formatted(imports, IMPORT.matcher(snippet).replaceAll("")));
  }

  private static JavaFileObject file(String className, String code) {
    URI name = URI.create("snippet:/" + className + ".java");
    return new SimpleJavaFileObject(name, JavaFileObject.Kind.SOURCE) {
      @Override
      public CharSequence getCharContent(boolean ignoreEncodingErrors) {
        return code;
      }
    };
  }

  private static List<Diagnostic<?>> compile(JavaFileObject source, List<String> options) {
    List<Diagnostic<?>> found = new ArrayList<>();
    ToolProvider.getSystemJavaCompiler()
        .getTask(null, null, found::add, options, null, List.of(source))
        .call();
    return found.stream().filter(each -> each.getKind() == Diagnostic.Kind.ERROR).toList();
  }
}
