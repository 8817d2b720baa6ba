package org.stiefel.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.stiefel.data.Model;
import org.stiefel.formats.model.ModelJson;
import scala.Option;

/**
 * A model's folder on any Hadoop file system: Spark's metadata, an ordinary model file, and the
 * type of the labels. Spark Connect also keeps each model in a folder on the driver's own disk,
 * whatever the default file system is.
 */
final class SavedModel {
  private static final String MODEL = "model.json";

  /** Release 0.1.0 did not write this file. */
  private static final String LABELS = "labels.json";

  private SavedModel() {}

  private static FileSystem fileSystem(String folder, boolean local, SparkSession session)
      throws IOException {
    Configuration settings = session.sessionState().newHadoopConf();
    return local ? FileSystem.getLocal(settings) : new Path(folder).getFileSystem(settings);
  }

  /** A model's constructor. */
  interface Maker<M> {
    M make(String uid, Model fitted, @Nullable LabelType labels);
  }

  static final class Writer extends MLWriter {
    private final OrthogonalModel<?> model;
    private boolean local;

    Writer(OrthogonalModel<?> model) {
      this.model = model;
    }

    @Override
    public void saveToLocal(String folder) throws IOException {
      local = true;
      try {
        super.saveToLocal(folder);
      } finally {
        local = false;
      }
    }

    @Override
    public void saveImpl(String folder) {
      Model fitted = model.fitted();
      DefaultParamsWriter.saveMetadata(model, folder, sparkSession());
      try {
        FileSystem files = fileSystem(folder, local, sparkSession());
        try (OutputStream out = files.create(new Path(folder, LABELS))) {
          out.write(model.labels().toJson().getBytes(UTF_8));
        }
        try (OutputStream out = files.create(new Path(folder, MODEL))) {
          ModelJson.write(fitted, out);
        }
      } catch (IOException e) {
        throw new UncheckedIOException("cannot write the model in " + folder, e);
      }
    }
  }

  static final class Reader<M extends OrthogonalModel<M>> extends MLReader<M> {
    private final Class<M> type;
    private final Maker<M> maker;
    private boolean local;

    Reader(Class<M> type, Maker<M> maker) {
      this.type = type;
      this.maker = maker;
    }

    @Override
    public M loadFromLocal(String folder) {
      local = true;
      try {
        return super.loadFromLocal(folder);
      } finally {
        local = false;
      }
    }

    @Override
    public M load(String folder) {
      var metadata = DefaultParamsReader.loadMetadata(folder, sparkSession(), type.getName());
      try {
        FileSystem files = fileSystem(folder, local, sparkSession());
        try (InputStream in = files.open(new Path(folder, MODEL))) {
          M model = maker.make(metadata.uid(), ModelJson.read(in), labels(files, folder));
          metadata.getAndSetParams(model, Option.empty());
          return model;
        }
      } catch (IOException e) {
        throw new UncheckedIOException("cannot read the model in " + folder, e);
      }
    }

    private static @Nullable LabelType labels(FileSystem files, String folder) throws IOException {
      Path file = new Path(folder, LABELS);
      if (!files.exists(file)) {
        return null;
      }
      try (InputStream in = files.open(file)) {
        return LabelType.fromJson(new String(in.readAllBytes(), UTF_8));
      }
    }
  }
}
