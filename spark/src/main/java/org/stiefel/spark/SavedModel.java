package org.stiefel.spark;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.function.BiFunction;
import org.apache.hadoop.fs.FileSystem;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.SparkSession;
import org.stiefel.data.Model;
import org.stiefel.formats.model.ModelJson;
import scala.Option;

/** A model's folder on any Hadoop file system: Spark's metadata, and an ordinary model file. */
final class SavedModel {
  private SavedModel() {}

  private static org.apache.hadoop.fs.Path modelFile(String folder) {
    return new org.apache.hadoop.fs.Path(folder, "model.json");
  }

  private static FileSystem fileSystem(String folder, SparkSession session) throws IOException {
    return modelFile(folder).getFileSystem(session.sessionState().newHadoopConf());
  }

  static final class Writer extends MLWriter {
    private final OrthogonalModel<?> model;

    Writer(OrthogonalModel<?> model) {
      this.model = model;
    }

    @Override
    public void saveImpl(String folder) {
      DefaultParamsWriter.saveMetadata(model, folder, sparkSession());
      try (OutputStream out = fileSystem(folder, sparkSession()).create(modelFile(folder))) {
        ModelJson.write(model.fitted(), out);
      } catch (IOException e) {
        throw new UncheckedIOException("cannot write " + modelFile(folder), e);
      }
    }
  }

  static final class Reader<M extends OrthogonalModel<M>> extends MLReader<M> {
    private final Class<M> type;
    private final BiFunction<String, Model, M> constructor;

    Reader(Class<M> type, BiFunction<String, Model, M> constructor) {
      this.type = type;
      this.constructor = constructor;
    }

    @Override
    public M load(String folder) {
      var metadata = DefaultParamsReader.loadMetadata(folder, sparkSession(), type.getName());
      try (InputStream in = fileSystem(folder, sparkSession()).open(modelFile(folder))) {
        M model = constructor.apply(metadata.uid(), ModelJson.read(in));
        metadata.getAndSetParams(model, Option.empty());
        return model;
      } catch (IOException e) {
        throw new UncheckedIOException("cannot read " + modelFile(folder), e);
      }
    }
  }
}
