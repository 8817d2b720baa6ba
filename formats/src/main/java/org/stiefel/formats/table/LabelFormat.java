package org.stiefel.formats.table;

import java.io.IOException;
import java.util.List;
import org.stiefel.formats.io.Source;

/** A format in which a file of labels may hold text. Other formats give them as a vector. */
public interface LabelFormat {
  /** The labels in order, "" for a missing one. The first may be a header. */
  List<String> readLabels(Source source) throws IOException;
}
