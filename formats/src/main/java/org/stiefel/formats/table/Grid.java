package org.stiefel.formats.table;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.stiefel.data.Batch;

/** The rows and columns of a file, before the user's options say which of them count. */
public interface Grid {
  /** What is known of the columns. */
  Heading heading();

  /** Starts a pass over the selected columns, which reports unusable rows to {@code gaps}. */
  Pass open(Selection selection, Gaps gaps) throws IOException;

  /** The rows in a batch of this width: about 4 MB, which suits the kernels and a small heap. */
  static int batchRows(int columns) {
    return Math.max(1, Math.min(8192, 500_000 / Math.max(1, columns)));
  }

  /** One pass over the rows. */
  interface Pass extends Closeable {
    /** The next rows, or null at the end. The batch is empty if they were all dropped. */
    @Nullable Batch next() throws IOException;
  }
}
