/** Shows one file of a Hadoop file system to the library, as a read-only NIO path. It is no API. */
@NullMarked
package io.hivefs.spark.hadoop;

import org.jspecify.annotations.NullMarked;
