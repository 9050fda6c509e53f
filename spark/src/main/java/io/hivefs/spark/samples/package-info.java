/** A Spark program to copy. */
@NullMarked
package io.hivefs.spark.samples;

import org.jspecify.annotations.NullMarked;
