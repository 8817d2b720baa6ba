package org.stiefel.formats.detect;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.stiefel.formats.io.Conversion;

/** Recognizes the formats that are refused with a way to convert them. */
final class Foreign {
  private static final Map<Conversion, List<String>> EXTENSIONS =
      Map.of(
          Conversion.PARQUET, List.of("parquet", "pq"),
          Conversion.ARFF, List.of("arff"),
          Conversion.SVMLIGHT, List.of("svm", "svmlight", "libsvm"),
          Conversion.HARWELL_BOEING, List.of("hb", "rb", "rua", "rsa", "rra", "rza", "pua", "psa"),
          Conversion.ANNDATA, List.of("h5ad"),
          Conversion.RDS, List.of("rds"),
          Conversion.R_WORKSPACE, List.of("rdata", "rda"));

  /** Each has a byte or a word that a table's header would not. */
  private static final Map<String, Conversion> SIGNATURES =
      Map.of(
          "PAR1\025", Conversion.PARQUET,
          "X\n\0\0\0\2", Conversion.RDS,
          "X\n\0\0\0\3", Conversion.RDS,
          "RDX2\nX\n\0", Conversion.R_WORKSPACE,
          "RDX3\nX\n\0", Conversion.R_WORKSPACE,
          "Octave-1-L\0", Conversion.OCTAVE,
          "Octave-1-B\1", Conversion.OCTAVE);

  private static final Pattern RELATION = Pattern.compile("(?i)\\s*@relation\\s.*");
  private static final Pattern MATRIX_TYPE =
      Pattern.compile("(?i)[rcpi][suhzr][ae](\\s+\\d+){3,4}\\s*");
  private static final Pattern CLASS = Pattern.compile("[-+]?\\d[-+\\d.eE]*");
  private static final Pattern FEATURE = Pattern.compile("(qid|0|[1-9]\\d*):[-+.\\d][-+\\d.eE]*");

  private Foreign() {}

  static Optional<Conversion> byExtension(Head head) {
    return EXTENSIONS.entrySet().stream()
        .filter(entry -> head.hasExtension(entry.getValue()))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  static Optional<Conversion> byContent(Head head) {
    for (Map.Entry<String, Conversion> signature : SIGNATURES.entrySet()) {
      if (head.bytes().startsWith(signature.getKey())) {
        return Optional.of(signature.getValue());
      }
    }
    List<String> lines = head.lines();
    if (!lines.isEmpty() && RELATION.matcher(lines.get(0)).matches()) {
      return Optional.of(Conversion.ARFF);
    }
    // A title, counts of lines, the type with the sizes, and Fortran's formats.
    if (lines.size() > 3
        && MATRIX_TYPE.matcher(lines.get(2)).matches()
        && lines.get(3).stripLeading().startsWith("(")) {
      return Optional.of(Conversion.HARWELL_BOEING);
    }
    return isSvmlight(lines) ? Optional.of(Conversion.SVMLIGHT) : Optional.empty();
  }

  /** Every line is a class followed only by INDEX:VALUE, which no table of numbers is. */
  private static boolean isSvmlight(List<String> lines) {
    boolean features = false;
    for (String line : lines) {
      String[] words = line.split("#", 2)[0].strip().split("[ \t]+", -1);
      if (!line.isBlank()
          && !(CLASS.matcher(words[0]).matches()
              && Arrays.stream(words).skip(1).allMatch(FEATURE.asMatchPredicate()))) {
        return false;
      }
      features |= words.length > 1;
    }
    return features;
  }
}
