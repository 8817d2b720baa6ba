package org.stiefel.formats.io;

import java.nio.file.Path;
import org.stiefel.InvalidInputException;

/** A kind of data that is not read, and a command that converts it to one that is. */
public enum Conversion {
  PARQUET(
      "a Parquet file",
      python("import pandas; pandas.read_parquet(FILE).to_csv('converted.csv', index=False)")),
  ARFF("an ARFF file", r("write.csv(foreign::read.arff(FILE), 'converted.csv', row.names=FALSE)")),
  SVMLIGHT(
      "an svmlight file",
      python(
          "import scipy.io, sklearn.datasets as d; X, y = d.load_svmlight_file(FILE);"
              + " scipy.io.savemat('converted.mat', dict(X=X, y=y))")),
  HARWELL_BOEING(
      "a Harwell–Boeing file", r("Matrix::writeMM(Matrix::readHB(FILE), 'converted.mtx')")),
  ANNDATA(
      "an AnnData file",
      python("import anndata; anndata.read_h5ad(FILE).to_df().to_csv('converted.csv')")),
  RDS("an object of R", r(writeCsv("readRDS(FILE)"))),
  R_WORKSPACE("a workspace of R", r(writeCsv("get(load(FILE)[1])"))),
  OCTAVE(
      "one of Octave's own binary formats",
      "octave --eval \"load(FILE); save('-v7', 'converted.mat')\""),
  /** Any dataset that h5py can read. */
  DATASET(
      "an HDF5 dataset",
      python("import h5py, numpy; numpy.save('converted.npy', h5py.File(FILE)['DATASET'])")),
  PANDAS(
      "a table of pandas",
      python(
          "import pandas; pandas.read_hdf(FILE, 'DATASET').to_csv('converted.csv', index=False)")),
  RECORDS(
      "an HDF5 table of records",
      python(
          "import h5py, pandas; pandas.DataFrame(h5py.File(FILE)['DATASET'][:])"
              + ".to_csv('converted.csv', index=False)"));

  private final String kind;
  private final String command;

  Conversion(String kind, String command) {
    this.kind = kind;
    this.command = command;
  }

  /** Refuses a file of this kind. */
  public InvalidInputException refusal(Path file) {
    return Failures.refuse("this is %s, which is not read; %s", kind, advice(file));
  }

  /** The way to convert this file. It comes last in a message, where it is easy to copy. */
  public String advice(Path file) {
    String name = file.toString().replace(file.getFileSystem().getSeparator(), "/");
    return "convert it with: " + fill(command, "FILE", name);
  }

  /** The same for the dataset at this path in the file. */
  public String advice(Path file, String dataset) {
    return fill(advice(file), "'DATASET'", dataset);
  }

  /** The placeholder stays if the shell, the language or a terminal would act on the name. */
  private static String fill(String command, String placeholder, String name) {
    boolean plain =
        name.chars().noneMatch(c -> Character.isISOControl(c) || "'\"\\$`!".indexOf(c) >= 0);
    return plain ? command.replace(placeholder, "'" + name + "'") : command;
  }

  private static String python(String code) {
    return "python -c \"" + code + "\"";
  }

  private static String r(String code) {
    return "Rscript -e \"" + code + "\"";
  }

  private static String writeCsv(String object) {
    return "x <- "
        + object
        + "; write.csv(if (isS4(x)) Matrix::as.matrix(x) else x, 'converted.csv')";
  }
}
