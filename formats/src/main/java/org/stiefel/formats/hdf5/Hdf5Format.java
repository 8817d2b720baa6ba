package org.stiefel.formats.hdf5;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.stiefel.formats.variables.VariableFormat;

/** HDF5, with MATLAB's conventions where a file has them. jHDF loads only when one is opened. */
public final class Hdf5Format extends VariableFormat {
  /** The extensions of plain HDF5 files. */
  public static final List<String> EXTENSIONS = List.of("h5", "hdf5");

  private static final String SIGNATURE = "\u0089HDF\r\n\032\n";

  /** The signature may follow a block of this size, or of twice or four times it, and so on. */
  private static final int LEAST_USER_BLOCK = 512;

  /** Whether a file that begins with these bytes, read as Latin-1, is HDF5. */
  public static boolean begins(String head) {
    for (int at = 0; at < head.length(); at = Math.max(LEAST_USER_BLOCK, 2 * at)) {
      if (head.startsWith(SIGNATURE, at)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public String name() {
    return "hdf5";
  }

  @Override
  public String description() {
    return "HDF5 datasets (FILE:NAME picks one)";
  }

  @Override
  public List<String> extensions() {
    return EXTENSIONS;
  }

  @Override
  public <T> T open(Path file, Visit<T> visit) throws IOException {
    return Hdf5File.open(file, visit);
  }
}
