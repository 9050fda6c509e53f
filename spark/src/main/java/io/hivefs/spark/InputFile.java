package io.hivefs.spark;

import java.io.Serializable;
import java.net.URI;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/**
 * One file that a task reads.
 *
 * @param logs the transaction logs beside it, or null if its folder has not been listed
 */
record InputFile(URI uri, InternalRow partition, @Nullable List<URI> logs)
    implements Serializable {}
