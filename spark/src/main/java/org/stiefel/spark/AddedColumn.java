package org.stiefel.spark;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/** A column that a model computes from another. */
interface AddedColumn {
  /** Refuses a schema that lacks the input, or has the output already. */
  StructType addTo(StructType schema);

  Dataset<Row> addTo(Dataset<Row> rows);
}
